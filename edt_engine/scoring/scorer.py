"""Scores a system's documents against the gold."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any

from edt_engine.document import Coverage, Document, Mention
from edt_engine.errors import EdtError
from edt_engine.scoring.ace import EDITIONS, AceValues
from edt_engine.scoring.ace_weights import AceWeights, load_weights
from edt_engine.scoring.alignment import DocumentPair, align
from edt_engine.scoring.collector import collector_paused
from edt_engine.scoring.coreference import CHAIN_SCORES, CONLL_PARTS, ChainScores
from edt_engine.scoring.matching import Matching, Spans, match_mentions
from edt_engine.scoring.results import PRF, Scores, Tally, percent
from edt_engine.wording import Message

SCORE_NAMES = ("tokens", "pos", "mentions", *CHAIN_SCORES, "conll", *EDITIONS, "work_left")

Labels = tuple[str | None, str | None]  # a type and a level


def score(
    gold: Iterable[Document] | Document,
    system: Iterable[Document] | Document,
    *,
    singletons: bool = True,
    spans: Spans = "heads",
    weights: AceWeights | str | PathLike[str] | None = None,
    types: Collection[str] = (),
    levels: Collection[str] = (),
    only: Collection[str] = SCORE_NAMES,
    by_position: bool = True,
) -> Scores:
    """Compare two sets of documents.

    Without `singletons`, chains of one mention are left out of the coreference scores.
    `weights` are those of the ACE value, or a YAML file of them. `types` and `levels` restrict both sides
    to mentions with those labels. `only` names the scores to compute. `by_position` lets documents
    with different words but equally many tokens align, as the CoNLL scorer does.
    """
    if spans not in ("heads", "extents"):
        raise EdtError("spans must be heads or extents, not {spans!r}.", spans=spans)
    wanted = {only} if isinstance(only, str) else set(only)
    if unknown := wanted - set(SCORE_NAMES):
        raise EdtError(
            "there is no score {name!r}. The scores are {known}.",
            name=min(unknown),
            known=", ".join(SCORE_NAMES),
        )
    if not isinstance(weights, AceWeights):
        weights = AceWeights() if weights is None else load_weights(weights)
    warnings: list[str] = []
    pairs = align(_listed(gold), _listed(system), warnings, by_position=by_position)
    values: dict[str, Any] = {}
    if "tokens" in wanted:
        values["tokens"] = _words(pairs, tagged=False)
    if "pos" in wanted:
        values["pos"] = _words(pairs, tagged=True)
    if annotated := [pair for pair in pairs if pair[0].mentions is not None]:
        scorer = _MentionScorer([one for one, _ in annotated], wanted, weights)
        kept = _kept_labels(scorer.covered, types, levels)
        for one, other in annotated:
            # A text with no mentions cannot show whether chains were annotated, but its corpus can.
            chained = one.has_chains or (scorer.has_chains and not one.mentions)
            with collector_paused():
                scorer.add(_restricted(one, kept), _restricted(other, kept), spans, chained, singletons)
        values |= scorer.results(warnings)
    return Scores(**values, documents=len(pairs), warnings=tuple(warnings))


def work_left(gold: Iterable[Document] | Document, system: Iterable[Document] | Document) -> float:
    """The edits that turn the system's output into the gold, as a percentage of those from blank text."""
    return score(gold, system, only=["work_left"]).work_left or 0.0


def _listed(documents: Iterable[Document] | Document) -> list[Document]:
    return [documents] if isinstance(documents, Document) else list(documents)


def _words(pairs: Sequence[DocumentPair], *, tagged: bool) -> PRF | None:
    tally = Tally()
    fields = 3 if tagged else 2
    for gold, system in pairs:
        if gold.tokens and (not tagged or any(token.pos for token in gold.tokens)):
            wanted = {token[:fields] for token in gold.tokens}
            given = {token[:fields] for token in system.tokens or ()}
            tally.add(len(wanted & given), len(wanted), len(given))
    return tally.prf() if tally.gold else None


def _kept_labels(covered: Coverage, types: Collection[str], levels: Collection[str]) -> Coverage:
    if unknown := set(types) - covered.types:
        known = ", ".join(sorted(covered.types)) or Message("none")
        raise EdtError(
            "the gold has no mention of the type {name!r}. Its types: {known}.",
            name=min(unknown),
            known=known,
        )
    if unknown := set(levels) - covered.levels:
        known = ", ".join(sorted(covered.levels)) or Message("none")
        raise EdtError(
            "the gold has no mention of the level {name!r}. Its levels: {known}.",
            name=min(unknown),
            known=known,
        )
    return Coverage(frozenset(types), frozenset(levels))


