"""A scheme while it is being edited. It remembers what became of each label, so that the data can follow."""

from dataclasses import replace
from typing import Literal

from edt_engine.document import Label, Scheme
from edt_engine.errors import InputError
from edt_engine.project.edits import ChangeScheme
from edt_engine.project.errors import EditError
from edt_engine.project.project import Project

Facet = Literal["type", "level"]
FACETS: tuple[Facet, ...] = ("type", "level")


def labels_of(scheme: Scheme, facet: Facet) -> tuple[Label, ...]:
    return scheme.types if facet == "type" else scheme.levels


def names_of(scheme: Scheme, facet: Facet) -> list[str]:
    return [label.name for label in labels_of(scheme, facet)]


def map_of(scheme: Scheme, facet: Facet) -> dict[str, str | None]:
    return dict(scheme.type_map if facet == "type" else scheme.level_map)


class SchemeDraft:
    def __init__(self, project: Project) -> None:
        self._project = project
        self.original = self.scheme = project.scheme
        # What the project's labels are called now. None: their mentions are deleted.
        self._fates: dict[Facet, dict[str, str | None]] = {facet: {} for facet in FACETS}

    def start_from(self, scheme: Scheme) -> None:
        """Take another scheme as a whole, and forget the renames made so far."""
        self.scheme = scheme
        self._fates = {facet: {} for facet in FACETS}

    def add(self, facet: Facet, name: str) -> None:
        name = self._free_name(facet, name)
        self.scheme = self.scheme.extended([name]) if facet == "type" else self.scheme.extended((), [name])

    def update(self, facet: Facet, name: str, label: Label) -> None:
        """Give the label called `name` these values, and so perhaps another name."""
        if label.name.strip() != name:
            label = replace(label, name=self._free_name(facet, label.name))
        labels = [label if old.name == name else old for old in labels_of(self.scheme, facet)]
        self._set(facet, labels, name, label.name.strip())

    def merge(self, facet: Facet, name: str, target: str | None) -> None:
        """Take a label out. Its mentions get the label `target`, or without one are deleted."""
        self._set(
            facet, [label for label in labels_of(self.scheme, facet) if label.name != name], name, target
        )

    def move(self, facet: Facet, name: str, step: int) -> None:
        labels = list(labels_of(self.scheme, facet))
        index = names_of(self.scheme, facet).index(name)
        labels.insert(max(index + step, 0), labels.pop(index))
        self.scheme = _with(self.scheme, facet, labels, map_of(self.scheme, facet))

    def set_map(self, facet: Facet, mapping: dict[str, str | None]) -> None:
        self.scheme = _with(self.scheme, facet, list(labels_of(self.scheme, facet)), mapping)

    def orphans(self, facet: Facet) -> list[str]:
        """Labels in use that the scheme has lost, as by loading another, with no word of their fate."""
        fates = self._settled(facet)
        names = names_of(self.scheme, facet)
        lost = [name for name in names_of(self.original, facet) if name not in names and name not in fates]
        return [name for name in lost if names and self.uses(facet, name)]

    def deleted(self, facet: Facet) -> list[str]:
        """Labels whose decided mentions the edit would delete."""
        dropped = [name for name, target in self._settled(facet).items() if target is None]
        return [name for name in dropped if names_of(self.scheme, facet) and self.uses(facet, name)]

    def uses(self, facet: Facet, name: str) -> int:
        """In how many annotation sets a person gave the project's label `name` to a mention."""
        return len(self._project.store.documents.sets_labelled(**{facet: name}))

    def edit(self) -> ChangeScheme:
        for facet in FACETS:
            names = names_of(self.scheme, facet)
            for name, target in self._fates[facet].items():
                if name in names and target in names and target != name:
                    raise EditError(
                        "“{label}” was renamed, and is also the name of another label. "
                        "Apply one change, then make the other.",
                        label=name,
                    )
        return ChangeScheme(self.scheme, self._settled("type"), self._settled("level"))

    def _settled(self, facet: Facet) -> dict[str, str | None]:
        names = names_of(self.scheme, facet)
        told = {name: to for name, to in self._fates[facet].items() if to is None or to in names}
        known = map_of(self.scheme, facet) | told
        return {name: known[name] for name in names_of(self.original, facet) if name in known.keys() - names}

    def _set(self, facet: Facet, labels: list[Label], name: str, successor: str | None) -> None:
        mapping = {key: successor if to == name else to for key, to in map_of(self.scheme, facet).items()}
        scheme = _with(self.scheme, facet, labels, mapping)
        try:
            self.scheme = Scheme.from_yaml(scheme.to_yaml())
        except InputError as error:
            raise EditError("This cannot be: {cause}", cause=error.cause) from None
        fates = self._fates[facet]
        if name in names_of(self.original, facet):
            fates.setdefault(name, name)
        fates.update({old: successor for old, now in fates.items() if now == name})

    def _free_name(self, facet: Facet, name: str) -> str:
        name = " ".join(name.split())
        if not name:
            raise EditError("A label needs a name.")
        if name in names_of(self.scheme, facet):
            raise EditError(
                "There is already a label “{label}”. To make the two one, merge them.", label=name
            )
        return name


def _with(scheme: Scheme, facet: Facet, labels: list[Label], mapping: dict[str, str | None]) -> Scheme:
    if facet == "type":
        return replace(scheme, types=tuple(labels), type_map=mapping)
    return replace(scheme, levels=tuple(labels), level_map=mapping)
