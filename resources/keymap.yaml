# The keys of each action: one, or a list. To change some, put their lines in a keymap.yaml of your own
# (Help > Change keys). The keys of types come from the project's scheme, and may be any letter or
# digit but U and V, so other actions have punctuation or a modifier.

new-project: Ctrl+N
open-project: Ctrl+O
close-project: Ctrl+W
quit: Ctrl+Q
import: Ctrl+I
paste: Ctrl+V
export: Ctrl+E

undo: Ctrl+Z
redo: [Ctrl+Shift+Z, Ctrl+Y]
copy: Ctrl+C
mend-text: Ctrl+M
rename-document: Shift+F2

next-mention: Tab
previous-mention: Shift+Tab
next-in-chain: Alt+Down
previous-in-chain: Alt+Up
next-open-sentence: Ctrl+Down
go-to-sentence: Ctrl+G
next-document: Ctrl+PgDown
previous-document: Ctrl+PgUp
filter-documents: Ctrl+P
filter-entities: Ctrl+L
next-area: F6
deselect: Esc

add-mention: "'"
next-level: V
accept-mention: Shift+Return
delete-mention: [Del, Backspace]
grow-start: "["
shrink-start: "{"
grow-end: "]"
shrink-end: "}"
grow-start-by-word: "Ctrl+["
shrink-start-by-word: "Ctrl+{"
grow-end-by-word: "Ctrl+]"
shrink-end-by-word: "Ctrl+}"
set-extent: Alt+X
add-fragment: Alt+A
add-empty-mention: Alt+Z
toggle-generic: "*"
edit-mention: Alt+Return

link: Space
link-likely: "="
unlink: U
hold: ;
select-chain: Ctrl+A
merge-chains: Ctrl+J
split-chain: Shift+U
rename-entity: F2
delete-chain: Shift+Del
only-chain: "`"

cut-or-join: /
slide-left: Alt+Left
slide-right: Alt+Right
tag-word: "#"
cut-or-join-sentence: Ctrl+/

accept-sentence: [Return, Enter]
reopen-sentence: Ctrl+Backspace
finish-document: [Ctrl+Return, Ctrl+Enter]
retrain: [Ctrl+R, F5]

find: Ctrl+F
next-hit: F3
previous-hit: Shift+F3
same-everywhere: Ctrl+D
history: Ctrl+H
compare: Ctrl+K
next-difference: F8
previous-difference: Shift+F8
take-left: ","
take-right: .
check: F7
next-doubt: F4
previous-doubt: Shift+F4
scheme: Ctrl+,

mode-mentions: Ctrl+1
mode-chains: Ctrl+2
mode-words: Ctrl+3
zoom-in: [Ctrl++, Ctrl+=]
zoom-out: Ctrl+-
zoom-reset: Ctrl+0
toggle-panels: Ctrl+B
palette: [Ctrl+Shift+P, F1]