def _restricted(document: Document, kept: Coverage) -> Document:
    if not kept.types and not kept.levels:
        return document
    mentions = [m for m in document.mentions or () if kept.includes(m.type or "", m.level or "")]
    return replace(document, mentions=mentions)


def _marks_heads(document: Document) -> bool:
    return any(mention.extent for mention in document.mentions or ())


class _MentionScorer:
    """Sums every score of mentions and chains over documents."""

    def __init__(self, gold: Sequence[Document], wanted: set[str], weights: AceWeights) -> None:
        mentions = [mention for document in gold for mention in document.mentions or ()]
        self.covered = Coverage(
            frozenset(m.type for m in mentions if m.type), frozenset(m.level for m in mentions if m.level)
        )
        self.has_chains = any(document.has_chains for document in gold)
        self._wanted = wanted
        self._chains = ChainScores(wanted.union(CONLL_PARTS) if "conll" in wanted else wanted)
        valued = wanted.intersection(EDITIONS) and self.covered.levels.intersection(weights.levels)
        self._ace = AceValues(wanted, weights, typed=bool(self.covered.types)) if valued else None
        self._gold: Counter[Labels] = Counter()
        self._system: Counter[Labels] = Counter()
        self._right: Counter[Labels] = Counter()
        self._found = self._repeats = self._edits = self._edits_from_blank = 0
        self._gained_by_extents = 0

    def add(self, gold: Document, system: Document, spans: Spans, chained: bool, singletons: bool) -> None:
        matching = match_mentions(gold, system, spans)
        self._add_mentions(matching)
        if spans == "heads" and _marks_heads(gold) != _marks_heads(system):
            self._gained_by_extents += len(match_mentions(gold, system, "extents").pairs) - len(
                matching.pairs
            )
        if chained:
            overlap = matching.overlap()
            self._edits += overlap.link_edits()
            self._edits_from_blank += overlap.gold.total() - len(overlap.gold)
            self._chains.add(overlap if singletons else overlap.without_singletons())
            if self._ace:
                self._ace.add(gold, system)

    def _add_mentions(self, matching: Matching) -> None:
        labels = [(self._labels(g.mention), self._labels(s.mention)) for g, s in matching.pairs]
        right = [wanted for wanted, given in labels if wanted == given]
        self._right.update(right)
        self._gold.update([g for g, _ in labels] + [self._labels(m.mention) for m in matching.missing])
        self._system.update([s for _, s in labels] + [self._labels(m.mention) for m in matching.spurious])
        self._found += len(labels)
        self._repeats += matching.repeats
        self._edits += len(labels) - len(right) + len(matching.missing) + len(matching.spurious)
        self._edits_from_blank += len(labels) + len(matching.missing)

    def _labels(self, mention: Mention) -> Labels:
        return mention.type if self.covered.types else None, mention.level if self.covered.levels else None

    def _breakdown(self, place: int) -> dict[str, PRF]:
        tallies: dict[str, Tally] = {}
        for labels in self._gold.keys() | self._system.keys():
            if name := labels[place]:
                tallies.setdefault(name, Tally()).add(
                    self._right[labels], self._gold[labels], self._system[labels]
                )
        return {name: tallies[name].prf() for name in sorted(tallies)}

    def results(self, warnings: list[str]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        if "mentions" in self._wanted:
            gold, system, right = self._gold.total(), self._system.total(), self._right.total()
            values["mentions"] = Tally(right, gold, right, system).prf()
            values["spans"] = Tally(self._found, gold, self._found, system).prf()
            values["by_type"], values["by_level"] = self._breakdown(0), self._breakdown(1)
        if "work_left" in self._wanted:
            values["edits"], values["edits_from_blank"] = self._edits, self._edits_from_blank
            # Where blank text is already right, any edit at all is the whole of the work.
            values["work_left"] = percent(self._edits, self._edits_from_blank or self._edits)
        if self.has_chains:
            values |= self._chains.results()
            values |= self._ace.results() if self._ace else {}
            if "conll" in self._wanted:
                values["conll"] = self._chains.conll()
        if self._gained_by_extents > 0:
            warnings.append(
                f"Only one side marks heads. By extents, {self._gained_by_extents} more mentions match."
            )
        if self._repeats:
            warnings.append(f"System mentions that repeat another's span were left out: {self._repeats}.")
        return values
