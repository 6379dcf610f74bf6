"person name": 人名
"date or time": 日期或时间
"place name": 地名
"team name": 队名
"competition": 赛事
"role": 身份
"Rules that repair a segmenter's words and POS tags (CHINERS).": 修正分词和词性的规则（CHINERS）。
"Repaired words and tags, then a grammar of Chinese sports news (CHINERS).": 先修正分词和词性，再用体育新闻语法识别（CHINERS）。
"Grammar": 语法
"Glossary": 术语表
"Change grammar": 修改语法
"Change glossary": 修改术语表
"A grammar is used as a stage or as a stream, not as “{use}”.": 语法只能用作一个步骤或特征流，不能用作“{use}”。
"Mend line {line} of the grammar first.": 请先改正语法的第 {line} 行。
"Write a grammar here, or start from an example under File.": 在此编写语法，或从“文件”中的示例开始。
"One term a line, as in “越位: offside”. It shows in tooltips.": 每行一个术语，如“越位：offside”。鼠标停在正文上时显示。
"What to edit": 编辑内容
"Only show matches": 只显示匹配
"Suggest its matches": 把匹配作为建议
"Learn from its matches": 把匹配作为学习特征
"How the engine uses the grammar": 引擎如何使用语法
"Apply": 应用
"Line": 行
"fault": 错误
"Matches and faults": 匹配与错误
"Give a term, a colon and its meaning.": 请写出术语、冒号和释义。
"Start from a small example": 从小示例开始
"Start from the sports grammar": 从体育语法开始
"Read from a file…": 从文件读入…
"Write to a file…": 写入文件…
"a grammar or glossary is a text file of at most 4 MB.": 语法或术语表应是不超过 4 MB 的文本文件。
"From the next retraining, the engine learns which matches are right.": 从下次重新训练起，引擎将学习哪些匹配是对的。
"{n} match here|{n} matches here": 本文档有 {n} 处匹配
"{n} fault|{n} faults": "{n} 处错误"
"Repairs by kind": 分类统计修正规则
"{kind}: {both} rules with both neighbours' POS, {one} with one, {none} with neither. They fixed {fixed} and broke {broke}.": "{kind}：看两侧词性的规则 {both} 条，看一侧的 {one} 条，不看上下文的 {none} 条；改对 {fixed} 处，改错 {broke} 处。"
"Joining words": 合并词
"Cutting words": 切分词
"Moving boundaries": 移动词界
"Changing POS": 修改词性
"A “)” has no “(” before it.": “)”前面没有“(”。
"A “(” is never closed.": “(”没有闭合。
"This pattern is too large. Write it as several rules.": 这个模式太大，请分成几条规则。
"A pattern, or one side of a “|”, is empty.": 模式或“|”的一侧是空的。
"There is no list or earlier pattern called “{name}”.": 没有名为“{name}”的词表或在前定义的模式。
"No earlier level finds “{name}”.": 前面各层都不产生“{name}”。
"“{sign}” cannot stand here. To match it, put \\ before it.": “{sign}”不能放在这里。要匹配它，请在前面加 \。
"In “{sign}”, the smaller number comes first.": “{sign}”中较小的数应写在前面。
"A grammar has at most {count} characters.": 语法最多 {count} 个字符。
"A grammar has at most {count} rules.": 语法最多 {count} 条规则。
"This is not valid YAML ({problem}). Check the indentation, and that “: ” follows each key.": "不是有效的 YAML（{problem}）。请检查缩进，以及每个键后是否有“: ”。"
"This is not YAML text.": 这不是 YAML 文本。
"The name “{name}” is taken.": 名称“{name}”已被使用。
"An entry has at most {count} characters. Put spaces between entries.": 一个词条最多 {count} 个字符。请用空格分隔词条。
"A label is needed here, as in “- ORG: /ns 大学”.": "这里需要标签，如“- ORG: /ns 大学”。"
"This rule has no “match”.": 这条规则缺少“match”。
"“inside_words” is yes or no.": “inside_words”只能是 yes 或 no。
"Plain text is needed here. Put it in quotes if it holds “: ” or begins with a bracket.": "这里需要普通文本。若含有“: ”或以括号开头，请加引号。"
"“name: value” is needed here, with a plain colon and a space.": "这里需要“名称: 值”，用半角冒号加一个空格。"
"“{name}” is not one of: {known}.": “{name}”不是以下之一：{known}。
"“{name}” is given twice.": “{name}”出现了两次。
