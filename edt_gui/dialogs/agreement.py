"""Shows how far annotators agree."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from edt_engine.scoring.agreement import Agreement, Measures
from edt_gui import plain
from edt_gui.controls import Choice, row
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.translation import tr

Line = tuple[str, Measures]


def _figure(value: float | None, digits: int) -> str:
    return "" if value is None else f"{value:.{digits}f}"


class AgreementDialog(QDialog):
    def __init__(self, parent: QWidget, agreement: Agreement) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Agreement"))
        pairs = [(" – ".join(pair), figures) for pair, figures in agreement.pairs.items()]
        everyone = [] if len(pairs) == 1 else [(tr("All annotators"), agreement.overall)]
        self.pair = Choice(tr("Annotators"), everyone + pairs)
        columns: list[Column[Line]] = [
            Column("", lambda line: line[0]),
            Column("F", lambda line: _figure(line[1].f, 1), 9),
            Column("κ", lambda line: _figure(line[1].kappa, 2), 9),
            Column("α", lambda line: _figure(line[1].alpha, 2), 9),
            Column("CoNLL", lambda line: _figure(line[1].conll, 1), 9),
        ]
        self.table = RowTable(tr("Agreement"), RowModel(columns))
        self._basis = plain.label("", "muted", wrap=True)
        close = QDialogButtonBox()
        close.addButton(tr("Close"), QDialogButtonBox.ButtonRole.RejectRole)
        close.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(row(self.pair, None))
        for widget in (self.table, self._basis, close):
            layout.addWidget(widget)
        self.pair.activated.connect(self._show)
        self._show()
        self.resize(560, 520)

    def _show(self) -> None:
        figures = self.pair.value
        lines = [(tr("Words"), figures.words)]
        for title, layer in ((tr("Mentions"), "mentions"), (tr("Chains"), "chains")):
            lines.append((title, getattr(figures, layer)))
            lines += [
                (f"{title} · {type}", getattr(of_type, layer)) for type, of_type in figures.by_type.items()
            ]
        self.table.rows.reset([(title, measures) for title, measures in lines if measures is not None])
        self._basis.setText(
            tr(
                "Cohen's κ and Krippendorff's α. Only text that both reviewed counts. Documents: {n}.",
                n=figures.documents,
            )
        )
