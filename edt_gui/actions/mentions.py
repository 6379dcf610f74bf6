"""Actions that make, label, resize and delete mentions."""

from collections.abc import Callable, Sequence
from functools import partial

from edt_engine.document import Label, Mention, Span, trim
from edt_engine.project import Sheet, edits
from edt_gui import plain
from edt_gui.actions.action import Action, Condition, Menu, has_document, has_mention
from edt_gui.actions.chains import offer_likely_chain
from edt_gui.actions.navigation import step_mention
from edt_gui.textview import graphemes
from edt_gui.textview.labels import described
from edt_gui.translation import later, tr
from edt_gui.workspace import Mode, Workspace

_WORD_REACH = 200  # characters


def give_type(workspace: Workspace, type: str | None) -> None:
    """To the selected mentions, or else to the selected text or the word at the caret."""
    sheet = workspace.open_sheet
    if workspace.selection.mentions:
        workspace.apply(edits.RetypeMentions(sheet.id, workspace.selection.mentions, type))
    elif (span := _span_to_mark(workspace)) is None:
        workspace.say(tr("Select some text first."), refusal=True)
    else:
        _add(workspace, span, type)


def _span_to_mark(workspace: Workspace) -> Span | None:
    sheet, caret = workspace.open_sheet, workspace.selection.caret
    if workspace.selection.has_text:
        return workspace.selection.span
    around = [m.span for m in sheet.mentions_touching(caret, caret) if m.start <= caret < m.end]
    if around and not sheet.scheme.nested:
        return around[-1]
    # A caret between a word and its comma means the word.
    words = (
        word for word in sheet.tokens(caret - 1, caret + 1) if any(map(str.isalnum, sheet.text_of(word)))
    )
    return max((word[:2] for word in words), default=None)


def _add(workspace: Workspace, span: Span, type: str | None) -> None:
    sheet = workspace.open_sheet
    if workspace.apply(edits.AddMention(sheet.id, *span, type)) is not None:
        if workspace.mode is Mode.WORDS:
            workspace.set_mode(Mode.MENTIONS)
        if mention := sheet.mention_on(*trim(sheet.text, *span)):
            workspace.select_mentions([mention.key], reveal=False)
        workspace.bench.text.keep_caret_in_sight()
        offer_likely_chain(workspace)


def _add_untyped(workspace: Workspace) -> None:
    span = _span_to_mark(workspace)
    known = span and workspace.open_sheet.mention_on(*span)
    give_type(workspace, known.type if known else None)


def _add_empty(workspace: Workspace) -> None:
    """A dropped pronoun is nearly always of the scheme's first type, a person."""
    caret = workspace.selection.caret
    _add(workspace, (caret, caret), next(iter(workspace.project.scheme.type_names), None))


def _next_level(workspace: Workspace) -> None:
    sheet, level = workspace.open_sheet, workspace.current_mention.level
    levels = sheet.scheme.level_names
    following = levels[(levels.index(level) + 1) % len(levels) if level in levels else 0]
    if workspace.apply(edits.SetLevel(sheet.id, workspace.selection.mentions, following)):
        workspace.remark(described(sheet.scheme, workspace.current_mention))


def _accept(workspace: Workspace) -> None:
    edit = edits.AcceptMentions(workspace.open_sheet.id, workspace.selection.mentions)
    if workspace.apply(edit) is not None:
        step_mention(workspace, 1)


def _delete(workspace: Workspace) -> None:
    workspace.apply(edits.DeleteMentions(workspace.open_sheet.id, workspace.selection.mentions))


def _move_edge(workspace: Workspace, edge: int, direction: int, *, by_word: bool) -> None:
    """White space is stepped over, since no mention begins or ends with it."""
    sheet, mention = workspace.open_sheet, workspace.current_mention
    step = partial(_word_edge, sheet, edge) if by_word else partial(graphemes.step, sheet.text)
    span = list(mention.span)
    while (moved := step(span[edge], direction)) != span[edge]:
        span[edge] = moved
        if span[0] >= span[1] or trim(sheet.text, span[0], span[1]) != mention.span:
            break
    if span[0] > span[1] and mention.start < mention.end:
        span[edge] = span[1 - edge]
    workspace.apply(edits.ResizeMention(sheet.id, mention.key, min(span), max(span)))


def _word_edge(sheet: Sheet, edge: int, offset: int, direction: int) -> int:
    """The nearest start or end of a word, that way."""
    edges = (word[:2][edge] for word in sheet.tokens(offset - _WORD_REACH, offset + _WORD_REACH))
    return min(
        (at for at in edges if (at - offset) * direction > 0), key=lambda at: at * direction, default=offset
    )


def _describe(workspace: Workspace, mention: Mention, **changes: object) -> None:
    workspace.apply(edits.DescribeMention.of(workspace.open_sheet.id, mention, **changes))


