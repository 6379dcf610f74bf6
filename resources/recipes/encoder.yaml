description: The default recipe with a pretrained encoder, which is more accurate, slower, and needs a download
stages:
  - {stage: word-repair, when: base}
  - stage: encoder-spans
    with_base:
      {least_mentions: 100, epochs: 8, rate: 0.11, dropout: 0.5, sharpness: 1, shift: 0, consistency: 1,
       head_share: 0.4, head_epochs: 4}
  - {stage: arabic-pronouns, languages: [ar], when: no-base}
  - {stage: word-rules, when: base}
  - {stage: mention-rules, cautious: yes}
  - match-rules
  - memory
  - {stage: pos-repair, when: base}
  - {stage: encoder-antecedents, with_base: {least_links: 60, hidden: 0, epochs: 6, inertia: 5}}
  - {stage: link-rules, when: base}
