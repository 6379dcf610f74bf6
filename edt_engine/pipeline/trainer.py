"""Trains stages in turn, and works out the drafts that each learns from."""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import replace
from functools import partial

from edt_engine.document import Document, Layer
from edt_engine.pipeline import drafting
from edt_engine.pipeline.cascade import Cascade, Part
from edt_engine.pipeline.memo import Memo
from edt_engine.pipeline.recipe import Recipe
from edt_engine.pipeline.unwrapping import Unwrapped
from edt_engine.progress import Progress, part_of
from edt_engine.stages import Draft, Example, Gold, Input, Phase, Stage
from edt_engine.stages.mentions.memory import Memory
from edt_engine.stages.rule_stage import RuleStage


class Trainer:
    """A document's draft before a stage is worked out only if some stage asks for it.

    `index` is a stage's place in the recipe, and `number` a document's in the corpus.
    """

    def __init__(
        self,
        cascade: Cascade,
        recipe: Recipe,
        corpus: list[Document],
        progress: Progress,
        memo: Memo,
        sample: Collection[str] | None,
    ) -> None:
        self.cascade = cascade
        self.recipe = recipe
        self.whole_progress = self.progress = progress
        self.memo = memo
        self.sample = sample
        read = [memo.get(("read", id(d)), (d,), partial(self._read, d)) for d in corpus]
        self.sources, self.golds = [source for source, _ in read], [gold for _, gold in read]
        self.stages = [line.make(cascade.setting) for line in recipe.lines]
        self.word_stages = sum(stage.phase is Phase.WORDS for stage in self.stages)
        self.examples: dict[int, dict[int, Example]] = {}  # by index and number
        self.drafts: dict[tuple[int, int, bool], Draft] = {}
        self.folds: dict[int, list[Part]] = {}  # by index: its copies, each trained without one fold

    def train(self, kept: Sequence[Part]) -> Cascade:
        ready = list(kept)
        for index, (line, stage) in enumerate(zip(self.recipe.lines, self.stages, strict=True)):
            if ready and (ready[0].line.stage, ready[0].line.name) == (line.stage, line.name):
                self.cascade = replace(self.cascade, parts=(*self.cascade.parts, ready.pop(0)))
                continue
            whole = part_of(self.whole_progress, index / len(self.stages), (index + 1) / len(self.stages))
            self.progress = part_of(whole, 0, 0.4)
            examples = list(self._examples(index).values())
            whole(0.4, line.name)
            stage.train(examples, part_of(whole, 0.4, 1))
            self.cascade = replace(self.cascade, parts=(*self.cascade.parts, Part(line, stage)))
        self.whole_progress(1, "done")
        return self.cascade

    def _read(self, document: Document) -> tuple[Unwrapped, Gold]:
        source = Unwrapped(document, self.cascade.setting.language)
        return source, Gold(source.document)

    def _examples(self, index: int) -> dict[int, Example]:
        if index not in self.examples:
            stage, examples = self.stages[index], {}
            for number, gold in enumerate(self.golds):
                if self._teaches(gold, stage):
                    self.progress(number / len(self.golds), stage.name)
                    examples[number] = Example(self._input(index, number), gold)
            self.examples[index] = examples
        return self.examples[index]

    def _teaches(self, gold: Gold, stage: Stage) -> bool:
        if isinstance(stage, RuleStage):
            return stage.learns_from(gold)
        statistical = stage.phase is Phase.MENTIONS and stage.learns and not isinstance(stage, Memory)
        return self.sample is None or not statistical or gold.document.id in self.sample

    def _input(self, index: int, number: int) -> Draft:
        stage, gold = self.stages[index], self.golds[number]
        decided = stage.input is Input.DECIDED
        # The engine's mentions are only the context of lone decisions, so reviewed text needs none.
        source = self.word_stages if decided and not _has_lone_links(gold) else index
        draft = self._before(source, number, held_out=stage.input is Input.HELD_OUT)

        def prepare(draft: Draft) -> None:
            if decided:
                drafting.lay_decisions(draft, gold, nested=self.cascade.setting.scheme.nested)
            if stage.phase is Phase.CHAINS:
                self.cascade.link_own(draft)

        if decided or stage.phase is Phase.CHAINS:
            step = ("input", stage.phase, decided, *self._lineage(source), *self._linkers())
            draft = self._once(step, number, draft, prepare, gold)
        draft = draft.copy()
        if stage.phase is Phase.FEEDBACK:
            self.cascade.chain(draft)
        elif self.recipe.lines[index].stream:
            draft.mentions = ()
        return draft

    def _before(self, index: int, number: int, *, held_out: bool) -> Draft:
        """The draft as the stages before `index` leave it. It is not to be changed."""
        held_out = held_out and len(self.golds) > 1 and any(s.learns for s in self.stages[:index])
        if (index, number, held_out) not in self.drafts:
            draft = self._after(index - 1, number, held_out) if index else self._started(number)
            if index == self.word_stages:
                step = ("below", held_out, *self._lineage(index))
                draft = self._once(step, number, draft, self.cascade.detect_below)
            self.drafts[index, number, held_out] = draft
        return self.drafts[index, number, held_out]

    def _started(self, number: int) -> Draft:
        document = self.sources[number].document

        def started() -> Draft:
            draft = drafting.start_draft(self.sources[number], self.cascade.setting.language)
            if self.cascade.base:
                self.cascade.base.cut(draft)
            return draft

        inputs = self.cascade.base, document.text, document.sentences, document.extra
        return self.memo.get(("words", document.id), inputs, started)

    def _after(self, index: int, number: int, held_out: bool) -> Draft:
        before, part = self._before(index, number, held_out=held_out), self.cascade.parts[index]
        if part.stage.phase is Phase.CHAINS:
            return before
        if held_out and part.stage.learns:
            folds, draft = self._folds(index), before.copy()
            self.cascade.run(folds[number % len(folds)], draft)
            return draft
        step = ("after", index, held_out, *self._lineage(index + 1))
        inputs: list[object] = [*self._linkers()] if part.stage.phase is Phase.FEEDBACK else []
        if not isinstance(part.stage, RuleStage):
            return self._once(step, number, before, partial(self.cascade.run, part), *inputs)

        def ruled() -> Draft:
            draft = before.copy()
            self.cascade.run(part, draft)
            return before if draft.layers == before.layers else replace(draft, cache={})

        # Rules are learned anew each time, but mostly are the same, or at least do the same to a document.
        # The draft that they made last time has the next stage's table with it.
        key = (*step, self.sources[number].document.id)
        draft = self.memo.get(key, (part.stage.signature, before.layers, *inputs), ruled)
        return self.memo.get(("kept", *key), draft.layers, lambda: draft)

    def _folds(self, index: int) -> list[Part]:
        if index not in self.folds:
            line, count = self.recipe.lines[index], min(self.recipe.folds, len(self.golds))
            self.folds[index] = [Part(line, line.make(self.cascade.setting)) for _ in range(count)]
            for fold, (_, stage) in enumerate(self.folds[index]):
                others = [e for number, e in self._examples(index).items() if number % count != fold]
                stage.train(others, part_of(self.progress, fold / count, (fold + 1) / count))
        return self.folds[index]

    def _linkers(self) -> list[Stage]:
        return [stage for _, stage in self.cascade.parts if stage.phase is Phase.CHAINS]

    def _lineage(self, index: int) -> list[Stage]:
        """The stages before `index` that outlast a renewal of the rules.

        They are part of the memo's keys, so that a training which is broken off spoils nothing there.
        """
        return [stage for _, stage in self.cascade.parts[:index] if not isinstance(stage, RuleStage)]

    def _once(
        self,
        step: tuple[Hashable, ...],
        number: int,
        draft: Draft,
        work: Callable[[Draft], None],
        *inputs: object,
    ) -> Draft:
        """A copy of the draft after `work`, which is not done again on an equal draft."""

        def worked() -> Draft:
            # What the step cached is large, and of no use to later ones.
            copy = replace(draft, cache={})
            work(copy)
            return replace(copy, cache={})

        below = (self.cascade.base, self.cascade.streams, self.cascade.setting.scheme)
        key = (*step, self.sources[number].document.id)
        return self.memo.get(key, (*below, *draft.layers, *inputs), worked)


def _has_lone_links(gold: Gold) -> bool:
    sentences = gold.document.sentences or () if gold.entities or gold.review.refused else ()
    return not all(gold.review.covers(Layer.MENTIONS, *sentence) for sentence in sentences)
