description: Repaired words and tags, then a grammar of Chinese sports news (CHINERS).
stages:
  - {stage: word-repair, names: &names {PN: nr nrt nrfg, LN: ns}}
  - {stage: pos-repair, names: *names}
  - {stage: grammar, grammar: sports}
  - {stage: match-rules}
  - memory
