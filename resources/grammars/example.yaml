# $list  /tag  <EARLIER>  ~ a word  . a character  (a | b)  a? a* a+ a{1,3}
lists:
  title: 教授 博士 先生 女士
levels:
  - PER:
      - match: /nr
        right: $title
    ORG:
      - /ns+ /n? (大学 | 学院 | 公司)
