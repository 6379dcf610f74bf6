# What the readers and writers of files say. A note follows its kind: skipped, repaired, assumed or not kept.

# apf
"relations.": "关系。"
"events.": "事件。"
"values.": "数值（value）。"
"time expressions.": "时间表达式。"
"it has no <document> in a <source_file>, as APF does. Is it another format?": "APF 文件的 <source_file> 中应有 <document>，此文件却没有。它是否是其他格式？"
"APF holds no text, and its text file {wanted} is not beside it. Copy it there.": "APF 文件本身不含文本，而同一文件夹中没有它的文本文件 {wanted}。请把文本文件复制过来。"
"START and END must be whole numbers, not {start} and {end}.": "START 和 END 应为整数，而不是 {start} 和 {end}。"
"the offsets count {oddity}.": "偏移量的计法特殊（{oddity}），已换算。"
"an offset was a little off, and was moved to the text that it quotes.": "偏移量略有偏差，已移到它所引的文字处。"
"{cause} Was the text edited after it was annotated?": "{cause}文本是否在标注之后被改动过？"
"the {tag} at {start} is {quote} in the file, but {found} in {file}.": "位于 {start} 的 <{tag}> 在本文件中是 {quote}，在 {file} 中却是 {found}。"
"the {tag} at {start}-{end} is not within the text of {file}.": "位于 {start}-{end} 的 <{tag}> 不在 {file} 的文本之内。"
"two entities have the ID {name}, and are kept apart.": "两个实体的 ID 都是 {name}，已作为不同的实体保留。"
"{name} elements.": "{name} 元素。"
"a mention that has no place in the text.": "在文本中找不到位置的提及。"
"{one} and {other}": "{one}、{other}"
"CRLF as one character": "CRLF 换行算一个字符"
"in UTF-16 units": "以 UTF-16 码元为单位"
"&amp; as one character": "&amp; 算一个字符"
"apf demands a type, subtype and class of each entity, and a level of each mention. Those that were missing are filled in, and marked by comments.": "APF 要求每个实体都有类型、子类型和类别，每个提及都有级别。缺少的已自动填入，并用注释标明。"
"{name} is no ACE type. It is written, but NIST's scorers will refuse it.": "{name} 不是 ACE 的类型。已照样写出，但 NIST 的评分程序不会接受。"

# archives
"the file unpacks to {size:,} MB in {count:,} parts. The limits are {limit} MB and {most:,} parts. Split it.": "此文件解压后有 {size:,} MB、{count:,} 个文件，而上限是 {limit} MB、{most:,} 个文件。请把它拆分。"
"the file is packed in an unusual way. Unpack it, and give the folder.": "此文件的压缩方式不常见。请先解压，再导入文件夹。"
"the file is damaged or cut short. Save or fetch it again.": "文件已损坏或不完整。请重新保存或重新下载。"
"its part {name} is missing, damaged or locked by a password. Save it again.": "其中的 {name} 缺失、损坏或有密码保护。请重新保存此文件。"

# bio
"no column holds tags such as B-PER, I-PER and O. Is it another format?": "没有哪一列含有 B-PER、I-PER、O 之类的标记。它是否是其他格式？"
"a title or a header above the first word.": "第一个词之前的标题或表头。"
"{row} has no tag such as B-PER or O, and was read as O.": "{row} 没有 B-PER、O 之类的标记，已按 O 读入。"
"an inside tag with no B before it starts a mention, as in IOB1.": "前面没有 B 的内部标记被当作提及的开始（同 IOB1）。"

# brackets
"{cell} is not a row of coreference brackets, such as (1, (2) or 1). Mend the line.": "{cell} 不是共指括号，应形如“(1”“(2)”或“1)”。请修改此行。"

