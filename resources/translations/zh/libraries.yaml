# What the system and the libraries most often say of a fault. The rest is shown in English.

# The system
"Permission denied": "没有权限，或文件正被其他程序（如 Word、Excel）占用"
"Operation not permitted": "不允许此操作"
"No such file or directory": "没有这个文件或文件夹"
"No space left on device": "磁盘已满"
"Read-only file system": "磁盘是只读的"
"Is a directory": "这是一个文件夹"
"Not a directory": "路径中有一段不是文件夹"
"File exists": "已有同名文件"
"File name too long": "文件名太长"
"File too large": "文件太大"
"Invalid argument": "路径无效，可能含有不允许的字符"
"Input/output error": "磁盘读写出错"

# JSON
"Expecting value": "此处缺少一个值"
"Expecting ',' delimiter": "此处缺少半角逗号或右括号"
"Expecting ':' delimiter": "此处缺少半角冒号"
"Expecting property name enclosed in double quotes": "此处应是用半角双引号括起的字段名"
"Unterminated string starting": "从此处开始的字符串没有闭合"
"Invalid \\escape": "反斜杠的用法不对"

# XML
"no element found": "文件意外结束"
"syntax error": "语法错误"
"not well-formed (invalid token)": "有不允许的字符，如未转义的 & 或 <"
"unclosed token": "标签没有闭合"
"mismatched tag": "起止标签不匹配"
"duplicate attribute": "属性重复"
"junk after document element": "根元素之后还有内容"
"undefined entity": "使用了未定义的 XML 实体"
"unbound prefix": "命名空间前缀没有声明"

# YAML, which has a reader in C and one in Python
"mapping values are not allowed in this context": "此处不能有“: ”，请检查缩进，或给文本加引号"
"mapping values are not allowed here": "此处不能有“: ”，请检查缩进，或给文本加引号"
"could not find expected ':'": "缺少半角冒号"
"did not find expected key": "缩进不一致"
"did not find expected '-' indicator": "列表项缺少“- ”，或缩进不一致"
"did not find expected ',' or ']'": "缺少半角逗号或“]”"
"did not find expected ',' or '}'": "缺少半角逗号或“}”"
"did not find expected node content": "缺少内容"
"found unexpected end of stream": "引号没有闭合"
"found character that cannot start any token": "此处不能用这个字符；缩进请用空格，不要用制表符"
"found character '\\t' cannot start any token": "缩进请用空格，不要用制表符"

# Regular expressions
"missing )": "缺少半角右括号"
"unbalanced parenthesis": "括号不配对"
"unterminated character set": "方括号没有闭合"
"nothing to repeat": "*、+ 或 ? 前面没有可重复的内容"
"multiple repeat": "重复符号连用了"
"bad character range": "字符范围的起止颠倒了"
"bad escape (end of pattern)": "末尾多了一个反斜杠"
