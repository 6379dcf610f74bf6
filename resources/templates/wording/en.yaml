# How rules read in English. `edt_engine/tbl/prose.py` describes the keys.
common:
  sentence: "If {conditions}, {action}."
  comma: ", "
  and: " and "
  any: there is any word
  edge: "{place} is outside the sentence"
  unlabelled: a mention
  anything: whatever it is
  listed: one of the list “{name}”
  places: {0: it, before: "the one {count} before", after: "the one {count} after"}

words:
  places: {0: "", before: "{count} gaps earlier ", after: "{count} gaps later "}
  edge: "{place}the text has ended"
  columns:
    left: "{place}the left side is “{value}”"
    right: "{place}the right side is “{value}”"
    left_pos: "{place}the left side is tagged {value}"
    right_pos: "{place}the right side is tagged {value}"
    left_character: "{place}the left side ends in “{value}”"
    right_character: "{place}the right side starts with “{value}”"
    before: {"": "{place}the left side starts the sentence", other: "{place}the word before is “{value}”"}
    after: {"": "{place}the right side ends the sentence", other: "{place}the word after is “{value}”"}
    before_pos: {"": "{place}the left side starts the sentence", other: "{place}the word before is tagged {value}"}
    after_pos: {"": "{place}the right side ends the sentence", other: "{place}the word after is tagged {value}"}
    tag: "{place}the sides are {value}"
  actions: {to cut: cut between the two sides, other: join the two sides into one word}

mentions: &mentions
  places:
    0: the word
    -1: the previous word
    1: the next word
    before: the word {count} before
    after: the word {count} after
  columns:
    word: "{place} is “{value}”"
    pos: {new: "{place} was made by cutting or joining", other: "{place} is tagged {value}"}
    single: {yes: "{place} is one character", no: "{place} has several characters"}
    doubtful: {yes: "{place} is a doubtful mention", no: "{place} is a confident mention"}
    prefix1: &prefix "{place} starts with “{value}”"
    prefix2: *prefix
    suffix1: &suffix "{place} ends in “{value}”"
    suffix2: *suffix
    suffix3: *suffix
    suffix4: *suffix
    tag: {none: "{place} is no mention", other: "{place} is {value}"}
    chained: {yes: "{place} is in a chain with others", no: "{place} is alone in its chain"}
    usual_tag: "{place} is mostly {value} in this document"
    occurs2: {yes: "{place} occurs twice or more", no: "{place} occurs only once"}
    occurs3: {yes: "{place} occurs three times or more", no: "{place} occurs at most twice"}
    occurs4: {yes: "{place} occurs four times or more", no: "{place} occurs at most three times"}
  actions:
    to none: the word is not {old}, but no mention
    "* to none": the word is no mention
    from none: mark the word as {new}
    from *: mark the word as {new}
    other: change the word from {old} to {new}

feedback: *mentions

links:
  places: {0: "", before: "{count} pairs earlier ", after: "{count} pairs later "}
  edge: "{place}there is no pair"
  columns:
    first: "{place}the first mention is “{value}”"
    second: "{place}the second mention is “{value}”"
    first_type: {"-": "{place}the first mention has no type", other: "{place}the first mention is {value}"}
    second_type: {"-": "{place}the second mention has no type", other: "{place}the second mention is {value}"}
    first_level: {"-": "{place}the first mention has no level", other: "{place}the first mention is {value}"}
    second_level: {"-": "{place}the second mention has no level", other: "{place}the second mention is {value}"}
    match:
      exact: "{place}they are the same string"
      alias: "{place}one is an alias of the other"
      abbr: "{place}one abbreviates the other"
      left: "{place}one is the start of the other"
      right: "{place}one is the end of the other"
      other: "{place}their strings do not match"
    similar: {yes: "{place}they differ by one character at most", no: "{place}they differ by several characters"}
    adjacent: {yes: "{place}at most one word lies between them", no: "{place}they are not next to each other"}
    between: {"": "{place}they touch", other: "{place}only “{value}” lies between them"}
    same_type: {yes: "{place}they have the same type", no: "{place}their types differ"}
    nearest:
      yes: "{place}the first is the nearest of the second's type"
      no: "{place}the first is not the nearest of the second's type"
    doubtful: {yes: "{place}their link is doubtful", no: "{place}their link is confident"}
    tag: "{place}the mentions are {value}"
  actions: {to linked: link them, other: unlink them}

strings:
  columns: {string: "the text is “{value}”"}
  actions: {to none: it is no mention, other: "mark it as {new}, but not inside a longer word"}

memory:
  mark: "“{string}” is {tag}, as was decided elsewhere."
  withdraw: "“{string}” is no mention, as was decided elsewhere."

boundaries:
  places:
    0: the character
    -1: the previous character
    1: the next character
    before: the character {count} before
    after: the character {count} after
  columns:
    character: "{place} is “{value}”"
    tag: "{place} {value} a word"
  actions: {to starts: start a new word at the character, other: join the character to the word before}

repair:
  columns:
    words: the text is cut as “{value}”
    shape: the words are {value}
    before_pos: {"": they start the sentence, other: "the word before is tagged {value}"}
    after_pos: {"": they end the sentence, other: "the word after is tagged {value}"}
    first_word: the first is “{value}”
    last_word: the last is “{value}”
    first_character: they start with “{value}”
    last_character: they end in “{value}”
    tag: another rule would {value}
  shapes: {number: a number, word: "{tag} of length {size}"}
  repairs:
    keep: leave it so
    concat: join it into one word (concat)
    split: cut after character {cuts} (split)
    slide: cut after character {cuts} instead (slide)
  actions: {to keep: "do not {old}", other: "{new}"}

pos:
  places: {0: the word, -1: the previous word, 1: the next word, before: "the word {count} before", after: "the word {count} after"}
  columns:
    word: "{place} is “{value}”"
    any: there is any word
    length: "{place} has length {value}"
    first_character: "{place} starts with “{value}”"
    last_character: "{place} ends in “{value}”"
    tag: "{place} is tagged {value}"
  actions: {from _: "tag it {new}", from *: "tag it {new}", other: "change its tag from {old} to {new}"}

grammar:
  match: "Mark {value} as {label}{more}."
  left: ", after {value}"
  right: ", before {value}"
  not_left: ", not after {value}"
  not_right: ", not before {value}"
  elsewhere: ", if a longer {value} in the document holds it"

matches:
  columns:
    string: the grammar matches “{value}”
    label: the grammar matches something as {value}
    rule: the grammar matches by “{value}”
    before: {"": no character stands before it, other: "“{value}” stands before it"}
    after: {"": no character follows it, other: "“{value}” follows it"}
    tag: "{place} is {value}"
  actions: {to none: "it is not {old}, but no mention", from none: "mark it as {new}", other: "change it from {old} to {new}"}
