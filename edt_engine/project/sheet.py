"""One annotator's view of one document."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise
from operator import itemgetter

from edt_engine.document import (
    Coverage,
    Document,
    Entity,
    EntityInfo,
    Layer,
    Mention,
    MentionKey,
    Review,
    Scheme,
    Span,
    Token,
    trim,
)
from edt_engine.languages import get_language
from edt_engine.project.echoes import Echoes
from edt_engine.project.mention_index import outer_span
from edt_engine.project.overlay import Overlay, loose_id
from edt_engine.project.settings import SYSTEM
from edt_engine.project.words import Words
from edt_engine.store import Change, Decisions, DocumentRow, Fact, SetRow

_NEARBY = 4_000  # characters


class Sheet:
    """Decisions laid over suggestions. It follows every edit, so it can be held on to; only edits change it.

    Every mention here has an `entity`, even one that stands alone.
    """

    def __init__(self) -> None:
        self.stamp = ""  # names the model that made the engine's suggestions
        self.output_revision = 0
        self.kept: Span | None = None  # the stretch that still has earlier suggestions than the rest

    def load(
        self,
        document: DocumentRow,
        owner: SetRow,
        decisions: Decisions,
        proposed: Document,
        scheme: Scheme,
        echoes: Echoes | None = None,
    ) -> None:
        self.row = document
        self.owner = owner
        self.decisions = decisions
        self.proposed = proposed
        self.scheme = scheme
        nested = scheme.nested or (owner.source.startswith(SYSTEM) and proposed.has_nesting)
        self.overlay = Overlay(decisions, proposed.mentions or (), len(document.text), nested=nested)
        self.echoes = echoes
        self._words: Words | None = None
        self._cut_early: dict[tuple[Span, ...], Words] = {}
        self.renumber()
        self._cut_sentences()

    @property
    def id(self) -> str:
        return self.row.name

    @property
    def text(self) -> str:
        return self.row.text

    @property
    def language(self) -> str:
        return self.row.language

    @property
    def finished(self) -> bool:
        return self.owner.finished

    @property
    def source(self) -> str:
        return self.owner.source

    # Sentences

    def sentence_at(self, offset: int) -> int:
        """An index into `sentences`. The space after a sentence belongs to it."""
        return max(bisect_right(self._sentence_starts, offset) - 1, 0)

    def block(self, sentence: int) -> Span:
        """A sentence with the space around it. The blocks together are the whole text."""
        starts = self._sentence_starts
        end = starts[sentence + 1] if sentence + 1 < len(starts) else len(self.text)
        return starts[sentence] if sentence else 0, end

    def is_reviewed(self, sentence: int, layer: Layer = Layer.MENTIONS) -> bool:
        return self.decisions.reviewed(layer).covers(*self.sentences[sentence])

    # Words

    @property
    def words(self) -> Words:
        # Cut on first use: a search looks at many documents and needs the words of few.
        if self._words is None:
            tokens = self.proposed.tokens
            if tokens is None:
                sentences = [(start, end) for start, end in self.row.sentences]
                tokens = get_language(self.language).words(self.text, sentences)
            self._words = Words(self.text, tokens, self.decisions)
        return self._words

    def tokens(self, start: int = 0, end: int | None = None) -> list[Token]:
        """The words that overlap the span."""
        start, end = max(start, 0), len(self.text) if end is None else end
        return (self._cut_near(start, end) or self.words).between(start, end)

    def word_cuts(self, start: int, end: int) -> list[int]:
        """The word boundaries inside the span."""
        return (self._cut_near(start, end) or self.words).cuts_in(start, end)

    def _cut_near(self, start: int, end: int) -> Words | None:
        """One screen of a long text does not wait for all of it to be cut. None where that saves little."""
        if self._words is not None or self.proposed.tokens is not None or self.decisions.word_boundaries:
            return None
        rows, begins = self.row.sentences, itemgetter(0)
        near = rows[max(bisect_right(rows, start, key=begins) - 1, 0) : bisect_right(rows, end, key=begins)]
        # No word runs across a Chinese full stop, even where a file gave a whole text as one sentence.
        low = self.text.rfind("。", 0, start) + 1
        high = self.text.find("。", end) + 1 or len(self.text)
        spans = tuple((max(first, low), min(last, high)) for first, last in near if low < last)
        if not spans or spans[-1][1] - spans[0][0] > len(self.text) // 4:
            return None
        if spans not in self._cut_early:
            tokens = get_language(self.language).words(self.text, spans)
            self._cut_early[spans] = Words(self.text, tokens, self.decisions)
        return self._cut_early[spans]

    def word_at(self, offset: int) -> Token | None:
        """The word after the caret, or else the one before it."""
        return next(iter(self.tokens(offset, offset + 1) or self.tokens(offset - 1, offset)), None)

    # Mentions

    def mention(self, key: MentionKey) -> Mention | None:
        return self.overlay.shown.get(key)

    def mentions(self) -> Iterator[Mention]:
        """In reading order."""
        return (self.overlay.shown[key] for key in self.overlay.index)

    def mentions_touching(self, start: int, end: int) -> list[Mention]:
        """Those with a head, extent or fragment that overlaps or touches the span, in reading order."""
        near = (self.overlay.shown[key] for key in self.overlay.index.near(start, end))
        return [m for m in near if (outer := outer_span(m))[0] <= end and start <= outer[1]]

    def mention_on(self, start: int, end: int) -> Mention | None:
        """The first with exactly this head."""
        key = self.overlay.index.after((start, -end))
        return self.overlay.shown[key] if key and key[:2] == (start, end) else None

    def mentions_of(self, sentence: int) -> list[Mention]:
        return [
            m for m in self.mentions_touching(*self.block(sentence)) if self.sentence_at(m.start) == sentence
        ]

    def next_mention(self, place: Mention | int) -> Mention | None:
        """The one after a mention, or the first that starts at or after an offset."""
        order = (place,) if isinstance(place, int) else (*place.order[:2], place.stack + 1)
        key = self.overlay.index.after(order)
        return None if key is None else self.overlay.shown[key]

    def previous_mention(self, place: Mention | int) -> Mention | None:
        key = self.overlay.index.before((place,) if isinstance(place, int) else place.order)
        return None if key is None else self.overlay.shown[key]

    def text_of(self, span: Mention | Token) -> str:
        return self.text[span.start : span.end]

    # Chains

    def entity_ids(self) -> list[str]:
        return list(self.overlay.chains)

    def chain(self, entity: str | None) -> list[Mention]:
        """In reading order. Empty if there is no such entity."""
        mentions = [self.overlay.shown[key] for key in self.overlay.chains.get(entity or "", ())]
        return sorted(mentions, key=lambda mention: mention.order)

    def chain_size(self, entity: str | None) -> int:
        return len(self.overlay.chains.get(entity or "", ()))

    def entity(self, entity: str) -> Entity:
        return Entity(entity, tuple(self.chain(entity)), self.info(entity) or EntityInfo())

    def info(self, entity: str) -> EntityInfo | None:
        decided = entity in self.overlay.members
        return (self.decisions.entities if decided else self.proposed.entity_info).get(entity)

    def name(self, entity: str) -> str:
        """The name that it was given, or else the words of its first mention of the highest level."""
        info = self.info(entity)
        if info and info.name:
            return info.name
        ranks: dict[str | None, int] = {level: rank for rank, level in enumerate(self.scheme.level_names)}
        mentions = [self.overlay.shown[key] for key in self.overlay.chains[entity]]
        *_, best = min(
            [(m.start == m.end, ranks.get(m.level, 0), m.start, -m.end, m.stack, m) for m in mentions]
        )
        return " ".join(self.text_of(best).split()) or "∅"

    def number(self, entity: str) -> int:
        """A small number to show, which an entity keeps while others come and go."""
        if entity not in self._numbers:
            self._numbers[entity] = next(self._next_number)
        return self._numbers[entity]

    def renumber(self) -> None:
        self._numbers: dict[str, int] = {}
        self._next_number: Iterator[int] = count(1)
        for mention in self.mentions():
            self.number(mention.entity or "")

    def share_number(self, entity: str, successor: str) -> None:
        self._numbers[successor] = self.number(entity)

    def landmarks(self, start: int, end: int) -> list[Mention]:
        """Mentions whose numbers someone at the span would miss, the most missed first."""
        overlay = self.overlay
        chains = {entity: keys for entity, keys in overlay.chains.items() if len(keys) > 1}
        decided = sorted(min(overlay.members[entity]) for entity in chains.keys() & overlay.members.keys())
        nearby = self.mentions_touching(start - _NEARBY, end + _NEARBY)
        return [
            *filter(None, map(self.mention, decided)),
            *(mention for mention in nearby if self.link_decided(mention.key)),
            *self.mentions_touching(start, end),
            *(overlay.shown[key] for key in sorted(map(min, chains.values()))),
            *nearby,
        ]

    def keep_numbers(self, earlier: "Sheet", mentions: Iterable[Mention]) -> None:
        """Let the entities of an earlier sheet's mentions keep their numbers, the first ones first."""
        kept: dict[str, int] = {}
        taken: set[int] = set()
        for old in mentions:
            new, number = self.mention(old.key), earlier.number(old.entity or "")
            if new and number not in taken and new.entity not in kept:
                kept[new.entity or ""] = number
                taken.add(number)
        self._next_number = (number for number in count(1) if number not in taken)
        self._numbers = kept

    def link_decided(self, key: MentionKey) -> bool:
        return key in self.decisions.memberships

    # The whole

    def document(self, within: Span | None = None, *, words: bool = True) -> Document:
        """All that the window shows, with what was decided about it. `within` limits words and mentions."""
        mentions = self.mentions_touching(*within) if within else list(self.mentions())
        if Layer.CHAINS not in self.decisions.reviews and all(m.entity == loose_id(m.key) for m in mentions):
            mentions = [replace(mention, entity=None) for mention in mentions]
        annotated = mentions or self.proposed.mentions is not None or Layer.MENTIONS in self.decisions.reviews
        return Document(
            self.id,
            self.text,
            self.language,
            tokens=self.tokens(*within or ()) if words else None,
            mentions=mentions if annotated else None,
            sentences=self.sentences,
            entity_info={id: info for id in sorted(self.overlay.chains) if (info := self.info(id))},
            review=self._review(),
            extra=self.row.extra,
        )

    def _review(self) -> Review:
        decisions, shown = self.decisions, self.overlay.shown
        chained = decisions.reviewed(Layer.CHAINS)
        types, levels = self.owner.coverage
        words, tagged = decisions.reviewed(Layer.WORDS), decisions.reviewed(Layer.POS)
        return Review(
            reviewed={layer: decisions.reviews[layer] for layer in Layer if layer in decisions.reviews},
            rejected=frozenset(decisions.rejections),
            linked=frozenset(
                key
                for key in decisions.memberships.keys() & shown.keys()
                if shown[key].suggested or not chained.covers(*key[:2])
            ),
            refused=frozenset((key, other) for key, others in decisions.refusals.items() for other in others),
            # Inside reviewed text the words themselves say it all.
            boundaries={at: cut for at, cut in decisions.word_boundaries.items() if not words.covers(at, at)},
            pos={span: tag for span, tag in decisions.pos_tags.items() if not tagged.covers(*span)},
            coverage=Coverage(frozenset(types), frozenset(levels)),
            finished=self.finished,
        )

    # Following edits

    def take(self, changes: Iterable[Change]) -> None:
        """Put changes into the decisions. What is shown lags behind until `show` is given the same."""
        for fact, _, key, _, new in changes:
            if fact is Fact.SET:
                setattr(self.owner, key, new)
            elif new is None:
                del self.decisions.of(fact)[key]
            else:
                self.decisions.of(fact)[key] = new

    def show(self, changes: Sequence[Change]) -> set[str]:
        """Gives the entities that look different."""
        if self._words is not None:
            self._words.update(changes)
        if any(change.fact in (Fact.BOUNDARY, Fact.REVIEW) for change in changes):
            self._cut_early.clear()
        if any(change.fact is Fact.BREAK for change in changes):
            self._cut_sentences()
        return self.overlay.update(changes)

    def prepare(self) -> None:
        """Work out now what is otherwise left until it is first needed."""
        _ = self.words
        if self.echoes:
            self.echoes.prepare()

    def echo(self) -> set[str]:
        """Follow the strings that were decided anywhere. Gives the entities that look different."""
        changes = self.echoes.catch_up(wanted=not self.finished) if self.echoes else {}
        entities = self.overlay.propose(changes)
        for key in changes:
            # A mention that was just drawn keeps its number when others join it.
            entity = (mention := self.mention(key)) and mention.entity
            if entity and entity not in self._numbers and loose_id(key) in self._numbers:
                self.share_number(loose_id(key), entity)
        return entities

    def _cut_sentences(self) -> None:
        breaks = self.decisions.sentence_breaks
        self.sentences: list[Span] = [(start, end) for start, end in self.row.sentences]
        if breaks:
            # While a mended typo is undone, the breaks move before the text does.
            starts = {start for start, _ in self.sentences} | {at for at in breaks if at < len(self.text)}
            edges = sorted({0, len(self.text)} | {start for start in starts if breaks.get(start, True)})
            spans = (trim(self.text, *span) for span in pairwise(edges))
            self.sentences = [(start, end) for start, end in spans if start < end]
        self._sentence_starts = [start for start, _ in self.sentences]
