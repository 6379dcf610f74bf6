description: Rules for words, mentions and links, and a memory of decided strings.
stages:
  - {stage: word-rules, keep_others: yes}
  - {stage: mention-rules, with_base: {general_threshold: 6}}
  - {stage: memory, when: base}
  - {stage: link-rules, with_base: {general_threshold: 6}}