# brat
"an event (its trigger stays, as a mention).": "事件（其触发词作为提及保留）。"
"a link to a database entry.": "指向数据库条目的链接。"
"its text, {stem}.txt, is missing. Put both files in one folder.": "缺少它的文本文件 {stem}.txt。请把两个文件放在同一文件夹中。"
"an attribute or a note of something that is no mention.": "不属于任何提及的属性或备注。"
"{id} is used twice. Links to it go to the first.": "{id} 用了两次。指向它的链接都归于第一个。"
"the text of a span runs on to this line, and was joined up.": "标注所引的文字延续到了此行，已接上。"
"{row} is not a line of brat. Mend or remove it.": "{row} 不符合 brat 的行格式。请修改或删除此行。"
"the equivalence {name} was read as coreference.": "等价关系 {name} 已按共指读入。"
"a link to something that is no mention.": "有一端不是提及的链接。"
"the relation {name}.": "关系 {name}。"

# columns
"the table is empty.": "表格是空的。"
"a title above the table.": "表格上方的标题。"
"{name} is the heading of the column with the text.": "{name} 被当作文本所在列的列标题。"
"the other columns: {columns}.": "其他各列：{columns}。"
"a row with no text.": "没有文本的行。"
"there is no column {wanted}. The columns are {columns}.": "没有 {wanted} 这一列。现有的列：{columns}。"
"it is not clear which column holds the text. Name one with --column: {columns}.": "无法确定文本在哪一列。请在“文本所在列”中指定：{columns}。"

# conll2012
"the lines above the first document are no part of it.": "第一篇文档之前的几行，不属于该文档。"
"parse trees, predicates and speakers.": "句法树、谓词和说话人。"
"{word} stands alone, but a line needs a word and a coreference column. Mend the line.": "此行只有 {word}，但每行都需要一个词和一个共指列。请修改此行。"
"a named entity that is in no chain.": "不在任何共指链中的命名实体。"
"a mention of chain {chain} opens here, but never closes. Mend the brackets.": "共指链 {chain} 的一个提及从这里开始，却没有结束。请修改括号。"
"a mention of chain {chain} closes here, but none is open. Mend the brackets.": "共指链 {chain} 的一个提及在这里结束，却没有开始。请修改括号。"
"a mention was listed twice in its chain, and is kept once.": "一个提及在其共指链中出现了两次，只保留了一次。"
"a named entity opens here, but never closes.": "一个命名实体从这里开始，却没有结束。"
"conll2012 has every mention in a chain, so those in none became chains of one.": "CoNLL-2012 要求每个提及都属于一条共指链，因此不在链中的提及各自成为一条链。"

# conllu
"bridging links.": "桥接回指。"
"split antecedents.": "分裂先行语。"
"a discontinuous mention lacks a part, and has only those found.": "一个不连续的提及缺少片段，只保留了找到的部分。"
"a mention of {entity} opens here, but never closes. Mend the brackets.": "{entity} 的一个提及从这里开始，却没有结束。请修改括号。"
"a mention of {entity} closes here, but none is open. Mend the brackets.": "{entity} 的一个提及在这里结束，却没有开始。请修改括号。"
"a mention's head is not among its words, so the whole mention is the head.": "提及的中心词不在该提及之内，已把整个提及作为中心词。"
"a line above the first word is not CoNLL-U.": "第一个词之前不符合 CoNLL-U 格式的行。"
"dependency trees, lemmas and features.": "依存树、词元和形态特征。"
"a line must start with a word's number, not {found}. Mend it.": "每行应以词的序号开头，而不是 {found}。请修改此行。"
"the line has {count} columns, but CoNLL-U has 10, with tabs between them. Mend it.": "此行有 {count} 列，而 CoNLL-U 应有 10 列，以制表符分隔。请修改此行。"
"the words of a contraction, which stays one word.": "缩合形式内部的各个词（整体仍作为一个词）。"

# csv_table
"this is an exported list of mentions, without their texts. Export as jsonl instead.": "这是导出的提及列表，不含原文。请改用 EDT JSON Lines 格式导出。"
"a cell starts with a quotation mark that is never closed. Mend the row.": "有一个单元格以引号开头，但引号没有闭合。请修改此行。"
"the row has more cells than the header. Put quotation marks around a text that has {delimiter} in it.": "此行的单元格比表头多。含有 {delimiter} 的文本请加上引号。"