def _toggle_generic(workspace: Workspace) -> None:
    mention = workspace.current_mention
    _describe(workspace, mention, generic=not mention.generic)


def _set_extent(workspace: Workspace) -> None:
    """Selected text around a mention becomes its extent. Text inside one becomes its head."""
    sheet = workspace.open_sheet
    start, end = trim(sheet.text, *workspace.selection.span)
    near = [m for m in sheet.mentions_touching(start, end) if m.span != (start, end)]
    fitting = [m for m in near if start <= m.start and m.end <= end]
    fitting += [m for m in reversed(near) if m.start <= start and end <= m.end]
    if not fitting:
        workspace.say(tr("Select the whole phrase around a mention, or the head inside one."), refusal=True)
        return
    inner = [m for m in fitting if start <= m.start and m.end <= end]
    # The head of a Chinese phrase comes last.
    likeliest = (inner[0] if workspace.bench.text.spaced else inner[-1]) if inner else fitting[0]
    mention = next((m for m in fitting if m.key == workspace.last_mention), likeliest)
    if mention in inner:
        _describe(workspace, mention, extent=(start, end))
    else:
        whole = edits.DescribeMention.of(sheet.id, mention, extent=mention.extent or mention.span)
        workspace.apply(edits.Batch([whole, edits.ResizeMention(sheet.id, mention.key, start, end)]))


def _add_fragment(workspace: Workspace) -> None:
    sheet, key = workspace.open_sheet, workspace.last_mention
    mention = key and sheet.mention(key)
    if not mention:
        workspace.say(tr("Select a mention first, and then the text to add to it."), refusal=True)
        return
    _describe(
        workspace, mention, fragments=[*(mention.fragments or [mention.span]), workspace.selection.span]
    )


def _edit(workspace: Workspace) -> None:
    from edt_gui.dialogs.mention import MentionDialog

    plain.show_dialog(MentionDialog(workspace, workspace.current_mention))


def _action(
    id: str, title: str, run: Callable[[Workspace], object], enabled: Condition, group: str, hint: str = ""
) -> Action:
    listed = group != "edges"
    return Action(
        id, title, Menu.MENTION, run, enabled, group=group, in_text=True, in_context_menu=listed, hint=hint
    )


def type_actions(types: Sequence[Label]) -> list[Action]:
    return [
        _action(
            f"type:{label.name}",
            f"{label.name}  {tr(label.title)}".strip(),
            partial(give_type, type=label.name),
            has_document,
            "types",
            later("type"),
        )
        for label in types
    ]


def _has_text(workspace: Workspace) -> bool:
    return workspace.selection.has_text and workspace.mode is not Mode.WORDS


def _has_caret(workspace: Workspace) -> bool:
    return has_document(workspace) and not workspace.selection.has_text and workspace.mode is not Mode.WORDS


def _can_add(workspace: Workspace) -> bool:
    return has_document(workspace) and not has_mention(workspace) and workspace.mode is not Mode.WORDS


def _has_levels(workspace: Workspace) -> bool:
    return has_mention(workspace) and bool(workspace.project.scheme.levels)


def _edge(id: str, title: str, edge: int, direction: int, hint: str = "", *, by_word: bool = False) -> Action:
    run = partial(_move_edge, edge=edge, direction=direction, by_word=by_word)
    return _action(id, title, run, has_mention, "edges", hint)


ACTIONS = [
    _action("add-mention", later("Mention without a type"), _add_untyped, _can_add, "types"),
    _action("next-level", later("Next level"), _next_level, _has_levels, "", later("level")),
    _action("accept-mention", later("Accept mention"), _accept, has_mention, ""),
    _action("delete-mention", later("Delete mention"), _delete, has_mention, "", later("delete")),
    _action("edit-mention", later("Details and comment…"), _edit, has_mention, ""),
    _action("toggle-generic", later("Generic or specific"), _toggle_generic, has_mention, ""),
    _edge("grow-start", later("Start one character earlier"), 0, -1, later("grow")),
    _edge("shrink-start", later("Start one character later"), 0, 1, later("shrink")),
    _edge("grow-end", later("End one character later"), 1, 1, later("grow")),
    _edge("shrink-end", later("End one character earlier"), 1, -1, later("shrink")),
    _edge("grow-start-by-word", later("Start one word earlier"), 0, -1, by_word=True),
    _edge("shrink-start-by-word", later("Start one word later"), 0, 1, by_word=True),
    _edge("grow-end-by-word", later("End one word later"), 1, 1, by_word=True),
    _edge("shrink-end-by-word", later("End one word earlier"), 1, -1, by_word=True),
    _action("set-extent", later("Make this the extent or head"), _set_extent, _has_text, "parts"),
    _action("add-fragment", later("Add this to the last mention"), _add_fragment, _has_text, "parts"),
    _action("add-empty-mention", later("Dropped pronoun here"), _add_empty, _has_caret, "parts"),
]
