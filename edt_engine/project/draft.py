"""Gathers the changes of one edit, and can take them back until they are stored."""

from collections.abc import Iterable
from typing import Any

from edt_engine.document import MentionKey
from edt_engine.project.errors import StaleError
from edt_engine.project.settings import Settings
from edt_engine.project.sheet import Sheet
from edt_engine.project.shelf import Shelf
from edt_engine.project.tally import Tally, count_edit
from edt_engine.store import Change, DocumentRow, Fact, Output, SetRow


class Draft:
    """A sheet's decisions change at once. What it shows stays as it was until `show` is called."""

    def __init__(self, shelf: Shelf, annotator: str, revision: int, stale: Iterable[Sheet] = ()) -> None:
        self.shelf = shelf
        self.store = shelf.store
        self.annotator = annotator
        self.revision = revision
        self.sheets: dict[int, Sheet] = {}
        self.entities: dict[int, set[str]] = {}  # by set, those that look different

        # What the history says of the edit, and where it happened.
        self.detail = ""
        self.document_id: int | None = None
        self.position: int | None = None
        self.mention: MentionKey | None = None
        self.tally: Tally = {}

        self.versions: dict[int, dict[str, int]] = {}  # of sets that a copy of the project has alike

        self._stale = {sheet.owner.id for sheet in stale}
        self._changes: dict[tuple[Fact, int, Any], Change] = {}
        self._put: set[tuple[Fact, int, Any]] = set()
        self._taken: dict[int, list[Change]] = {}
        self._unshown: dict[int, list[Change]] = {}

    @property
    def settings(self) -> Settings:
        return self.shelf.settings

    @property
    def changes(self) -> list[Change]:
        """Each fact once, from its first value to its last."""
        return [change for change in self._changes.values() if change.old != change.new]

    def sheet(self, document: str) -> Sheet:
        """The annotator's sheet of a document."""
        return self.sheet_of(self.shelf.own_set(self.shelf.document_id(document), self.annotator).id)

    def sheet_of(self, set_id: int) -> Sheet:
        if set_id in self._stale:
            raise StaleError
        if set_id not in self.sheets:
            self.sheets[set_id] = self.shelf.sheet(set_id)
        return self.sheets[set_id]

    def put(self, sheet: Sheet, fact: Fact, key: Any, value: Any) -> None:
        """Set a decision, or a field of the sheet's set. None takes a decision away."""
        old = getattr(sheet.owner, key) if fact is Fact.SET else sheet.decisions.of(fact).get(key)
        if old != value:
            change = Change(fact, sheet.owner.id, key, old, value)
            self.record(change)
            sheet.take([change])
            self._put.add(change[:3])
            self._taken.setdefault(change.owner, []).append(change)
            self._unshown.setdefault(change.owner, []).append(change)

    def put_setting(self, key: str, value: Any) -> None:
        self.record(Change(Fact.SETTING, 0, key, getattr(self.settings, key), value))

    def add_document(self, row: DocumentRow) -> None:
        """It comes as a removed document that the edit brings back, so that undoing only has to hide it."""
        row.removed = True
        self.store.documents.add(row)
        self.record(Change(Fact.DOCUMENT, row.id, "removed", True, False))

    def add_system(self, row: SetRow, output: Output) -> None:
        row.removed = True
        self.store.documents.add_set(row)
        self.store.outputs.put(row.id, output, self.revision)
        self.record(Change(Fact.SET, row.id, "removed", True, False))

    def record(self, change: Change) -> None:
        """Note a change without making it in a sheet. Sheets that it concerns are loaded again afterwards."""
        earlier = self._changes.get(change[:3])
        self._changes[change[:3]] = change if earlier is None else change._replace(old=earlier.old)

    def is_taken(self, change: Change) -> bool:
        """Whether the sheet that the change concerns has it already."""
        return change[:3] in self._put

    def count(self, sheet: Sheet) -> None:
        """Put what the sheet does not show yet into the tally."""
        count_edit(self.tally, sheet, self._unshown.get(sheet.owner.id, ()))

    def show(self) -> None:
        for set_id, changes in self._unshown.items():
            self.entities.setdefault(set_id, set()).update(self.sheets[set_id].show(changes))
        self._unshown.clear()

    def take_back(self) -> None:
        self.show()
        for set_id, changes in self._taken.items():
            inverse = [change.inverse() for change in reversed(changes)]
            self.sheets[set_id].take(inverse)
            self.sheets[set_id].show(inverse)
