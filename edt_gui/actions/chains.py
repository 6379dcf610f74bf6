"""Actions that link and unlink mentions, and edit whole chains."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer

from edt_engine.document import MentionKey
from edt_engine.project import edits, likely_chain
from edt_gui import plain
from edt_gui.actions.action import Action, Condition, Menu, has_document, has_mention
from edt_gui.textview.labels import quoted_name
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace

# The offer waits until the new mention is painted, since it looks at every chain of the document.
_OFFER_MS = 120


def brings_chains(workspace: Workspace) -> bool:
    """Whether the selected mentions take their chains along when they are linked, unless told otherwise."""
    mentions = workspace.mentions
    return len(mentions) == 1 and edits.brings_its_chain(workspace.open_sheet, mentions[0])


def link(workspace: Workspace, target: str, *, with_chains: bool | None = None) -> None:
    """Put the selected mentions in a chain."""
    sheet, mentions, selection = workspace.open_sheet, workspace.mentions, workspace.selection
    if not mentions:
        return
    edit: edits.Edit
    if len(mentions) == 1 and with_chains in (None, brings_chains(workspace)):
        edit = edits.LinkMention(sheet.id, mentions[0].key, target)
    elif with_chains:
        source, *others = _entities(workspace)
        edit = edits.MergeEntities(sheet.id, source, target, others)
    else:
        edit = edits.MoveMentions(sheet.id, selection.mentions, target)
    if workspace.apply(edit):
        workspace.select(selection, reveal=False)
        _report(workspace)


def _report(workspace: Workspace) -> None:
    sheet, entity = workspace.open_sheet, workspace.current_mention.entity
    name, size = quoted_name(sheet, entity), sheet.chain_size(entity)
    workspace.remark(tr("“{name}” now has {n} mention|“{name}” now has {n} mentions", name=name, n=size))


def offer_likely_chain(workspace: Workspace) -> None:
    QTimer.singleShot(_OFFER_MS, workspace, partial(_offer, workspace, workspace.selection.mentions))


def _offer(workspace: Workspace, selected: tuple[MentionKey, ...]) -> None:
    sheet, mention = workspace.sheet, workspace.mention
    if sheet is None or mention is None or workspace.selection.mentions != selected:
        return
    if sheet.chain_size(mention.entity) == 1 and (likely := likely_chain(sheet, mention)):
        name = f"{sheet.number(likely.entity)} {quoted_name(sheet, likely.entity)}"
        key = workspace.bench.commands.key_of("link-likely")
        workspace.remark(tr("The same as “{name}”? Press {key} to link them.", name=name, key=key))


def _pick(workspace: Workspace) -> None:
    from edt_gui.dialogs.chain_picker import ChainPicker

    text = workspace.bench.text
    text.keep_caret_in_sight()
    ChainPicker(workspace).show_at(
        text.caret_rect().translated(text.mapTo(text.window(), text.rect().topLeft()))
    )


def _link_likely(workspace: Workspace) -> None:
    likely = likely_chain(workspace.open_sheet, workspace.current_mention)
    if likely is None:
        _pick(workspace)
    else:
        link(workspace, likely.entity)


def _unlink(workspace: Workspace) -> None:
    workspace.apply(edits.UnlinkMentions(workspace.open_sheet.id, workspace.selection.mentions))


def _hold(workspace: Workspace) -> None:
    """The first time keeps a mention in hand. The second ties it to the selected one, and goes back."""
    held, mention, text = workspace.held, workspace.mention, workspace.bench.text
    if held is None:
        text.bookmark = text.place
        workspace.hold(workspace.current_mention.key)
        return
    workspace.hold(None)
    workspace.select_mentions([held], reveal=False)
    text.move_to(text.bookmark)
    if mention is not None and mention.key != held:
        link(workspace, mention.entity or "")


def _entities(workspace: Workspace) -> list[str]:
    return list(dict.fromkeys(mention.entity or "" for mention in workspace.mentions))


def _select_chain(workspace: Workspace) -> None:
    current = workspace.current_mention.key
    keys = [m.key for entity in _entities(workspace) for m in workspace.open_sheet.chain(entity)]
    workspace.select_mentions([*(key for key in keys if key != current), current], reveal=False)
    workspace.remark(tr("{n} mention selected|{n} mentions selected", n=len(keys)))


def _merge(workspace: Workspace) -> None:
    entities = _entities(workspace)
    link(workspace, max(entities, key=workspace.open_sheet.chain_size), with_chains=True)


def _split(workspace: Workspace) -> None:
    """One mention takes those after it along."""
    document, keys = workspace.open_sheet.id, workspace.selection.mentions
    edit = edits.SplitEntityAt(document, keys[0]) if len(keys) == 1 else edits.SplitEntity(document, keys)
    if workspace.apply(edit):
        _report(workspace)


def _rename(workspace: Workspace) -> None:
    sheet, mention = workspace.open_sheet, workspace.current_mention

    def rename(name: str) -> None:
        # The engine may have given the chain another id while the name was typed.
        now = sheet.mention(mention.key) or mention
        workspace.apply(edits.DescribeEntity(sheet.id, now.entity or "", name=name))

    plain.ask_text(workspace.window, tr("Name of the entity:"), sheet.name(mention.entity or ""), rename)


def _retype(workspace: Workspace) -> None:
    mention = workspace.current_mention
    workspace.apply(edits.RetypeEntity(workspace.open_sheet.id, mention.entity or "", mention.type))


def _delete(workspace: Workspace) -> None:
    workspace.apply(edits.DeleteEntities(workspace.open_sheet.id, _entities(workspace)))


def _is_chained(workspace: Workspace) -> bool:
    sheet = workspace.sheet
    return sheet is not None and any(sheet.chain_size(m.entity) > 1 for m in workspace.mentions)


def _can_split(workspace: Workspace) -> bool:
    return len(workspace.selection.mentions) > 1 or _is_chained(workspace)


def _can_hold(workspace: Workspace) -> bool:
    return has_mention(workspace) or workspace.held is not None


def _action(
    id: str,
    title: str,
    run: Callable[[Workspace], object],
    enabled: Condition,
    group: str = "",
    hint: str = "",
) -> Action:
    listed = id in _IN_CONTEXT_MENU
    return Action(
        id, title, Menu.CHAIN, run, enabled, group=group, in_text=True, in_context_menu=listed, hint=hint
    )


_IN_CONTEXT_MENU = ("link", "unlink", "hold", "merge-chains", "split-chain", "rename-entity")

ACTIONS = [
    _action("link", later("Link to…"), _pick, has_mention, hint=later("link")),
    _action("link-likely", later("Link to the likely chain"), _link_likely, has_mention),
    _action("hold", later("Hold, or tie the held mention here"), _hold, _can_hold),
    _action("unlink", later("Unlink"), _unlink, _is_chained, hint=later("unlink")),
    _action("select-chain", later("Select the whole chain"), _select_chain, has_mention, "chain"),
    _action(
        "merge-chains",
        later("Merge chains"),
        _merge,
        lambda w: len(_entities(w)) > 1,
        "chain",
        later("merge"),
    ),
    _action("split-chain", later("Split off a chain"), _split, _can_split, "chain"),
    _action("rename-entity", later("Rename entity…"), _rename, has_mention, "chain"),
    _action("retype-chain", later("Give the whole chain this type"), _retype, _is_chained, "chain"),
    _action("delete-chain", later("Delete chain"), _delete, has_mention, "chain"),
    Action(
        "only-chain",
        later("Show only the selected chain"),
        Menu.CHAIN,
        lambda workspace: workspace.show_only_chain(not workspace.only_chain),
        has_document,
        lambda workspace: workspace.only_chain,
        group="look",
        in_text=True,
    ),
]
