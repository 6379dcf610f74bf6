"""A row for each foreign label, with a choice of what it becomes."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QScrollArea, QWidget

from edt_engine.document import Scheme
from edt_engine.project.scheme_draft import FACETS, Facet, names_of
from edt_gui import plain
from edt_gui.controls import Choice
from edt_gui.translation import tr

Maps = Mapping[Facet, Mapping[str, str | None]]
# A file with more labels than this was read wrongly, and a control for each would freeze the window.
_MOST_ROWS = 300


class LabelMaps(QScrollArea):
    """A label that maps to itself is left alone, and one that maps to None is dropped with its mentions."""

    changed = Signal()

    def __init__(self, left_alone: str) -> None:
        """`left_alone` is the wording of the choice that maps a label to itself."""
        super().__init__()
        self._left_alone = left_alone
        self._given: Maps = {}
        self.choices: dict[tuple[Facet, str], Choice] = {}
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)

    def show_maps(
        self, scheme: Scheme, maps: Maps, counts: Mapping[Facet, Mapping[str, int]] | None = None
    ) -> None:
        page = QWidget()
        form = QFormLayout(page)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        self._given, self.choices = maps, {}
        for facet in FACETS:
            targets = [(f"→ {name}", name) for name in names_of(scheme, facet)]
            for name, target in list(maps[facet].items())[:_MOST_ROWS]:
                title = tr("Type {name}", name=name) if facet == "type" else tr("Level {name}", name=name)
                options = [(self._left_alone, name), *targets, (tr("Drop its mentions"), None)]
                choice = self.choices[facet, name] = Choice(title, options)
                choice.choose(target)
                choice.activated.connect(self.changed)
                count = f"  ×{counts[facet][name]:,}" if counts else ""
                form.addRow(plain.label(plain.one_line(title, 40) + count), choice)
        self.setWidget(page)

    def overruled(self, facet: Facet) -> dict[str, str | None]:
        """The choices that differ from what was shown."""
        chosen = {name: choice.value for (kind, name), choice in self.choices.items() if kind == facet}
        return {name: to for name, to in chosen.items() if to != self._given[facet][name]}
