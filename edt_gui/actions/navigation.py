"""Actions that move the selection and change nothing."""

from collections.abc import Callable
from functools import partial

from edt_gui import plain
from edt_gui.actions.action import Action, Menu, always, has_document, has_mention
from edt_gui.translation import later, tr
from edt_gui.workspace import Mode, Workspace


def step_mention(workspace: Workspace, direction: int) -> None:
    """While words are edited, the steps are words."""
    sheet, selection = workspace.open_sheet, workspace.selection
    if workspace.mode is Mode.WORDS:
        start, end = selection.span
        words = sheet.tokens(end, end + 200)[:1] if direction > 0 else sheet.tokens(start - 200, start)[-1:]
        for word in words:
            workspace.select_text(word.start, word.end)
        return
    place = workspace.mention or selection.caret
    found = sheet.next_mention(place) if direction > 0 else sheet.previous_mention(place)
    if found is None:
        workspace.remark(tr("There are no more mentions that way."))
    else:
        workspace.select_mentions([found.key])


def _step_chain(workspace: Workspace, direction: int) -> None:
    mention = workspace.current_mention
    keys = [other.key for other in workspace.open_sheet.chain(mention.entity)]
    index = (keys.index(mention.key) + direction) % len(keys)
    workspace.select_mentions([keys[index]])
    workspace.remark(tr("Mention {number} of {count} in this chain", number=index + 1, count=len(keys)))


def _show_sentence(workspace: Workspace, sentence: int) -> None:
    start, end = workspace.open_sheet.sentences[sentence]
    workspace.select_text(start, reveal=False)
    workspace.bench.text.show_span(start, end)


def go_to_open_sentence(workspace: Workspace) -> None:
    """The next one that is not yet reviewed, from the top again if none follows."""
    sheet = workspace.open_sheet
    current, count = sheet.sentence_at(workspace.selection.caret), len(sheet.sentences)
    for sentence in (*range(current + 1, count), *range(current + 1)):
        if not sheet.is_reviewed(sentence, workspace.layers[0]):
            _show_sentence(workspace, sentence)
            return
    key = workspace.bench.commands.key_of("finish-document")
    workspace.say(tr("Every sentence is reviewed. {key} finishes the document.", key=key))


def _go_to_sentence(workspace: Workspace) -> None:
    sentences = workspace.open_sheet.sentences

    def go(number: str) -> None:
        if number.strip().isdecimal() and len(number) < 12 and 1 <= int(number) <= len(sentences):
            _show_sentence(workspace, int(number) - 1)
        else:
            workspace.say(tr("There is no sentence “{number}”.", number=number), refusal=True)

    plain.ask_text(workspace.window, tr("Sentence, from 1 to {last}:", last=len(sentences)), "", go)


def _step_document(workspace: Workspace, direction: int) -> None:
    if document := workspace.bench.documents.neighbour(direction):
        workspace.go_to(document)


def _deselect(workspace: Workspace) -> None:
    if workspace.bench.text.cancel_drag():
        return
    workspace.say("")
    if workspace.held is not None:
        workspace.hold(None)
    else:
        workspace.select_text(workspace.selection.caret, reveal=False)


def _action(id: str, title: str, run: Callable[[Workspace], object], group: str, hint: str = "") -> Action:
    enabled = has_mention if group == "chain" else always if group == "focus" else has_document
    return Action(
        id, title, Menu.GO, run, enabled, group=group, in_text=group in ("text", "chain"), hint=hint
    )


ACTIONS = [
    _action("next-mention", later("Next mention"), partial(step_mention, direction=1), "text", later("next")),
    _action("previous-mention", later("Previous mention"), partial(step_mention, direction=-1), "text"),
    _action("next-open-sentence", later("Next sentence to review"), go_to_open_sentence, "text"),
    _action("deselect", later("Select nothing"), _deselect, "text"),
    _action("next-in-chain", later("Next in the chain"), partial(_step_chain, direction=1), "chain"),
    _action("previous-in-chain", later("Previous in the chain"), partial(_step_chain, direction=-1), "chain"),
    _action("go-to-sentence", later("Go to sentence…"), _go_to_sentence, "document"),
    _action("next-document", later("Next document"), partial(_step_document, direction=1), "document"),
    _action(
        "previous-document", later("Previous document"), partial(_step_document, direction=-1), "document"
    ),
    _action(
        "filter-documents", later("Filter documents"), lambda w: w.bench.documents.begin_filter(), "focus"
    ),
    _action("filter-entities", later("Filter entities"), lambda w: w.bench.entities.begin_filter(), "focus"),
    _action("next-area", later("Next part of the window"), lambda w: w.bench.focus_next_area(), "focus"),
]
