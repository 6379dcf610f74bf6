"""Why a spot is as it is: what each stage and rule did there, in order, and what taught it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from edt_engine.document import Document, Mention, Review, Span, Step
from edt_engine.languages import get_language
from edt_engine.pipeline.hesitations import link_chance
from edt_engine.pipeline.replay import Change, Kind, Replay, Spot, Turn
from edt_engine.pipeline.rulebook import STRING_RULES, Line
from edt_engine.pipeline.steering import layers, rule_ids
from edt_engine.progress import Progress, silent
from edt_engine.project import guard
from edt_engine.project.history import document_of
from edt_engine.project.lessons import same_language
from edt_engine.project.project import Project
from edt_engine.project.rule_list import RuleRow, Wordings, list_rules
from edt_engine.project.search import Hit
from edt_engine.project.sheet import Sheet
from edt_engine.stages import Link, Phase, Wording
from edt_engine.stages.chains.builder import Chains
from edt_engine.stages.draft import LINK_THRESHOLD, NEAR_MISSES
from edt_engine.stages.labels import NO_MENTION, tag_of
from edt_engine.stages.mentions.memory import Entry
from edt_engine.stages.mentions.string_rules import as_rule
from edt_engine.stages.rule_stage import YES

_WHOLE = 20_000  # characters. Of a longer document, only the stretch around the spot is annotated again.
_AROUND = 4_000
_RECENT_EDITS = 5_000
_TEACHERS = 3


class Deed(Enum):
    MARKED = auto()
    WITHDREW = auto()
    WEIGHED = auto()  # a mention, and found it too unlikely
    LINKED = auto()
    UNLINKED = auto()
    KEPT_APART = auto()  # from its likeliest antecedent
    BRIDGED = auto()  # into an earlier chain, by the link of a later mention
    CUT = auto()
    JOINED = auto()
    TAGGED = auto()  # with a POS


@dataclass(frozen=True)
class Reason:
    deed: Deed
    inherited: bool | None  # whether the base model did it; None where that is not known
    tag: str = ""
    words: str = ""  # of the antecedent, or of the mention if they are not those asked about
    confidence: float | None = None
    evidence: str = ""  # a statistical stage's own account, in English
    rule: RuleRow | None = None
    given_rule: str = ""  # in words, if it belongs to a stage whose rules cannot be steered
    taught_by: Sequence[Hit] = ()  # the decisions behind a remembered string
    overruled: bool = False  # by a later stage


def traced(mention: Mention) -> list[Reason]:
    """What a suggestion's stored trace tells at once, without the model."""
    return [
        Reason(Deed.MARKED, None, confidence=step.confidence, evidence=step.action) for step in mention.trace
    ]


