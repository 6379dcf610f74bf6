# Links by type and by what lies between the mentions, beyond the paper's four templates.
CX1: [first_level, second_level, match, same_type]
CX2: [first_level, second_level, second_type, same_type, between]
CX3: [first_level, second, nearest]
CX4: [second, match, same_type]
CX5: [first_level, second_level, second_type, nearest]
