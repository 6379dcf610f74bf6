description: An HMM whose doubtful names are corrected by coreference, across documents too (Ji and Grishman 2004).
folds: 2
stages:
  # Any tagger can find the nominals. The word rules also give the HMM words that fit the names.
  - {stage: word-rules, when: no-base}
  - {stage: mention-rules, name: nominals, when: no-base}
  - {stage: hmm, person: PER, organisation: ORG, place: GPE, with_base: {replace: no}}
  - {stage: name-corrections, person: PER, organisation: ORG, place: GPE, across_documents: yes}
  - {stage: memory, when: base}
  - {stage: name-resolver, person: PER, organisation: ORG, place: GPE, when: no-base}