# decoding
"this is not a text file. If it is, name its encoding with --encoding.": "这不是文本文件。如果确实是，请在“编码”中指定它的编码。"
"its byte-order mark says {marked}, so it was not read as {given}.": "文件的字节顺序标记（BOM）表明它是 {marked}，因此没有按 {given} 读取。"
"{name!r} is not an encoding. The usual ones are {known}.": "{name!r} 不是编码名称。常用的有：{known}。"
"these bytes are not {encoding}. The file is damaged here, or in another encoding: mend the line, or name the encoding with --encoding.": "这里的字节不符合 {encoding} 编码。文件可能在此处损坏，或用的是其他编码。请修改此行，或在“编码”中另选一种。"
"{text} in {best}, or {other} in {rival}": "按 {best} 读是 {text}，按 {rival} 读是 {other}"
"the text is {both}. It was read as the first; else give --encoding.": "文本{both}。已采用前者；如果不对，请在“编码”中另选一种。"
"the encoding is not clear: the text is {both}. Name one with --encoding.": "无法确定编码：文本{both}。请在“编码”中选择一种。"
"the encoding seems to be {encoding}. If the text looks wrong, give --encoding.": "编码似乎是 {encoding}。如果出现乱码，请在“编码”中另选一种。"

# detection
"this is an old or locked Office file. Save it as .docx or .xlsx, with no password.": "这是旧版或加密的 Office 文件。请另存为不带密码的 .docx 或 .xlsx。"
"this is a PDF file. Copy its text into a .txt or .docx file.": "这是 PDF 文件。请把其中的文字复制到 .txt 或 .docx 文件中。"
"this is an RTF file. Save it as .docx or .txt.": "这是 RTF 文件。请另存为 .docx 或 .txt。"
"this file is compressed. Unpack it first.": "这是压缩文件。请先解压。"
"this is a picture, not text.": "这是图片，不是文本。"
"the file is empty.": "文件是空的。"
"this is a web page, or XML of no known format. Save its text, or give --format text.": "这是网页，或格式未知的 XML。请另存其中的文字，或在“格式”中选择“纯文本”。"
"this is a zip file, but not from Word, Excel or UIMA. Unpack it, and give the folder.": "这是 zip 压缩包，但不是 Word、Excel 或 UIMA 文件。请先解压，再导入文件夹。"

# doccano
"{span} is not a span with a start, an end and a label.": "{span} 不是由起点、终点和标签组成的标注。"
"{start}-{end} is no span of the text, which has {count:,} characters.": "{start}-{end} 不在文本（共 {count:,} 个字符）的范围之内。"
"the text has characters above U+FFFF, and its offsets were read as {used}. If the mentions are shifted, add \"offsets\":\"{other}\" to the line.": "文本含有 U+FFFF 以上的字符（如生僻字或表情符号），偏移量已按 {used} 解读。如果提及错位，请在此行加上 \"offsets\":\"{other}\"。"
"Allow overlapping spans in the doccano project, or it will drop nested mentions.": "请在 doccano 项目中允许标注重叠，否则嵌套的提及会被丢弃。"

# docx
"a footnote.": "脚注。"
"an endnote.": "尾注。"
"a comment.": "批注。"
"this is not a Word document. Save it from Word as .docx.": "这不是 Word 文档。请在 Word 中另存为 .docx。"
"the document has no text. Text in pictures cannot be read.": "文档中没有文字。图片中的文字无法读取。"

# json_values
"the JSON list is never closed. Was the file cut short?": "JSON 列表没有闭合。文件是否不完整？"
"this is not valid JSON ({problem} at column {column}). Mend the line.": "不是有效的 JSON（第 {column} 列：{problem}）。请修改此行。"
"a number here has thousands of digits. Mend the line.": "这里有一个数字长达数千位。请修改此行。"
"half of a character (a lone surrogate) became U+FFFD.": "残缺的半个字符（孤立的代理码元）已替换为 U+FFFD。"

# labelstudio
"a task must be a JSON object.": "任务必须是 JSON 对象。"
"the task holds no text, or only its address. Export it with the text inside.": "此任务没有文本，或只有文本的地址。请连同文本一起导出。"
"HyperText and Paragraphs labels do not count characters, and cannot be read.": "HyperText 和 Paragraphs 类的标注不按字符计位置，无法读取。"
"the other {key} of a task that has several.": "任务有多份标注（{key}），只读入了其中一份。"
"a result of the kind {kind}, which is no span.": "种类为 {kind} 的结果，它不是文本范围。"
"the start and end of {id} are not offsets in a text.": "{id} 的起点和终点不是文本中的偏移量。"
"its task": "所属任务"
"a relation with no label was read as coreference.": "没有标签的关系已按共指读入。"
"Give the Label Studio project this labelling interface: {xml}": "请为 Label Studio 项目设置以下标注界面：{xml}"

