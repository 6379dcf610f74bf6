description: Rules for words, mentions and links, with feedback from the chains (Zhou et al., SegTag+F).
stages:
  - word-rules
  - {stage: mention-rules, threshold: 1, with_base: {threshold: 3}}
  - link-rules
  - {stage: feedback-rules, threshold: 5}
  - {stage: memory, when: base}
