description: Rules that adapt the words, then rules for mentions and links (Zhou et al., SegTag).
stages:
  - word-rules
  - {stage: mention-rules, threshold: 1, with_base: {threshold: 3}}
  - link-rules
  - {stage: memory, when: base}
