description: Maximum entropy for mentions, and a search of the Bell tree for chains (Florian et al. 2004).
stages:
  - {stage: maxent, features: [surface, nlp, gazetteers, streams]}
  - {stage: arabic-pronouns, languages: [ar], when: no-base}
  - {stage: memory, when: base}
  - bell-tree
