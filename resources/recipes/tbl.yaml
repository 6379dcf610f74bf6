description: Rules for words, mentions and links, with feedback from the chains (Zhou et al., SegTag+F).
stages:
  - word-rules
  - mention-rules
  - link-rules
  - feedback-rules
