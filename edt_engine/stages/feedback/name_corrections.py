"""Corrects doubtful names by coreference. It fits behind any tagger that gives a confidence."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from edt_engine.document import Mention, SpanSet, Step
from edt_engine.progress import Progress
from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Example, Gold
from edt_engine.stages.feedback.name_evidence import Evidence, related_to
from edt_engine.stages.feedback.name_rules import RULES
from edt_engine.stages.files import Files, pack_arrays, pack_yaml, unpack_arrays, unpack_yaml
from edt_engine.stages.names import KIND_OPTIONS, NameLists, is_name, name_level
from edt_engine.stages.stage import Input, Phase, RuleEntry, Stage, Wording
from edt_engine.statistical.svm import Svm, train_svm

_FACTORS = 10
_FEWEST_OF_A_KIND = 20  # right names, and wrong ones, to train the filter on
_MOST_ROWS = 4000  # training an SVM takes more than quadratic time
# Losing a right name costs more F than keeping a wrong one, by about this much where F is near 70.
_WEIGHT_OF_RIGHT = 1.8


class NameCorrections(Stage):
    """A name is doubtful if its confidence is below `sure` and it is on no list.

    With `prune`, a rule is kept only if it fixes more than it breaks in held-out training text. With
    `across_documents`, projects and evaluations give it the names of related documents as further evidence.
    """

    phase = Phase.MENTIONS
    defaults: ClassVar[Mapping[str, Any]] = {
        **KIND_OPTIONS,
        "sure": 0.9,
        "rules": list(RULES),
        "prune": True,
        "svm": True,
        "across_documents": False,
    }
    _svm: Svm | None = None

    @property
    def input(self) -> Input:
        return Input.HELD_OUT

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        self._counts: dict[str, tuple[int, int]] = {}
        drafts = [example.draft.copy() for example in examples]
        for done, name in enumerate(rule for rule in RULES if rule in self.options["rules"]):
            progress(done / (len(RULES) + 1), self.name)
            after = [self._corrected(draft, name) for draft in drafts]
            verdicts = Counter[int]()
            for (_, changes), example in zip(after, examples, strict=True):
                verdicts.update(_gain(old, new, example.gold) for old, new in changes)
            if verdicts[1] > verdicts[-1] or not self.options["prune"]:
                self._counts[name] = verdicts[1], verdicts[-1]
                drafts = [replace(draft, mentions=new) for draft, (new, _) in zip(drafts, after, strict=True)]
        if self.options["svm"]:
            self._train_filter(drafts, [example.gold for example in examples])

    def apply(self, draft: Draft) -> None:
        for name in self._counts:
            draft.mentions = self._corrected(draft, name)[0]
        if self._svm is not None:
            evidence = self._evidence(draft)
            rows = {n: row for n, row in _rows(evidence).items() if self._is_doubtful(evidence, n)}
            if rows:
                scores = self._svm.decide(np.array(list(rows.values())))
                wrong = {number for number, score in zip(rows, scores, strict=True) if score < 0}
                draft.mentions = [m for number, m in enumerate(evidence.mentions) if number not in wrong]

    def save(self) -> Files:
        counts = {name: {"fixed": fixed, "broke": broke} for name, (fixed, broke) in self._counts.items()}
        files = {"rules.yaml": pack_yaml(counts)}
        return files | ({"svm.npz": pack_arrays(**self._svm._asdict())} if self._svm else {})

    def load(self, files: Files) -> None:
        counts = unpack_yaml(files["rules.yaml"])
        self._counts = {
            name: (int(counts[name]["fixed"]), int(counts[name]["broke"])) for name in RULES if name in counts
        }
        if "svm.npz" in files:
            self._svm = Svm(**unpack_arrays(files["svm.npz"]))
            self._svm.decide(np.zeros((1, _FACTORS)))

    def rules(self, wording: Wording) -> list[RuleEntry]:
        return [
            RuleEntry(
                _rule_id(name),
                self.name,
                RULES[name].zh if wording.locale == "zh" else RULES[name].en,
                *counts,
            )
            for name, counts in self._counts.items()
        ]

    def _evidence(self, draft: Draft) -> Evidence:
        return Evidence(
            draft, draft.mentions, self.setting.scheme, NameLists.of(draft.language.code, self.options)
        )

    def _is_doubtful(self, evidence: Evidence, number: int) -> bool:
        confidence = evidence.mentions[number].confidence
        string, type = evidence.name(number)
        return (
            confidence is not None
            and confidence < self.options["sure"]
            and evidence.lists.listed_type(string) != type
        )

    def _corrected(
        self, draft: Draft, rule: str
    ) -> tuple[list[Mention], list[tuple[Mention, Mention | None]]]:
        """The mentions after a rule, and each change that it made."""
        evidence = self._evidence(draft)
        changes = []
        taken: set[int] = set()
        for number in evidence.names:
            old = evidence.mentions[number]
            if (
                self._is_doubtful(evidence, number)
                and (new := RULES[rule].correct(evidence, number)) is not old
            ):
                if new is not None:
                    if not taken.isdisjoint(range(*new.span)):
                        continue
                    taken.update(range(*new.span))
                    new = replace(
                        new, trace=(*old.trace, Step(self.name, RULES[rule].en, None, _rule_id(rule)))
                    )
                changes.append((old, new))
        gone = {old.key for old, _ in changes}
        come = [new for _, new in changes if new]
        # A name that grew takes the place of what it now covers.
        grown = SpanSet(new.span for old, new in changes if new and new.end - new.start > old.end - old.start)
        kept = [m for m in draft.mentions if m.key not in gone and not grown.overlaps(*m.span)]
        return sorted([*kept, *come], key=lambda mention: mention.order), changes

    def _train_filter(self, drafts: Sequence[Draft], golds: Sequence[Gold]) -> None:
        rows, truths = [], []
        for draft, gold in zip(drafts, golds, strict=True):
            evidence = self._evidence(draft)
            for number, row in _rows(evidence).items():
                if (right := _is_right(evidence.mentions[number], gold)) is not None:
                    rows.append(row)
                    truths.append(right)
        step = 1 + len(rows) // _MOST_ROWS
        if min(truths[::step].count(True), truths[::step].count(False)) >= _FEWEST_OF_A_KIND:
            self._svm = train_svm(np.array(rows[::step]), np.array(truths[::step]), _WEIGHT_OF_RIGHT)


class VotedCache(Stage):
    """Each string takes the type that it was given most often, also where it was not found."""

    phase = Phase.MENTIONS
    learns = False

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        """The votes come from the document itself."""

    def apply(self, draft: Draft) -> None:
        scheme = self.setting.scheme
        votes: dict[str, Counter[str | None]] = defaultdict(Counter)
        names = [mention for mention in draft.mentions if is_name(mention, scheme)]
        for name in names:
            votes[draft.string(name)][name.type] += 1
        for (string, type), count in related_to(draft).items():
            votes[string][type] += count
        step = Step(self.name, "given the type that this name has most often", 0.6)
        voted = []
        for name in names:
            type, count = votes[draft.string(name)].most_common(1)[0]
            outvoted = count > votes[draft.string(name)][name.type]
            voted.append(replace(name, type=type, trace=(*name.trace, step)) if outvoted else name)

        taken = {at for name in names for at in range(*name.span)}
        lengths = sorted({len(string) for string in votes if len(string) > 1}, reverse=True)
        ends = {word.end for word in draft.words}
        for start, _, _ in draft.words:
            for end in (start + length for length in lengths):
                if end in ends and draft.normal[start:end] in votes and taken.isdisjoint(range(start, end)):
                    taken.update(range(start, end))
                    type = votes[draft.normal[start:end]].most_common(1)[0][0]
                    voted.append(
                        Mention(
                            start,
                            end,
                            type,
                            name_level(scheme),
                            confidence=0.6,
                            suggested=True,
                            trace=(step,),
                        )
                    )
        others = [m for m in draft.mentions if not is_name(m, scheme)]
        draft.mentions = [*voted, *(m for m in others if scheme.nested or taken.isdisjoint(range(*m.span)))]

    def save(self) -> Files:
        return {}

    def load(self, files: Files) -> None:
        """There is nothing to load."""


def _rows(evidence: Evidence) -> dict[int, list[float]]:
    """The paper's factors, with the tagger's confidence and whether the name stands alone."""
    return {
        number: [*factors, 4 * (evidence.mentions[number].confidence or 1) - 3, evidence.size(number) == 1]
        for number, factors in evidence.factors().items()
    }


def _rule_id(name: str) -> str:
    return f"name-rule-{name}"


def _is_right(mention: Mention, gold: Gold) -> bool | None:
    """None where nobody has decided."""
    if decided := gold.by_span.get(mention.span):
        return (decided.type, decided.level) == (mention.type, mention.level)
    return False if gold.denies(mention) else None


def _gain(old: Mention, new: Mention | None, gold: Gold) -> int:
    was = _is_right(old, gold)
    if was is None:
        return 0
    return -1 if was else int(new is None or bool(_is_right(new, gold)))
