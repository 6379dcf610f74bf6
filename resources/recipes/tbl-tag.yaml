description: Rules for mentions and links over the base words (Zhou et al., Tag).
stages:
  - {stage: mention-rules, threshold: 1, with_base: {threshold: 3}}
  - link-rules
  - {stage: memory, when: base}
