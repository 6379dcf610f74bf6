description: A span model for mentions and a ranker for links, with a memory and readable rules on top
stages:
  - {stage: word-repair, when: base}
  - stage: spans
    by_language: {ar: {shift: 1.4}}  # without capitals, unknown names are otherwise underrated
    with_base: {least_mentions: 100, epochs: 8, rate: 0.11, dropout: 0.5, sharpness: 1, shift: 0, consistency: 1}
  - {stage: arabic-pronouns, languages: [ar], when: no-base}
  - {stage: word-rules, when: base}
  - {stage: mention-rules, cautious: yes}
  - match-rules
  - memory
  - {stage: pos-repair, when: base}
  - {stage: antecedents, with_base: {least_links: 60, hidden: 0, epochs: 6, inertia: 5}}
  - {stage: link-rules, when: base}
