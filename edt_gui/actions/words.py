"""Actions on words, their POS tags, and sentence breaks."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from edt_engine.project import edits
from edt_gui import plain
from edt_gui.actions.action import Action, Menu, has_document
from edt_gui.textview import graphemes
from edt_gui.translation import later, tr
from edt_gui.workspace import Mode, Workspace


def _cut_or_join(workspace: Workspace) -> None:
    """Selected text becomes one word."""
    sheet, selection = workspace.open_sheet, workspace.selection
    word = sheet.word_at(selection.caret)
    edit: edits.Edit
    if selection.has_text:
        edit = edits.SetWord(sheet.id, *selection.span)
    elif word is not None and word.start < selection.caret < word.end:
        edit = edits.CutWord(sheet.id, selection.caret)
    else:
        edit = edits.JoinWords(sheet.id, selection.caret)
    workspace.apply(edit)


def _slide(workspace: Workspace, rightwards: int) -> None:
    sheet, caret = workspace.open_sheet, workspace.selection.caret
    target = graphemes.step(
        sheet.text, caret, -rightwards if workspace.bench.text.right_to_left else rightwards
    )
    if workspace.apply(edits.SlideBoundary(sheet.id, caret, target)):
        workspace.select_text(target)


def _tag(workspace: Workspace) -> None:
    sheet, selection = workspace.open_sheet, workspace.selection
    word = sheet.word_at(selection.span[0])
    if word is None:
        workspace.say(tr("Put the caret in a word first."), refusal=True)
        return
    start, end = selection.span if selection.has_text else word[:2]
    tags = Counter(token.pos for token in sheet.tokens() if token.pos)
    workspace.set_mode(Mode.WORDS)
    plain.ask_text(
        workspace.window,
        tr("POS tag of “{words}”:", words=plain.isolated(plain.one_line(sheet.text[start:end], 40))),
        word.pos or "",
        lambda tag: workspace.apply(edits.TagWord(sheet.id, start, end, tag)),
        [tag for tag, _ in tags.most_common()],
    )


def _cut_or_join_sentence(workspace: Workspace) -> None:
    sheet, caret = workspace.open_sheet, workspace.selection.caret
    sentence = sheet.sentence_at(caret)
    start, end = sheet.sentences[sentence]
    if caret >= end and sentence + 1 < len(sheet.sentences):
        workspace.apply(edits.JoinSentences(sheet.id, sheet.sentences[sentence + 1][0]))
    else:
        workspace.apply((edits.JoinSentences if caret <= start else edits.CutSentence)(sheet.id, caret))


def _action(
    id: str, title: str, run: Callable[[Workspace], object], hint: str = "", *, listed: bool = False
) -> Action:
    return Action(id, title, Menu.WORDS, run, has_document, in_text=True, in_context_menu=listed, hint=hint)


ACTIONS = [
    _action("cut-or-join", later("Cut or join words"), _cut_or_join, later("cut or join"), listed=True),
    _action("slide-left", later("Slide the boundary left"), partial(_slide, rightwards=-1)),
    _action("slide-right", later("Slide the boundary right"), partial(_slide, rightwards=1)),
    _action("tag-word", later("Change POS…"), _tag, later("POS"), listed=True),
    _action("cut-or-join-sentence", later("Cut or join sentences"), _cut_or_join_sentence, listed=True),
]
