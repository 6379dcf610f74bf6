# Zhou et al., Table 3. A position is a pair of mentions.
CT1: [first_level, second_level, match]
CT2: [first_level, second_level, first_type, second_type, similar]
CT3: [first_level, second_level, first_type, second_type, adjacent]
CT4: [first_level, second_level, first, second]
