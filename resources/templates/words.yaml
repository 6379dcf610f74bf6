# Word adaptation: the word and POS of the left, current and right words (Zhou et al., section 3).
# A position is a gap. Between two words, `left` and `right` are those words; inside one, its prefix and suffix.
WT1: [left_pos, right_pos]
WT2: [left, right_pos]
WT3: [left_pos, right]
WT4: [left]
WT5: [right]
WT6: [left, right]
WT7: [before_pos, left_pos, right_pos]
WT8: [left_pos, right_pos, after_pos]
WT9: [before, left_pos, right_pos]
WT10: [left_pos, right_pos, after]
WT11: [before_pos, left_pos, right]
WT12: [left, right_pos, after_pos]
