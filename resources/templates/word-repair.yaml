# CHINERS: the words themselves, with no context, the POS before, or the POS on both sides.
WR1: [words]
WR2: [words, before_pos]
WR3: [words, before_pos, after_pos]
# Ours, for words that training has not seen. A shape is the words' tags and lengths.
WG1: [shape]
WG2: [shape, last_word]
WG3: [shape, first_word]
WG4: [shape, first_character]
WG5: [shape, last_character]
