"""What a person can decide about entities across documents. Each decision is one step of undo."""

import secrets
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from edt_engine.document import EntityInfo
from edt_engine.progress import Progress
from edt_engine.project.across.chains import NOT_GLOBAL, Chain, refused_by
from edt_engine.project.across.grouping import Group
from edt_engine.project.edits import Batch, SheetEdit
from edt_engine.project.edits.pen import Pen
from edt_engine.project.errors import EditError
from edt_engine.project.watched import Watched
from edt_engine.store import Fact


@dataclass(frozen=True)
class Decision(Batch):
    def watched(self, progress: Progress) -> "Decision":
        return replace(self, edits=Watched(self.edits, progress))


class _Confirm(Decision):
    title = "Confirm across documents"


class _Unconfirm(Decision):
    title = "Unconfirm across documents"


class _Split(Decision):
    title = "Split across documents"


class _Merge(Decision):
    title = "Merge across documents"


class _Rename(Decision):
    title = "Name across documents"


TITLES = frozenset(kind.title for kind in (_Confirm, _Unconfirm, _Split, _Merge, _Rename))


def confirm(groups: Sequence[Group]) -> Decision:
    """Each group becomes an entity with all its chains."""
    steps = [
        step for group in groups for step in _giving(group.chains, group.id or _new_id(), group.given_name)
    ]
    return _Confirm(steps, _detail(groups))


def unconfirm(group: Group, chains: Iterable[Chain]) -> Decision:
    """The chains lose the entity's id and name, and are open to suggestions again."""
    return _Unconfirm(
        [_Identify(c.document, c, None, _own_name(c, group)) for c in chains if c.global_id], group.name
    )


def split(group: Group, chains: Collection[Chain]) -> Decision:
    """Make some of a group's chains another entity. If they are all of them, each becomes one of its own."""
    leaving = set(chains)
    rest = [chain for chain in group.chains if chain not in leaving]
    id = _new_id()
    steps = [
        _Identify(chain.document, chain, id if rest else _new_id(), _own_name(chain, group))
        for chain in group.chains
        if chain in leaving
    ]
    # The rest stays a suggestion, which would come back to the new entity by its name.
    steps += [_Identify(c.document, c, None, c.given_name, frozenset([id])) for c in rest if not c.global_id]
    return _Split(steps if leaving else [], group.name)


def merge(groups: Sequence[Group], everything: Iterable[Group]) -> Decision:
    """All their chains become one entity, under the id of the largest that has one."""
    ranked = sorted(groups, key=lambda group: (not group.id, -len(group.chains)))
    id = ranked[0].id or _new_id()
    name = next((group.given_name for group in ranked if group.given_name), None)
    steps = [step for group in ranked for step in _giving(group.chains, id, name)]
    gone = {group.id for group in groups} - {id}
    others = (chain for group in everything if group not in groups for chain in group.chains)
    steps += [
        _Identify(c.document, c, c.global_id, c.given_name, frozenset([id]))
        for c in others
        if c.refused & gone
    ]
    return _Merge(steps, _detail(groups))


def rename(group: Group, name: str) -> Decision:
    """Names its confirmed chains. A group that has none is confirmed by this."""
    id, given = group.id or _new_id(), " ".join(name.split()) or None
    chains = [chain for chain in group.chains if chain.global_id == group.id]
    return _Rename([_Identify(chain.document, chain, id, given) for chain in chains], given or group.name)


def _giving(chains: Iterable[Chain], id: str, name: str | None) -> list["_Identify"]:
    return [
        _Identify(chain.document, chain, id, name or chain.given_name)
        for chain in chains
        if chain.global_id != id or name not in (None, chain.given_name)
    ]


def _own_name(chain: Chain, group: Group) -> str | None:
    return None if chain.global_id and chain.given_name == group.given_name else chain.given_name


def _new_id() -> str:
    """Random, so that copies of a project can be merged, and with a letter, for spreadsheets."""
    return f"g{secrets.token_hex(5)}"


def _detail(groups: Sequence[Group]) -> str:
    return ", ".join(group.name for group in groups[:3]) + ("…" if len(groups) > 3 else "")


@dataclass(frozen=True)
class _Identify(SheetEdit):
    """It finds the chain by its name, since the engine may have renumbered the chains after the scan."""

    title = "Edit entity"
    chain: Chain
    global_id: str | None
    name: str | None
    refusing: frozenset[str] = frozenset()

    def make(self, pen: Pen) -> None:
        sheet, hit = pen.sheet, self.chain.hit
        mention = sheet.mention((hit.start, hit.end, self.chain.stack))
        info = (mention and sheet.info(mention.entity or "")) or EntityInfo()
        if (
            not mention
            or sheet.text_of(mention) != hit.words
            or info.global_id not in (self.chain.global_id, self.global_id)
        ):
            raise EditError(
                "“{document}” has changed since this list was made. Try again.", document=self.document
            )
        pen.at(*mention.span)
        extra = {key: value for key, value in info.extra.items() if key != NOT_GLOBAL}
        # Two ids are apart as it is.
        if not self.global_id and (refused := refused_by(info) | self.refusing):
            extra[NOT_GLOBAL] = sorted(refused)
        name = info.name if self.name == self.chain.given_name else self.name
        info = replace(info, name=name, global_id=self.global_id, extra=extra)
        # Pinned to the name, the id stays with it if the engine chains the other mentions anew.
        pen.put(
            Fact.ENTITY,
            pen.anchor(mention.entity or "", mention.start),
            None if info == EntityInfo() else info,
        )