class Excerpt(NamedTuple):
    """What the model is to read again, and the stretch of it that may be asked about."""

    document: Document
    stretch: Span

    @classmethod
    def around(cls, project: Project, sheet: Sheet, at: int) -> "Excerpt":
        """The offsets stay: only sentences far from the spot, and what was decided in them, are left out."""
        size = len(sheet.text)
        near = [span for span in sheet.sentences if at - _AROUND < span[1] and span[0] < at + _AROUND]
        if size <= _WHOLE or not near:
            return cls(project.shelf.for_engine(sheet), (0, size))
        start, end = near[0][0], near[-1][1]
        document = guard.without(project.shelf.for_engine(sheet, (start, end)), [(0, start), (end, size)])
        review = document.review or Review()
        review = replace(
            review,
            boundaries={offset: cut for offset, cut in review.boundaries.items() if start <= offset <= end},
            pos={span: tag for span, tag in review.pos.items() if start <= span[0] and span[1] <= end},
        )
        # A spot near the start of the stretch would lack its antecedents.
        return cls(replace(document, sentences=near, review=review), (max(at - _AROUND // 2, 0), end))


class Inquiry:
    """One run of the model over a document, which answers for any spot that it `covers`.

    It holds no connection, so it can go from one thread to the next.
    """

    def __init__(
        self, project: Project, excerpt: Excerpt, locale: str = "en", progress: Progress = silent
    ) -> None:
        document, self.stretch = excerpt
        self._locale = locale
        self._language = get_language(document.language or project.language)
        model, base = project.learner.model_for(self._language.code), project.models.base()
        self._replay = model and Replay(model, document, project.scheme, partial(progress, 0.5, "Annotating"))
        own = same_language(self._language.code, project.language)
        self._bases = len(layers(base.cascade)) if base and own else int(not own)
        self._rules = {row.id: row for row in list_rules(project, locale)} if own else {}

    def covers(self, span: Span) -> bool:
        return self.stretch[0] <= span[0] and span[1] <= self.stretch[1]

    def reasons(self, project: Project, span: Span, shown: Mention | None, text: str) -> list[Reason]:
        """`shown` is the mention that the annotator sees on the span of this text, if any."""
        story = _Story(self._replay, span, self._rules, self._bases, self._locale) if self._replay else None
        words, mentions = (list(story.of_words()), story.of_mention()) if story else ([], [])
        links = story.of_links() if story and shown else []
        found = story.tag if story else NO_MENTION
        tag = tag_of(shown.type, shown.level) if shown else NO_MENTION
        if found != tag and (shown is None or shown.suggested):
            string = self._language.normalise(text[slice(*span)])
            if echo := self._echo(project, Entry(string, tag, 1, 0)):
                mentions = [*(replace(reason, overruled=True) for reason in mentions), echo]
            elif shown:
                # It comes from an earlier model, or from an imported system.
                return traced(shown)
        return [self._with_teachers(project, reason) for reason in (*words, *mentions, *links)]

    def _echo(self, project: Project, entry: Entry) -> Reason | None:
        """A decided string is followed before any model has learned it."""
        line = Line(STRING_RULES, as_rule(entry))
        teachers = self._teachers(project, line)
        if not teachers or line.key in project.settings.rulebook.off_keys:
            return None
        line = Line(STRING_RULES, as_rule(replace(entry, agreed=len(teachers))))
        row = RuleRow(line, Wordings(project, self._locale).says(line), entry.id)
        return Reason(Deed.MARKED, False, entry.tag, confidence=line.rule.confidence, rule=row)

    def _with_teachers(self, project: Project, reason: Reason) -> Reason:
        line = reason.rule and reason.rule.line
        if not line or line.stage != STRING_RULES or line.rule.is_written:
            return reason
        return replace(reason, taught_by=self._teachers(project, line)[:_TEACHERS])

    def _teachers(self, project: Project, line: Line) -> list[Hit]:
        [(_, string)] = line.rule.conditions
        hits = []
        for entry in project.history(_RECENT_EDITS):
            for words, tags in () if entry.undone else entry.tally.get("strings", {}).items():
                agrees = tags.get(line.rule.new, 0) > 0 and self._language.normalise(words) == string
                if agrees and entry.document_id and (name := document_of(project, entry)):
                    text = project.store.documents.get(entry.document_id).text
                    starts = (text.find(words, origin) for origin in (entry.position or 0, 0))
                    if (start := next((at for at in starts if at >= 0), None)) is not None:
                        hits.append(Hit.at(name, text, start, start + len(words)))
        return hits


class _Story:
    """What the turns of a replay did at one spot."""

    def __init__(
        self, replay: Replay, span: Span, rules: dict[str, RuleRow], bases: int, locale: str
    ) -> None:
        self.wording = Wording(locale)
        self.replay = replay
        self.span = replay.unwrapped.draft_span(span)
        self.rules = rules
        self.bases = bases
        self.text = replay.unwrapped.document.text
        self.turns = [turn for turn in replay.turns if turn.phase in (Phase.MENTIONS, Phase.FEEDBACK)]
        last = self.turns[-1:]
        self.standing = {m.span: replay.tag(m, turn) for turn in last for m in turn.after.mentions}
        self.tag = self.standing.get(self.span) or NO_MENTION

    def of_words(self) -> Iterator[Reason]:
        for turn in (turn for turn in self.replay.turns if turn.phase is Phase.WORDS):
            yield from self._recut(turn)

    def of_mention(self) -> list[Reason]:
        reasons: list[Reason] = []
        for turn in self.turns:
            was, now = (list(filter(self._bears, draft.mentions)) for draft in (turn.before, turn.after))
            earlier = {id(step) for mention in was for step in mention.trace}
            made = [self._marked(turn, m, step) for m in now for step in m.trace if id(step) not in earlier]
            weighed = [] if now or turn.after.streams is turn.before.streams else self._weighed(turn)
            if not now:
                made += weighed or [self._withdrawn(turn, mention) for mention in was] or self._excepted(turn)
            recut = (turn.before.tokens, turn.before.words) != (turn.after.tokens, turn.after.words)
            reasons += made or (self._recut(turn) if recut else ())
        return reasons

    def of_links(self) -> list[Reason]:
        turns = [turn for turn in self.replay.turns if turn.phase is Phase.CHAINS]
        offered = {link.left: link for turn in turns[-1:] for link in self._links(turn.after.links)}
        final = {left for left, link in offered.items() if link.score >= LINK_THRESHOLD}
        reasons = []
        for turn in turns:
            was = {link.left for link in self._links(turn.before.links) if link.score >= LINK_THRESHOLD}
            links = {link.left: link for link in self._links(turn.after.links)}
            now = {left for left, link in links.items() if link.score >= LINK_THRESHOLD}
            for left in sorted(now - was):
                reason = self._linked(turn, Deed.LINKED, left[:2], links[left])
                reasons.append(replace(reason, overruled=left not in final))
            for left in sorted(was - now):
                reason = self._linked(turn, Deed.UNLINKED, left[:2], links.get(left))
                reasons += [reason] if reason.rule or not now else []
        if not final and turns and (bridge := self._bridge(turns[-1].after.links)):
            turn = next(turn for turn in turns if bridge in turn.after.links)
            reasons.append(self._linked(turn, Deed.BRIDGED, bridge.right[:2], bridge))
        elif not reasons and offered:
            best = max(offered.values(), key=lambda link: link.score)
            turn = next(turn for turn in turns if best in turn.after.links)
            reasons.append(self._linked(turn, Deed.KEPT_APART, best.left[:2], best))
        return reasons

    def _bridge(self, links: Sequence[Link]) -> Link | None:
        """A link to an earlier mention, from one that is tied to this one by later ones alone."""
        strong = [link for link in links if link.score >= LINK_THRESHOLD]
        later = Chains({}, ())
        for link in strong:
            if link.left[0] >= self.span[0]:
                later.join(link.left, link.right)
        own = later.root((*self.span, 0))
        leading = (link for link in strong if link.left[0] < self.span[0] and later.root(link.right) == own)
        return max(leading, key=lambda link: link.score, default=None)

    def _links(self, links: Sequence[Link]) -> list[Link]:
        return [link for link in links if link.right[:2] == self.span]

    def _bears(self, mention: Mention) -> bool:
        """A mention that stands inside or around the one asked about has a story of its own."""
        if mention.span == self.span:
            return True
        overlaps = mention.start < self.span[1] and self.span[0] < mention.end
        return overlaps and not (self.span in self.standing and mention.span in self.standing)

    def _reason(self, turn: Turn, deed: Deed, step: Step | None = None) -> Reason:
        reason = Reason(deed, turn.depth < self.bases)
        if step is None:
            return reason
        rule = self.rules.get(step.rule or "")
        if step.rule and not rule:
            texts = (entry.text for entry in turn.part.stage.rules(self.wording) if entry.id == step.rule)
            return replace(reason, confidence=step.confidence, given_rule=next(texts, step.action))
        return replace(reason, confidence=step.confidence, rule=rule, evidence="" if rule else step.action)

    def _words(self, span: Span) -> str:
        return "" if span == self.span else self.text[slice(*span)]

    def _marked(self, turn: Turn, mention: Mention, step: Step) -> Reason:
        tag = self.replay.tag(mention, turn)
        return replace(
            self._reason(turn, Deed.MARKED, step),
            tag=tag or tag_of(mention.type, mention.level),
            words=self._words(mention.span),
            overruled=tag is None or self.standing.get(mention.span) != tag,
        )

    def _withdrawn(self, turn: Turn, mention: Mention) -> Reason:
        change = Change(Spot(Kind.MENTION, mention.span), "", NO_MENTION)
        return replace(self._blamed(turn, Deed.WITHDREW, change), words=self._words(mention.span))

    def _excepted(self, turn: Turn) -> list[Reason]:
        """One rule marked it, and a later one of the same stage took that back."""
        for number in turn.exceptions():
            marked = list(filter(self._bears, turn.stopped_at(number).mentions))
            if marked and not any(map(self._bears, turn.stopped_at(number + 1).mentions)):
                steps = [self._marked(turn, mention, step) for mention in marked for step in mention.trace]
                return [*steps, self._by_rule(turn, Deed.WITHDREW, number)]
        return []

    def _weighed(self, turn: Turn) -> list[Reason]:
        missed = [m for m in turn.after.streams.get(NEAR_MISSES, ()) if self._bears(m)]
        best = max(missed, key=lambda m: m.confidence or 0, default=None)
        if best is None or not (tag := self.replay.tag(best, turn)):
            return []
        reason = self._reason(turn, Deed.WEIGHED)
        return [replace(reason, tag=tag, words=self._words(best.span), confidence=best.confidence)]

    def _linked(self, turn: Turn, deed: Deed, left: Span, link: Link | None) -> Reason:
        reason = replace(self._reason(turn, deed, link and link.step), words=self.text[slice(*left)])
        if reason.rule or link is None:
            return reason
        evidence = reason.evidence.removeprefix("linked to ") if deed is Deed.LINKED else ""
        return replace(
            reason, confidence=link_chance(link), evidence="" if reason.words in evidence else evidence
        )

    def _recut(self, turn: Turn) -> Iterator[Reason]:
        start, end = self.span
        for change in self.replay.changes(turn, turn.before, turn.after):
            kind, (at, until), _ = change.spot
            if kind is Kind.POS and at < end and start < until:
                reason = self._blamed(turn, Deed.TAGGED, change)
                yield replace(reason, tag=change.new, words=self._words((at, until)))
            elif kind in (Kind.BOUNDARY, Kind.HEAD_EDGE) and start <= at <= end:
                reason = self._blamed(turn, Deed.CUT if change.new == YES else Deed.JOINED, change)
                yield replace(reason, words=f"{self.text[max(at - 1, 0) : at]}|{self.text[at : at + 1]}")

    def _blamed(self, turn: Turn, deed: Deed, change: Change) -> Reason:
        return self._by_rule(turn, deed, self.replay.culprit(turn, change))

    def _by_rule(self, turn: Turn, deed: Deed, number: int | None) -> Reason:
        rule = None if number is None else self.rules.get(rule_ids(turn.part.stage)[number])
        return replace(self._reason(turn, deed), rule=rule, confidence=rule and rule.line.rule.confidence)
