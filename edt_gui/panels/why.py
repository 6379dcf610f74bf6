"""How the selected mention, or the word at the caret, came to be as it is."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import TYPE_CHECKING, NamedTuple, cast

from PySide6.QtCore import QEvent, QTimer, QUrl
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QTextBrowser

from edt_engine.document import Layer, Mention, Span, trim
from edt_engine.errors import EdtError
from edt_engine.pipeline.rulebook import STRING_RULES
from edt_engine.progress import Progress
from edt_engine.project import SYSTEM, Project, Sheet, edits
from edt_engine.project.reasons import Deed, Excerpt, Inquiry, Reason, traced
from edt_engine.project.rule_list import RuleRow
from edt_engine.project.settings import uses_engine
from edt_gui import plain
from edt_gui.rule_words import quoted, record, tag_in_full
from edt_gui.tasks import LatestTask, in_project
from edt_gui.textview.labels import described, quoted_name
from edt_gui.theme import theme_of
from edt_gui.translation import catalogue, error_text, language, later, tr
from edt_gui.workspace import Workspace

if TYPE_CHECKING:
    from edt_gui.panels.rules import RulesPanel

_SETTLE_MS = 40  # the text is painted first
_REST_MS = 350  # the model is run only for a selection that stays
_LONGEST = 200  # characters of a selection that can be asked about

_DEEDS = {
    Deed.MARKED: later("{tag}"),
    Deed.WITHDREW: later("no mention"),
    Deed.WEIGHED: later("might be {tag}, but that is too unlikely to suggest"),
    Deed.LINKED: later("linked to “{words}”"),
    Deed.UNLINKED: later("unlinked from “{words}”"),
    Deed.KEPT_APART: later("starts a chain; the likeliest link, to “{words}”, is too weak"),
    Deed.BRIDGED: later("joins the chain through a later mention, “{words}”"),
    Deed.CUT: later("cut at “{words}”"),
    Deed.JOINED: later("joined at “{words}”"),
    Deed.TAGGED: later("tagged {tag}"),
}


class _Question(NamedTuple):
    run: tuple[object, ...]  # an inquiry answers while this stays the same
    span: Span
    mention: Mention | None


class WhyPanel(QTextBrowser):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._question: _Question | None = None
        self._reasons: list[Reason] | None = None  # once the model has answered
        self._inquiry: tuple[tuple[object, ...], Inquiry] | None = None
        self._task = LatestTask(self)
        self._links: list[Callable[[], object]] = []
        self.setAccessibleName(tr("Why"))
        self.setProperty("flat", True)
        self.setPlaceholderText(tr("Select a mention or a word to see why it is marked, or why not."))
        self.setOpenLinks(False)
        self.document().setDocumentMargin(8)
        self._settle = QTimer(self, interval=_SETTLE_MS, singleShot=True)
        self._settle.timeout.connect(self._follow)
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._ask)
        self.anchorClicked.connect(self._open_link)
        workspace.selection_changed.connect(self._outdate)
        workspace.changed.connect(self._outdate)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        self._drop_question()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._outdate()

    def _outdate(self) -> None:
        if self.isVisible():
            self._settle.start()

    def _drop_question(self) -> None:
        self._rest.stop()
        self._task.cancel()
        self._question = self._reasons = None

    def _follow(self) -> None:
        sheet, mention, span = self._workspace.sheet, self._workspace.mention, self._span()
        if sheet is None or span is None:
            self._drop_question()
            self.clear()
            return
        run = (sheet.id, sheet.text, sheet.output_revision, self._workspace.project.models.stamp)
        question = _Question(run, span, mention or sheet.mention_on(*span))
        if question != self._question:
            self._drop_question()
            self._question = question
            # Someone who is deciding mentions should not have the model run after every key.
            if uses_engine(sheet.source) and (not question.mention or question.mention.suggested):
                self._rest.start(0 if self._known(question) else _REST_MS)
        self._write()

    def _span(self) -> Span | None:
        sheet, mention, selection = self._workspace.sheet, self._workspace.mention, self._workspace.selection
        if sheet is None or mention is not None:
            return mention.span if mention else None
        if selection.has_text:
            start, end = trim(sheet.text, *selection.span)
            return (start, end) if 0 < end - start <= _LONGEST else None
        # A document that was just opened has its caret at the start, where nobody put it.
        if not (caret := selection.caret):
            return None
        if around := [m for m in sheet.mentions_touching(caret, caret) if m.start <= caret < m.end]:
            return around[-1].span
        word = sheet.word_at(caret)
        return (word.start, word.end) if word and any(map(str.isalnum, sheet.text_of(word))) else None

    def _known(self, question: _Question) -> Inquiry | None:
        run, inquiry = self._inquiry or ((), None)
        return inquiry if inquiry and run == question.run and inquiry.covers(question.span) else None

    def _ask(self) -> None:
        question, sheet, locale = self._question, self._workspace.sheet, language()
        if question is None or sheet is None or self._task.busy:
            return
        if self._workspace.engine.arrivals.under_way and not self._known(question):
            self._rest.start(_REST_MS)  # two threads at once would slow the keys
            return
        # Taken from the open sheet, since loading a long one again would take longer than the model does.
        source = self._known(question) or Excerpt.around(self._workspace.project, sheet, question.span[0])
        text = sheet.text

        def work(project: Project, progress: Progress) -> tuple[Inquiry, list[Reason]]:
            inquiry = source if isinstance(source, Inquiry) else Inquiry(project, source, locale, progress)
            return inquiry, inquiry.reasons(project, question.span, question.mention, text)

        self._task.run(in_project(self._workspace.project, work), self._answer, failed=self._fail)

    def _answer(self, answer: tuple[Inquiry, list[Reason]]) -> None:
        if self._question is not None:
            self._inquiry, self._reasons = (self._question.run, answer[0]), answer[1]
            self._write()

    def _fail(self, error: EdtError) -> None:
        self.append(self._tinted(escape(error_text(error)), theme_of(self).bad))

    def _write(self) -> None:
        sheet, question = self._workspace.sheet, self._question
        if sheet is None or question is None:
            return
        _, span, mention = question
        self._links = []
        lines = [escape(line) for line in _decisions(self._workspace.project, sheet, span, mention)]
        reasons = self._reasons
        if reasons is None and mention and mention.suggested:
            reasons = traced(mention)
        elif reasons is None and mention and uses_engine(sheet.source):
            lines[0] += "&emsp;" + self._link(tr("What would the engine say?"), self._ask)
        elif reasons == [] and not (mention and mention.suggested):
            lines.append(escape(tr("No model or rule saw a sign of a mention here.")))
        lines += (f"{n}.&ensp;{self._line(sheet, reason)}" for n, reason in enumerate(reasons or (), 1))
        body = "".join(f'<p dir="ltr" style="margin: 2px 0">{line}</p>' for line in lines)
        headline = escape(_headline(sheet, span, mention))
        self.setHtml(f'<p dir="ltr" style="margin-bottom: 4px"><b>{headline}</b></p>{body}')

    def _line(self, sheet: Sheet, reason: Reason) -> str:
        theme, rule = theme_of(self), reason.rule
        told = tr("{source}: {deed}", source=_source(reason), deed=_deed(sheet, reason))
        notes = [] if reason.confidence is None else [f"{reason.confidence:.2f}"]
        if rule:
            notes = [] if rule.line.rule.is_written else [*notes, record(rule)]
        line = escape(told) + (f" ({escape(tr('; ').join(notes))})" if notes else "")
        if reason.inherited is not None and (evidence := _evidence(reason)):
            line += self._tinted(escape(f" – {evidence}"), theme.muted)
        links = [
            self._link(
                tr("Decided in “{name}”", name=quoted(hit.document)),
                partial(self._workspace.go_to, hit.document, hit.span),
            )
            for hit in {hit.document: hit for hit in reason.taught_by}.values()
        ]
        if rule:
            links.append(self._link(tr("Show cases"), partial(self._show_cases, rule)))
            links.append(self._link(tr("Switch off"), partial(self._switch_off, rule)))
        return (self._tinted(line, theme.muted) if reason.overruled else line) + " " + " · ".join(links)

    @staticmethod
    def _tinted(html: str, colour: str) -> str:
        return f'<span style="color: {colour}">{html}</span>'

    def _link(self, text: str, follow: Callable[[], object]) -> str:
        self._links.append(follow)
        style = f"color: {theme_of(self).accent}; text-decoration: none; white-space: nowrap"
        return f'<a href="do:{len(self._links) - 1}" style="{style}">{escape(text)}</a>'

    def _open_link(self, url: QUrl) -> None:
        self._links[int(url.path())]()

    def _show_cases(self, rule: RuleRow) -> None:
        cast("RulesPanel", self._workspace.show_panel("rules")).show_cases(rule.line)

    def _switch_off(self, rule: RuleRow) -> None:
        if self._workspace.apply(edits.SwitchOffRule(rule.line)):
            self._workspace.say(tr("Switched off: {rule}", rule=plain.one_line(rule.text)))
        self._workspace.focus_text()


def _headline(sheet: Sheet, span: Span, mention: Mention | None) -> str:
    words = quoted(sheet.text[slice(*span)])
    if mention is None:
        return tr("“{words}”: {facts}", words=words, facts=tr("not marked"))
    facts = [described(sheet.scheme, mention)]
    if sheet.chain_size(mention.entity) > 1:
        facts.append(tr("in the chain of “{name}”", name=quoted_name(sheet, mention.entity)))
    return tr("“{words}”: {facts}", words=words, facts=tr(", ").join(filter(None, facts)) or tr("a mention"))


def _decisions(project: Project, sheet: Sheet, span: Span, mention: Mention | None) -> list[str]:
    """What has the last word over the engine."""
    lines = []
    if mention and not mention.suggested:
        open_link = sheet.chain_size(mention.entity) > 1 and not sheet.link_decided(mention.key)
        lines.append(
            tr("You decided this mention. Its link is only suggested.")
            if open_link
            else tr("You decided this.")
        )
    elif not mention and span in sheet.decisions.rejections:
        lines.append(tr("You rejected this mention."))
    elif not mention and sheet.decisions.reviewed(Layer.MENTIONS).covers(*span):
        lines.append(tr("You accepted this sentence without it."))
    elif sheet.source.startswith(SYSTEM):
        lines.append(tr("Suggestions by “{name}”", name=sheet.source.removeprefix(SYSTEM)))
    elif not uses_engine(sheet.source) or not project.settings.suggestions:
        lines.append(tr("The engine's suggestions are switched off here."))
    elif mention and sheet.link_decided(mention.key):
        lines.append(tr("You decided its link."))
    elif mention and sheet.decisions.refusals.get(mention.key):
        lines.append(tr("You refused a link of this mention."))
    return (
        [*lines, tr("Comment: {comment}", comment=mention.comment)] if mention and mention.comment else lines
    )


def _source(reason: Reason) -> str:
    rule = reason.rule
    if rule is None:
        if reason.inherited is None:
            return tr("Model")
        return tr("Starter model") if reason.inherited else tr("Model trained on your reviewed text")
    if rule.inherited:
        return tr("Rule {number} of the starter", number=rule.number) if rule.number else tr("Starter model")
    if rule.line.rule.is_written:
        return (
            tr("Rule {number}, written by you", number=rule.number) if rule.number else tr("Written by you")
        )
    if rule.line.stage == STRING_RULES:
        return tr("Remembered from your decisions")
    return tr("Rule {number}, from your corrections", number=rule.number)


def _deed(sheet: Sheet, reason: Reason) -> str:
    if reason.inherited is None:
        return _evidence(reason) or tr("a mention")
    is_label = reason.tag and reason.deed is not Deed.TAGGED
    tag = tag_in_full(sheet.scheme, reason.tag) if is_label else reason.tag
    wording = _DEEDS[reason.deed]
    deed = tr(wording, tag=tag, words=quoted(reason.words))
    if reason.words and "{words}" not in wording:
        deed = tr("“{words}”: {facts}", words=quoted(reason.words), facts=deed)
    rule = reason.rule.text if reason.rule else reason.given_rule
    return f"{rule} → {deed}" if rule and "{words}" in wording else rule or deed


def _evidence(reason: Reason) -> str:
    """Some stages name their features, which have no translation."""
    return tr(reason.evidence) if language() == "en" or reason.evidence in catalogue(language()) else ""
