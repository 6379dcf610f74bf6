"""How the selected mention came to be: what each stage of the engine did, or that a person decided it."""

from html import escape

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTextBrowser

from edt_engine.document import Mention, Step
from edt_engine.project import SYSTEM, Sheet
from edt_gui import plain
from edt_gui.actions.chains import quoted_name
from edt_gui.textview.labels import described
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

_SETTLE_MS = 40  # the text is painted first


class WhyPanel(QTextBrowser):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setAccessibleName(tr("Why"))
        self.setProperty("flat", True)
        self.setPlaceholderText(tr("Select a mention to see why it is there."))
        self.document().setDocumentMargin(10)
        self._timer = QTimer(self, interval=_SETTLE_MS, singleShot=True)
        self._timer.timeout.connect(self._explain)
        workspace.selection_changed.connect(self._outdate)
        workspace.changed.connect(self._outdate)

    def showEvent(self, event: QShowEvent) -> None:
        self._explain()

    def _outdate(self) -> None:
        if self.isVisible():
            self._timer.start()

    def _explain(self) -> None:
        sheet, mention = self._workspace.sheet, self._workspace.mention
        if sheet is None or mention is None:
            self.clear()
            return
        lines = "".join(f"<div>{escape(line)}</div>" for line in _reasons(sheet, mention))
        self.setHtml(f'<p style="margin-bottom: 4px"><b>{escape(_headline(sheet, mention))}</b></p>{lines}')


def _headline(sheet: Sheet, mention: Mention) -> str:
    facts = [described(sheet.scheme, mention)]
    if sheet.chain_size(mention.entity) > 1:
        facts.append(tr("in the chain of “{name}”", name=quoted_name(sheet, mention.entity)))
    words = plain.isolated(plain.one_line(sheet.text_of(mention), 60)) or "∅"
    return tr("“{words}”: {facts}", words=words, facts=tr(", ").join(filter(None, facts)) or tr("a mention"))


def _reasons(sheet: Sheet, mention: Mention) -> list[str]:
    if not mention.suggested:
        open_link = sheet.chain_size(mention.entity) > 1 and not sheet.link_decided(mention.key)
        lines = [
            tr("You decided this mention. Its link is only suggested.")
            if open_link
            else tr("You decided this.")
        ]
    elif sheet.source.startswith(SYSTEM):
        lines = [tr("Suggestions by “{name}”", name=sheet.source.removeprefix(SYSTEM))]
    else:
        lines = [f"{number}.  {_step(step)}" for number, step in enumerate(mention.trace, 1)]
    return [*lines, tr("Comment: {comment}", comment=mention.comment)] if mention.comment else lines


def _step(step: Step) -> str:
    confidence = "" if step.confidence is None else f"  ({step.confidence:.2f})"
    return f"{tr(step.stage)}: {tr(step.action)}{confidence}"
