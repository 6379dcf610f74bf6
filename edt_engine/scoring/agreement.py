"""Agreement between annotators on words, mentions and chains, where they have reviewed the same text."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import combinations, combinations_with_replacement
from operator import itemgetter
from typing import Any

from edt_engine.document import Document, Layer, MentionKey, SpanSet
from edt_engine.errors import EdtError, InputError
from edt_engine.scoring.alignment import difference
from edt_engine.scoring.coefficients import Annotators, Judgements
from edt_engine.scoring.collector import collector_paused
from edt_engine.scoring.coreference import CONLL_PARTS, ChainScores, Overlap
from edt_engine.scoring.results import Tally

# A character's label: the type and level of each mention on it, and whether that mention starts there.
Cover = frozenset[tuple[str | None, str | None, bool]]


@dataclass(frozen=True)
class Measures:
    """F and CoNLL run from 0 to 100. Kappa and alpha are 1 at best, 0 by chance, and None if undefined."""

    f: float | None
    kappa: float | None
    alpha: float | None
    items: int  # what kappa and alpha count: places between characters, characters, or pairs of mentions
    conll: float | None = None  # of chains only


@dataclass(frozen=True)
class TypeFigures:
    mentions: Measures | None
    chains: Measures | None


@dataclass(frozen=True)
class Figures:
    """A layer is None if no two annotators have reviewed the same text in it."""

    documents: int
    words: Measures | None
    mentions: Measures | None
    chains: Measures | None
    by_type: dict[str, TypeFigures]


@dataclass(frozen=True)
class Agreement:
    annotators: tuple[str, ...]
    overall: Figures
    pairs: Mapping[Annotators, Figures]  # those that share reviewed text, each in alphabetical order

    def to_json(self) -> dict[str, Any]:
        pairs = [{"annotators": list(pair), **asdict(figures)} for pair, figures in self.pairs.items()]
        return {"annotators": list(self.annotators), **asdict(self.overall), "pairs": pairs}


def agreement(annotations: Mapping[str, Iterable[Document]]) -> Agreement:
    """Compare each annotator's documents with those of the others that have the same id.

    Only text that both of a pair have reviewed in a layer counts. A document with no review counts whole.
    """
    names = tuple(sorted(annotations))
    if len(names) < 2:
        raise EdtError(
            "Agreement needs two annotators. Let a second one annotate some of the same documents."
        )
    by_id: dict[str, dict[str, _Work]] = defaultdict(dict)
    for name in names:
        documents = list(annotations[name])
        has_chains = any(document.has_chains for document in documents)
        for document in documents:
            by_id[document.id][name] = _Work(document, has_chains)
    counts = _Counts()
    for works in by_id.values():
        (first_name, first), *others = works.items()
        for name, other in others:
            if other.document.text != first.document.text:
                raise InputError(difference(first.document, other.document, (first_name, name)))
        if others:
            with collector_paused():
                counts.add(works)
    pairs = {pair: counts.figures(pair) for pair in combinations(names, 2) if counts.documents[pair]}
    return Agreement(names, counts.figures(None), pairs)


class _Work:
    """What one annotator has settled in one document."""

    def __init__(self, document: Document, corpus_has_chains: bool) -> None:
        self.document = document
        review = document.review
        if review is None:
            has = {
                Layer.WORDS: document.tokens is not None,
                Layer.MENTIONS: document.mentions is not None,
                Layer.CHAINS: document.has_chains or (corpus_has_chains and document.mentions == ()),
            }
            self.reviewed = {layer: SpanSet([(0, len(document.text))]) for layer in has if has[layer]}
        else:
            self.reviewed = {layer: spans for layer, spans in review.reviewed.items() if spans}
        self.mentions = [m for m in document.mentions or () if review is None or not m.suggested]
        self.chain_of = {m.key: n for n, entity in enumerate(document.entities) for m in entity.mentions}

    def covers(self, layer: Layer, start: int, end: int) -> bool:
        return self.reviewed[layer].covers(start, end)

    def cuts(self) -> list[bool | None]:
        """Whether a word starts or ends before each character. White space leaves nothing to decide."""
        text = self.document.text
        edges = {offset for token in self.document.tokens or () for offset in token[:2]}
        labels: list[bool | None] = [None] * len(text)
        for start, end in self.reviewed[Layer.WORDS]:
            for offset in range(start + 1, end):
                if not (text[offset - 1].isspace() or text[offset].isspace()):
                    labels[offset] = offset in edges
        return labels

    def character_labels(self) -> list[Cover | None]:
        text = self.document.text
        labels: list[Cover | None] = [None] * len(text)
        nothing: Cover = frozenset()
        for start, end in self.reviewed[Layer.MENTIONS]:
            labels[start:end] = (None if character.isspace() else nothing for character in text[start:end])
        for m in self.mentions:
            for offset in range(m.start, m.end):
                if (label := labels[offset]) is not None:
                    labels[offset] = label | {(m.type, m.level, offset == m.start)}
        return labels


class _Tallies:
    """All that is counted of one layer, or of one type in it. The pair None stands for all pairs."""

    def __init__(self) -> None:
        self.judgements = Judgements()
        self.matches: dict[Annotators | None, Tally] = defaultdict(Tally)
        self.chains: dict[Annotators | None, ChainScores] = defaultdict(lambda: ChainScores(CONLL_PARTS))

    def add_matches(self, pair: Annotators, right: int, first: int, second: int) -> None:
        for key in (pair, None):
            self.matches[key].add(right, first, second)

    def measures(self, pair: Annotators | None) -> Measures | None:
        if pair not in self.matches:
            return None
        tally, judgements = self.matches[pair], self.judgements
        return Measures(
            tally.prf().f if tally.gold or tally.system else None,
            judgements.kappa(pair),
            judgements.alpha(pair),
            judgements.items(pair),
            self.chains[pair].conll() if pair in self.chains else None,
        )


class _Counts:
    def __init__(self) -> None:
        self.documents: Counter[Annotators | None] = Counter()
        self._tallies: dict[tuple[Layer, str | None], _Tallies] = defaultdict(_Tallies)
        # Kept until all types are known, since a text without a type is evidence on it too.
        self._characters: Counter[tuple[Annotators, Cover, Cover, int]] = Counter()

    def add(self, works: Mapping[str, _Work]) -> None:
        sharing: set[Annotators | None] = set()
        steps = {
            Layer.WORDS: self._add_words,
            Layer.MENTIONS: self._add_mentions,
            Layer.CHAINS: self._add_chains,
        }
        for layer, step in steps.items():
            able = {name: work for name, work in works.items() if layer in work.reviewed}
            pairs = [
                (a, b)
                for a, b in combinations(able, 2)
                if any(able[a].reviewed[layer].overlaps(*span) for span in able[b].reviewed[layer])
            ]
            if pairs:
                step(able, pairs)
                sharing.update([*pairs, None])
        self.documents.update(sharing)

    def _add_words(self, works: Mapping[str, _Work], pairs: Sequence[Annotators]) -> None:
        tallies = self._tallies[Layer.WORDS, None]
        for pair, one, other, judges, n in _label_pairs({name: work.cuts() for name, work in works.items()}):
            tallies.judgements.add(pair, one, other, judges, n)
        for pair in pairs:
            both = _in_both(works, pair, Layer.WORDS)
            a, b = ({t[:2] for t in works[name].document.tokens or () if both(*t[:2])} for name in pair)
            tallies.add_matches(pair, len(a & b), len(a), len(b))

    def _add_mentions(self, works: Mapping[str, _Work], pairs: Sequence[Annotators]) -> None:
        labels = {name: work.character_labels() for name, work in works.items()}
        for pair, one, other, judges, n in _label_pairs(labels):
            self._characters[pair, one, other, judges] += n
        for pair in pairs:
            both = _in_both(works, pair, Layer.MENTIONS)
            a, b = (
                Counter((m.type, m.level, m.span) for m in works[name].mentions if both(*m.span))
                for name in pair
            )
            self._tallies[Layer.MENTIONS, None].add_matches(pair, (a & b).total(), a.total(), b.total())
            right, first, second = (Counter(map(itemgetter(0), each.elements())) for each in (a & b, a, b))
            for type in filter(None, first | second):
                self._tallies[Layer.MENTIONS, type].add_matches(pair, right[type], first[type], second[type])

    def _add_chains(self, works: Mapping[str, _Work], pairs: Sequence[Annotators]) -> None:
        chains: dict[str | None, dict[str, dict[MentionKey, int]]] = defaultdict(lambda: defaultdict(dict))
        for name, work in works.items():
            for m in work.mentions:
                for type in {None, m.type} if work.covers(Layer.CHAINS, *m.span) else ():
                    chains[type][name][m.key] = work.chain_of[m.key]
        for type, chain_of in chains.items():
            tallies = self._tallies[Layer.CHAINS, type]
            _add_links(chain_of, tallies)
            for pair in pairs:
                both = _in_both(works, pair, Layer.CHAINS)
                a, b = ({key: n for key, n in chain_of[name].items() if both(*key[:2])} for name in pair)
                if a or b:
                    shared = Counter((a[key], b[key]) for key in a if key in b)
                    tallies.add_matches(pair, 0, 0, 0)
                    for key in (pair, None):
                        tallies.chains[key].add(Overlap(Counter(a.values()), Counter(b.values()), shared))

    def figures(self, pair: Annotators | None) -> Figures:
        types = sorted({type for _, type in self._tallies if type})
        for type in [None, *types]:
            judgements = self._tallies[Layer.MENTIONS, type].judgements = Judgements()
            for (annotators, one, other, judges), n in self._characters.items():
                if pair in (None, annotators):
                    judgements.add(annotators, _of_type(one, type), _of_type(other, type), judges, n)

        def measures(layer: Layer, type: str | None = None) -> Measures | None:
            return self._tallies[layer, type].measures(pair)

        by_type = {t: TypeFigures(measures(Layer.MENTIONS, t), measures(Layer.CHAINS, t)) for t in types}
        return Figures(
            self.documents[pair],
            measures(Layer.WORDS),
            measures(Layer.MENTIONS),
            measures(Layer.CHAINS),
            {type: figures for type, figures in by_type.items() if figures.mentions or figures.chains},
        )


def _in_both(works: Mapping[str, _Work], pair: Annotators, layer: Layer) -> Callable[[int, int], bool]:
    one, other = works[pair[0]], works[pair[1]]
    return lambda start, end: one.covers(layer, start, end) and other.covers(layer, start, end)


def _of_type(cover: Cover, type: str | None) -> Cover:
    return cover if type is None else frozenset(label for label in cover if label[0] == type)


def _label_pairs(labels: Mapping[str, Sequence[Any]]) -> Iterator[tuple[Annotators, Any, Any, int, int]]:
    """Two annotators, their labels, how many annotators judged such items, and how many items there are."""
    for pattern, n in Counter(zip(*labels.values(), strict=True)).items():
        given = [(name, label) for name, label in zip(labels, pattern, strict=True) if label is not None]
        for (a, one), (b, other) in combinations(given, 2):
            yield (a, b), one, other, len(given), n


def _add_links(chain_of: Mapping[str, Mapping[MentionKey, int]], tallies: _Tallies) -> None:
    """Each two mentions that two annotators both marked are an item: in one chain, or not.

    The items are counted and never listed. Mentions are grouped by who marked them, because that
    decides how many annotators judged an item.
    """
    groups: dict[frozenset[str], list[MentionKey]] = defaultdict(list)
    for key in {key for chains in chain_of.values() for key in chains}:
        groups[frozenset(name for name, chains in chain_of.items() if key in chains)].append(key)
    for names, other_names in combinations_with_replacement(groups, 2):
        judges = sorted(names & other_names)
        keys, other_keys = groups[names], groups[other_names]
        for a, b in combinations(judges, 2):
            total, first, second, both = (
                _pairs_alike(keys, other_keys, [chain_of[name] for name in asked])
                for asked in ((), (a,), (b,), (a, b))
            )
            cells = {
                (True, True): both,
                (True, False): first - both,
                (False, True): second - both,
                (False, False): total - first - second + both,
            }
            for (one, other), n in cells.items():
                tallies.judgements.add((a, b), one, other, len(judges), n)
            tallies.add_matches((a, b), both, first, second)


def _pairs_alike(
    keys: Sequence[MentionKey], other_keys: Sequence[MentionKey], chains: Sequence[Mapping[MentionKey, int]]
) -> int:
    """How many pairs of a mention from each group are in one chain for all these annotators."""
    left, right = (Counter(tuple(c[key] for c in chains) for key in group) for group in (keys, other_keys))
    pairs = sum(n * right[label] for label, n in left.items())
    return (pairs - len(keys)) // 2 if keys is other_keys else pairs
