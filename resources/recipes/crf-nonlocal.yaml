description: A second CRF that reads a 0/1 tagger and a list of names from training and a first pass (Mao et al. 2008).
folds: 2
stages:
  - {stage: crf, name: first pass, stream: first pass}
  - {stage: crf, name: 0/1 tagger, stream: the 0/1 tagger, binary: true, streams: false}
  - {stage: crf, non_local: NF3, first_pass: first pass}
  - {stage: arabic-pronouns, languages: [ar], when: no-base}
  - {stage: memory, when: base}
  - bell-tree
