"""Edits of the project's labels."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from edt_engine.document import Scheme
from edt_engine.project.draft import Draft
from edt_engine.project.edits.edit import Edit
from edt_engine.project.edits.pen import Pen
from edt_engine.project.errors import EditError
from edt_engine.project.models import ModelShelf
from edt_engine.store import Change, Fact, SetKind, SetRow

Renames = Mapping[str, str | None]


@dataclass(frozen=True)
class ChangeScheme(Edit):
    """Give the project another scheme.

    `types` and `levels` say what becomes of labels that it lacks: a new name, another label to merge into,
    or None to delete the mentions. The annotations of everyone follow, and so do the rules.
    """

    title = "Change scheme"
    scheme: Scheme
    types: Renames = field(default_factory=dict)
    levels: Renames = field(default_factory=dict)

    def plan(self, draft: Draft) -> None:
        old, new = draft.settings.scheme, self.scheme
        types = _fates(old.type_names, new.type_names, {**new.type_map, **self.types})
        levels = _fates(old.level_names, new.level_names, {**new.level_map, **self.levels})
        draft.detail = ", ".join(f"{name} → {to or '∅'}" for name, to in [*types.items(), *levels.items()])
        documents = draft.store.documents
        affected: set[int] = set()
        for kind, fates, told in (("type", types, self.types), ("level", levels, self.levels)):
            for name, target in fates.items():
                users = documents.sets_labelled(**{kind: name})
                unlabelled = not (new.types if kind == "type" else new.levels)
                if users and target is None and name not in told and not unlabelled:
                    raise EditError("“{label}” is in use. Say which label takes its place.", label=name)
                affected |= users
        for owner in documents.all_sets():
            if owner.id in affected:
                self._relabel(Pen(draft, draft.sheet_of(owner.id)), types, levels)
            _relabel_coverage(draft, owner, types, levels)

        # Suggestions, imported systems and the base keep their labels, and are read through these maps.
        type_map = _carried(new.type_map, types, new.type_names)
        level_map = _carried(new.level_map, levels, new.level_names)
        text = replace(new, type_map=type_map, level_map=level_map).to_yaml()
        Scheme.from_yaml(text)
        draft.put_setting("scheme_yaml", text)
        if draft.settings.model is not None and (any(types.values()) or any(levels.values())):
            kept = ({name: to for name, to in fates.items() if to} for fates in (types, levels))
            draft.put_setting("model", ModelShelf(draft.shelf).store_relabelled(*kept))

    def _relabel(self, pen: Pen, types: Renames, levels: Renames) -> None:
        dropped = []
        for mention in list(pen.decisions.mentions.values()):
            type = types.get(mention.type or "", mention.type)
            level = levels.get(mention.level or "", mention.level)
            if (mention.type and not type and self.scheme.types) or (
                mention.level and not level and self.scheme.levels
            ):
                dropped.append(pen.mention(mention.key))
            else:
                pen.put(Fact.MENTION, mention.key, replace(mention, type=type, level=level))
        pen.reject(dropped)


def _fates(old: tuple[str, ...], new: tuple[str, ...], told: Renames) -> dict[str, str | None]:
    fates = {name: told.get(name) for name in old if name not in new}
    for target in fates.values():
        if target is not None and target not in new:
            raise EditError("The scheme has no label “{label}”.", label=target)
    return fates


def _carried(mapping: Renames, fates: Renames, own: tuple[str, ...]) -> dict[str, str | None]:
    if not own:
        return {}
    carried = {name: fates.get(target or "", target) for name, target in mapping.items()} | dict(fates)
    return {name: target for name, target in carried.items() if name not in own}


def _relabel_coverage(draft: Draft, owner: SetRow, types: Renames, levels: Renames) -> None:
    if owner.kind != SetKind.SYSTEM:
        coverage = [
            sorted(set(filter(None, (fates.get(name, name) for name in names))))
            for names, fates in zip(owner.coverage, (types, levels), strict=True)
        ]
        draft.record(Change(Fact.SET, owner.id, "coverage", owner.coverage, coverage))
