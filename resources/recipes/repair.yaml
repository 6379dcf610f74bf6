description: Rules that repair a segmenter's words and POS tags (CHINERS).
stages:
  - word-repair
  - pos-repair
