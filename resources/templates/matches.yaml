# What a grammar's match really is. `before` and `after` are the characters next to it.
GM1: [string]
GM2: [label]
GM3: [rule]
GM4: [label, before]
GM5: [label, after]
