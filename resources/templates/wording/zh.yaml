# How rules read in Simplified Chinese. The keys are those of en.yaml.
common:
  sentence: "如果{conditions}，则{action}。"
  comma: "，"
  and: "，且"
  any: 有任意一个词
  edge: "{place}在句子之外"
  unlabelled: 提及
  anything: 任意标记
  listed: 词表“{name}”中的词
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
    "* to none": 该词不是提及
    from none: 把该词标为 {new}
    from *: 把该词标为 {new}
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

strings:
  columns: {string: "字串是“{value}”"}
  actions: {to none: 它不是提及, other: "把它标为 {new}，但在更长的词里面不标"}

memory:
  mark: "按别处的判定，“{string}”是 {tag}。"
  withdraw: "按别处的判定，“{string}”不是提及。"

boundaries:
  places: {0: 该字, -1: 前一个字, 1: 后一个字, before: "前面第{count}个字", after: "后面第{count}个字"}
  columns:
    character: "{place}是“{value}”"
    tag: {starts: "{place}位于词首", other: "{place}不在词首"}
  actions: {to starts: 在该字之前切开, other: 把该字并入前一个词}

repair:
  columns:
    words: 文本被切分为“{value}”
    shape: 词的形式为 {value}
    before_pos: {"": 位于句首, other: "前一个词的词性是 {value}"}
    after_pos: {"": 位于句末, other: "后一个词的词性是 {value}"}
    first_word: 第一个词是“{value}”
    last_word: 最后一个词是“{value}”
    first_character: 以“{value}”开头
    last_character: 以“{value}”结尾
    tag: 另一条规则要{value}
  shapes: {number: 数字, word: "{size} 字的 {tag}"}
  repairs:
    keep: 保持不变
    concat: 合并为一个词（合并）
    split: 在第 {cuts} 个字之后切开（切分）
    slide: 改在第 {cuts} 个字之后切开（移界）
  actions: {to keep: "不{old}", other: "{new}"}

pos:
  places: {0: 该词, -1: 前一个词, 1: 后一个词, before: "前面第{count}个词", after: "后面第{count}个词"}
  columns:
    word: "{place}是“{value}”"
    any: 有任意一个词
    length: "{place}有 {value} 个字"
    first_character: "{place}以“{value}”开头"
    last_character: "{place}以“{value}”结尾"
    tag: "{place}的词性是 {value}"
  actions: {from _: "把词性标为 {new}", from *: "把词性标为 {new}", other: "把词性从 {old} 改为 {new}"}

grammar:
  match: "把 {value} 标为 {label}{more}。"
  left: "，左边须是 {value}"
  right: "，右边须是 {value}"
  not_left: "，左边不得是 {value}"
  not_right: "，右边不得是 {value}"
  elsewhere: "，文档中须有包含它的更长的 {value}"

matches:
  columns:
    string: 语法匹配到“{value}”
    label: 语法把它匹配为 {value}
    rule: 语法按“{value}”匹配到它
    before: {"": 前面没有字, other: "前一个字是“{value}”"}
    after: {"": 后面没有字, other: "后一个字是“{value}”"}
    tag: "{place}是 {value}"
  actions: {to none: "它不是 {old}，也不是提及", from none: "把它标为 {new}", other: "把它从 {old} 改为 {new}"}
