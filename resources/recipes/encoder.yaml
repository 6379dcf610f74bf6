description: The default recipe with a pretrained encoder, which is more accurate, slower, and needs a download
stages:
  - {stage: encoder-spans, with_base: {least_mentions: 100, rate: 0.1, inertia: 0.1, shift: 0, consistency: 0}}
  - {stage: arabic-pronouns, languages: [ar], when: no-base}
  - {stage: word-rules, when: base}
  - {stage: mention-rules, when: base}
  - {stage: memory, when: base}
  - encoder-antecedents
  - {stage: link-rules, when: base}
