description: Rules that adapt the words, then rules for mentions and links (Zhou et al., SegTag).
stages:
  - word-rules
  - mention-rules
  - link-rules
