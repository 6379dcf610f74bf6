description: A span model for mentions and a ranker for links, with a memory and readable rules on top
stages:
  - {stage: spans, with_base: {least_mentions: 100, rate: 0.1, inertia: 0.1, shift: 0, consistency: 0}}
  - {stage: arabic-pronouns, languages: [ar], when: no-base}
  - {stage: word-rules, when: base}
  - {stage: mention-rules, when: base}
  - {stage: memory, when: base}
  - antecedents
  - {stage: link-rules, when: base}