# layers
"{name} relations.": "{name} 关系。"

# limits
"it is nested more than {limit} deep, which is the limit. Is it damaged?": "嵌套超过了 {limit} 层的上限。文件是否已损坏？"
"a document has {characters:,} characters, and the limit is {limit:,}. Split it into shorter ones.": "有一篇文档长达 {characters:,} 个字符，而上限是 {limit:,} 个。请把它拆成几篇。"

# pku
"a word has no tag, and was kept without one.": "有一个词没有词性标记，已照样保留。"
"{item} is a tag with no word.": "{item} 只有词性标记，没有词。"
"a word has two tags. The first was kept.": "有一个词带两个词性标记，保留了第一个。"
"a bracket is opened but not closed on its line.": "左方括号在本行内没有闭合。"
"a bracket is closed but was never opened.": "右方括号前面没有左方括号。"
"a bracketed phrase of the kind {tag}, which is no name.": "方括号中标为 {tag} 的短语，它不是专名。"

# placing
"a span was moved back by {shift}, to the words that it quotes.": "一处标注已前移 {shift} 个字符，对齐到它所引的文字。"
"a span was moved on by {shift}, to the words that it quotes.": "一处标注已后移 {shift} 个字符，对齐到它所引的文字。"
"a span was kept though it quotes other punctuation than the text has.": "一处标注所引的标点与文本不同，仍予保留。"
"the offsets count {how}, and were converted.": "偏移量的计法特殊（{how}），已换算。"
"UTF-16 units": "以 UTF-16 码元为单位"
"UTF-16 units, with CRLF as one": "以 UTF-16 码元为单位，CRLF 换行算一个"
"line ends as two characters": "换行算两个字符"
"{fault}: the text differs. Was it edited after it was annotated?": "{fault}。文本是否在标注之后被改动过？"
"{name} at {start}-{end} is no span of {file}, which has {count:,} characters": "位于 {start}-{end} 的 {name} 不在 {file}（共 {count:,} 个字符）的范围之内"
"{name} covers {quote} in the file but {found} in {file}": "{name} 在本文件中是 {quote}，在 {file} 中却是 {found}"

# reading
"{cause} None of the {count:,} files could be read.": "{cause}这 {count:,} 个文件都无法读取。"
"read as {format}, it holds no documents. If it is another format, give --format.": "按 {format} 格式读取，其中没有文档。如果它是其他格式，请在“格式”中指定。"
"another text has the id {id}, so this one is {other}.": "已有另一篇文本名为 {id}，因此这一篇改名为 {other}。"
"this is a project or another database. Export its documents first.": "这是一个项目或其他数据库。请先导出其中的文档。"
"There is nothing to read. Name a file or a folder.": "没有可读取的内容。请指定文件或文件夹。"
"there is no such file or folder.": "没有这个文件或文件夹。"
"the folder holds no files.": "文件夹中没有文件。"

# rows
"the file marks no documents, so it was cut into parts of {count} sentences.": "文件没有标出文档的分界，已按每 {count} 句一篇切分。"

# safe_xml
"the XML declares the entity {name}, and entities are not expanded, for safety. Remove the declaration and write its text out.": "此 XML 声明了实体 {name}。为安全起见，XML 实体不予展开。请删除该声明，直接写出其内容。"
"this is not well-formed XML: {problem}. Mend it, or export it again.": "不是格式正确的 XML：{problem}。请修改，或重新导出。"

# source
"the file has {size:,} MB, and the limit is {limit} MB. Split it, or use JSON Lines in UTF-8.": "文件有 {size:,} MB，而上限是 {limit} MB。请把它拆分，或改用 UTF-8 编码的 JSON Lines。"
"the line is longer than the limit of {limit} MB. Split it.": "此行超过了 {limit} MB 的上限。请把它拆分。"
"this line is not UTF-8, though earlier ones are. Mend it.": "前面各行都是 UTF-8，此行却不是。请修改此行。"

