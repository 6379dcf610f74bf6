description: Rules for mentions and links over the base words (Zhou et al., Tag).
stages:
  - mention-rules
  - link-rules
  - {stage: memory, when: base}
