# Ours: a whole tag for another, which also turns one tag set into another.
PG1: [any]
# CHINERS: the word itself, with no context, the POS before, or the POS on both sides.
PR1: [word]
PR2: [word, tag-1]
PR3: [word, tag-1, tag+1]
# Ours, for words that training has not seen.
PG2: [tag-1]
PG3: [tag+1]
PG4: [tag-1, tag+1]
PG5: [length]
PG6: [last_character]
PG7: [first_character]