# table
"{name!r} is not a format that can be written. Choose one of: {known}.": "无法写出 {name!r} 格式。请选用以下之一：{known}。"
"{name!r} is not a format that can be read. Choose one of: {known}.": "无法读取 {name!r} 格式。请选用以下之一：{known}。"

# uima
"UIMA files need dkpro-cassis. In the checkout, run: pip install \".[uima]\"": "读写 UIMA 文件需要 dkpro-cassis。请在 EDT Workbench 所在的文件夹中运行：pip install \".[uima]\""
"this is not a sound UIMA CAS ({name} {error}). Export it again.": "这不是完好的 UIMA CAS（{name} {error}）。请重新导出。"
"the XMI holds no text (no Sofa with a sofaString). Export it again, as CAS XMI.": "此 XMI 不含文本（没有带 sofaString 的 Sofa）。请以 CAS XMI 格式重新导出。"
"views other than the first.": "第一个视图之外的其他视图。"
"a reference ({name}) that leads to no annotation.": "没有指向任何标注的引用（{name}）。"
"the CAS holds no text. Export it again.": "此 CAS 不含文本。请重新导出。"
"the layer {name}.": "标注层 {name}。"
"a {name} annotation that is not within the text.": "超出文本范围的 {name} 标注。"
"a chain led to a link that was already in a chain, and ends before it.": "一条共指链接到了已在链中的提及，已在它之前截断。"
"a token or sentence that overlaps another.": "与其他词或句子重叠的词或句子。"

# webanno
"it does not start with #FORMAT=WebAnno TSV 3. Export it again, as version 3.": "文件没有以 #FORMAT=WebAnno TSV 3 开头。请以第 3 版格式重新导出。"
"a line above #FORMAT.": "位于 #FORMAT 之前的行。"
"{row} does not start with a token's number and offsets, as in 1-1, a tab, 0-4. Mend the line.": "{row} 没有以词的序号和偏移量开头（如 1-1、制表符、0-4）。请修改此行。"
"the line has {count} columns, but the header calls for {width}. Mend it.": "此行有 {count} 列，而文件头要求 {width} 列。请修改此行。"
"the last words of a sentence have no rows. Was the file cut short?": "句末的几个词没有对应的行。文件是否不完整？"
"the token is {word}, but #Text has {found} at its offsets. Was the text edited after it was annotated?": "此行的词是 {word}，而 #Text 在该位置是 {found}。文本是否在标注之后被改动过？"
"a token's offsets were wrong, so it was placed by its text.": "一个词的偏移量有误，已按其文字重新定位。"
"a chain's two cells must look like PER[1] and *->1-2, with as many values in each. Mend the line.": "共指链的两个单元格应形如 PER[1] 和 *->1-2，且值的个数相同。请修改此行。"
"a relation that leads to no annotation.": "没有指向任何标注的关系。"

# writing
"As {format}, this is more than one file. Name a folder for them with -o.": "{format} 格式需要写出多个文件。请为它们指定一个文件夹。"
"this is a file, but as {format} the documents need a folder. Name another.": "这是一个文件，而 {format} 格式需要文件夹。请另选一个。"
"{folder} also holds {n} other file from before.|{folder} also holds {n:,} other files from before.": "{folder} 中还有 {n:,} 个原有的其他文件。"
"Replaced {n} file; the old contents are in {folder}.|Replaced {n:,} files; the old contents are in {folder}.": "替换了 {n:,} 个文件，原来的内容保存在 {folder}。"

# xlsx
"this is not a sound Excel workbook. Save it again as .xlsx, or as CSV.": "这不是完好的 Excel 工作簿。请重新保存为 .xlsx 或 CSV。"
"the sheet {name}. To read it, give --column {column}.": "工作表 {name}。要读取它，请在“文本所在列”中填写 {column}（不带引号）。"
"the workbook has more than {limit:,} cells. Split it.": "工作簿的单元格超过了 {limit:,} 个。请把它拆分。"
