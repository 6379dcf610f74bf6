description: An HMM for names, and chains by rule (Ji and Grishman 2004).
stages:
  # Any tagger can find the nominals. The word rules also give the HMM words that fit the names.
  - {stage: word-rules, when: no-base}
  - {stage: mention-rules, name: nominals, when: no-base}
  - {stage: hmm, person: PER, organisation: ORG, place: GPE, with_base: {replace: no}}
  - {stage: memory, when: base}
  - {stage: name-resolver, person: PER, organisation: ORG, place: GPE, when: no-base}
