description: CRFs for words and POS, with consistency checking (Mao et al. 2008).
folds: 3
stages:
  - crf-words
  - word-consistency
  # Optional, and four times as slow to train:
  # - boundary-rules
  - crf-pos
