description: A CRF over characters, or words, in a window of five (Mao et al. 2008).
stages:
  - crf
  - {stage: arabic-pronouns, languages: [ar], when: no-base}
  - {stage: memory, when: base}
  - bell-tree
