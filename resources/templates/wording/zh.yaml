# How rules read in Simplified Chinese. The keys are those of en.yaml.
common:
  sentence: "如果{conditions}，则{action}。"
  comma: "，"
  and: "，且"
  any: 有任意一个词
  edge: "{place}在句子之外"
  unlabelled: 提及
  places: {0: 它, before: "前面第{count}个", after: "后面第{count}个"}

words:
  places: {0: "", before: "往前第{count}处的", after: "往后第{count}处的"}
  edge: "{place}位置在文本之外"
  columns:
    left: "{place}左侧是“{value}”"
    right: "{place}右侧是“{value}”"
    left_pos: "{place}左侧的词性是 {value}"
    right_pos: "{place}右侧的词性是 {value}"
    left_character: "{place}左侧以“{value}”结尾"
    right_character: "{place}右侧以“{value}”开头"
    before: {"": "{place}左侧位于句首", other: "{place}前一个词是“{value}”"}
    after: {"": "{place}右侧位于句末", other: "{place}后一个词是“{value}”"}
    before_pos: {"": "{place}左侧位于句首", other: "{place}前一个词的词性是 {value}"}
    after_pos: {"": "{place}右侧位于句末", other: "{place}后一个词的词性是 {value}"}
    tag: {cut: "{place}两侧已切开", other: "{place}两侧相连"}
  actions: {to cut: 在两侧之间切开, other: 把两侧合为一个词}

mentions: &mentions
  places: {0: 该词, -1: 前一个词, 1: 后一个词, before: "前面第{count}个词", after: "后面第{count}个词"}
  columns:
    word: "{place}是“{value}”"
    pos: {new: "{place}由切分或合并而来", other: "{place}的词性是 {value}"}
    single: {yes: "{place}是单字", no: "{place}不止一个字"}
    doubtful: {yes: "{place}是把握不大的提及", no: "{place}是有把握的提及"}
    prefix1: &prefix "{place}以“{value}”开头"
    prefix2: *prefix
    suffix1: &suffix "{place}以“{value}”结尾"
    suffix2: *suffix
    suffix3: *suffix
    suffix4: *suffix
    tag: {none: "{place}不是提及", other: "{place}是 {value}"}
    chained: {yes: "{place}所在的链中还有别的提及", no: "{place}独自成链"}
    usual_tag: "{place}在本文中多为 {value}"
    occurs2: {yes: "{place}出现至少两次", no: "{place}只出现一次"}
    occurs3: {yes: "{place}出现至少三次", no: "{place}至多出现两次"}
    occurs4: {yes: "{place}出现至少四次", no: "{place}至多出现三次"}
  actions:
    to none: 取消该词的 {old} 标注
    from none: 把该词标为 {new}
    other: 把该词从 {old} 改为 {new}

feedback: *mentions

links:
  places: {0: "", before: "往前第{count}对中", after: "往后第{count}对中"}
  edge: "{place}没有提及"
  columns:
    first: "{place}前一提及是“{value}”"
    second: "{place}后一提及是“{value}”"
    first_type: {"-": "{place}前一提及没有类型", other: "{place}前一提及是 {value}"}
    second_type: {"-": "{place}后一提及没有类型", other: "{place}后一提及是 {value}"}
    first_level: {"-": "{place}前一提及没有层级", other: "{place}前一提及是 {value}"}
    second_level: {"-": "{place}后一提及没有层级", other: "{place}后一提及是 {value}"}
    match:
      exact: "{place}两者字面相同"
      alias: "{place}两者互为别名"
      abbr: "{place}一个是另一个的缩略"
      left: "{place}一个是另一个的开头"
      right: "{place}一个是另一个的结尾"
      other: "{place}两者字面不匹配"
    similar: {yes: "{place}两者至多相差一个字", no: "{place}两者相差不止一个字"}
    adjacent: {yes: "{place}两者之间至多有一个词", no: "{place}两者不相邻"}
    between: {"": "{place}两者紧挨着", other: "{place}两者之间只有“{value}”"}
    same_type: {yes: "{place}两者类型相同", no: "{place}两者类型不同"}
    nearest: {yes: "{place}前者是离后者最近的同类提及", no: "{place}前者不是离后者最近的同类提及"}
    doubtful: {yes: "{place}两者的链接把握不大", no: "{place}两者的链接有把握"}
    tag: {linked: "{place}两者已链接", other: "{place}两者未链接"}
  actions: {to linked: 链接两者, other: 断开两者的链接}

memory:
  mark: "按别处的判定，“{string}”是 {tag}。"
  withdraw: "按别处的判定，“{string}”不是提及。"

boundaries:
  places: {0: 该字, -1: 前一个字, 1: 后一个字, before: "前面第{count}个字", after: "后面第{count}个字"}
  columns:
    character: "{place}是“{value}”"
    tag: {starts: "{place}位于词首", other: "{place}不在词首"}
  actions: {to starts: 在该字之前切开, other: 把该字并入前一个词}
