"""Trains a recipe's stages in turn, each on the output of those before it."""

import gc
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import pairwise
from os import PathLike

from edt_engine.document import Document, Layer, Scheme, as_gold
from edt_engine.languages import Language, detect_language, get_language
from edt_engine.pipeline import drafting
from edt_engine.pipeline.cascade import Cascade, Part
from edt_engine.pipeline.memo import Forgetful, Memo
from edt_engine.pipeline.model import Model, load_model
from edt_engine.pipeline.recipe import Recipe, load_recipe
from edt_engine.pipeline.rulebook import Templates
from edt_engine.pipeline.seen import Seen
from edt_engine.pipeline.steering import with_templates
from edt_engine.pipeline.unwrapping import Unwrapped
from edt_engine.progress import Progress, part_of, silent
from edt_engine.stages import Draft, Example, Gold, Input, Phase, Setting
from edt_engine.stages.rule_stage import RuleStage


def train(
    documents: Iterable[Document],
    recipe: str | PathLike[str] = "default",
    *,
    base: Model | None = None,
    scheme: Scheme | None = None,
    language: str | None = None,
    streams: Mapping[str, Model] | None = None,
    templates: Mapping[str, Templates] | None = None,
    progress: Progress = silent,
    kept: Sequence[Part] = (),
    memo: Memo | None = None,
) -> Model:
    """Learn from what was decided in the documents, from nothing or on top of `base`.

    `scheme` maps the labels of the base and of the documents, and gains those that it lacks.
    `streams` are other models, whose output the stages can read beside those that the recipe names.
    `templates` take the place of the recipe's in the stages that they name.
    Stages in `kept` are used as they are, not trained. A `memo` spares work that an earlier training did.
    """
    corpus = as_gold(documents)
    tongue = _language(corpus, base, language)
    plan = with_templates(load_recipe(recipe, tongue.code, has_base=base is not None), templates or {})
    given = scheme or (base.scheme if base else None)
    memo = memo or Forgetful()
    corpus = [
        memo.get(("mapped", id(d)), (d, given), partial(given.map_document, d)) if given else d
        for d in corpus
        if Gold(d).teaches
    ]
    models = {
        name: load_model(language=tongue.code) if path == "starter" else load_model(plan.folder / path)
        for name, path in plan.streams.items()
    }
    untrained = Cascade(
        plan.name,
        Setting(tongue, scheme_for(corpus, scheme, base, tongue), base is not None, plan.folder),
        base=base.cascade if base else None,
        streams={name: model.cascade for name, model in {**models, **(streams or {})}.items()},
        seen=Seen.of(document.text for document in corpus),
    )
    with _collecting_rarely():
        return Model(_Trainer(untrained, plan, corpus, progress, memo).train(kept))


@contextmanager
def _collecting_rarely() -> Iterator[None]:
    """Training makes millions of small values that last, and the collector would keep scanning them."""
    thresholds = gc.get_threshold()
    gc.set_threshold(max(thresholds[0], 200_000))
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


class _Trainer:
    """Works out the drafts before each stage only when a stage asks for them."""

    def __init__(
        self, cascade: Cascade, recipe: Recipe, corpus: list[Document], progress: Progress, memo: Memo
    ) -> None:
        self.cascade = cascade
        self.recipe = recipe
        self.whole_progress = self.progress = progress
        self.memo = memo
        read = [memo.get(("read", id(d)), (d,), partial(self._read, d)) for d in corpus]
        self.sources, self.golds = [source for source, _ in read], [gold for _, gold in read]
        self.stages = [line.make(cascade.setting) for line in recipe.lines]
        self.word_stages = sum(stage.phase is Phase.WORDS for stage in self.stages)
        self.examples: dict[int, list[Example]] = {}  # of each trained stage
        self.drafts: dict[tuple[int, bool], list[Draft]] = {}

    def train(self, kept: Sequence[Part]) -> Cascade:
        ready = list(kept)
        for index, (line, stage) in enumerate(zip(self.recipe.lines, self.stages, strict=True)):
            if ready and (ready[0].line.stage, ready[0].line.name) == (line.stage, line.name):
                self.cascade = replace(self.cascade, parts=(*self.cascade.parts, ready.pop(0)))
                continue
            whole = part_of(self.whole_progress, index / len(self.stages), (index + 1) / len(self.stages))
            self.progress = part_of(whole, 0, 0.4)
            self.examples[index] = self._examples(index)
            whole(0.4, line.name)
            stage.train(self.examples[index], part_of(whole, 0.4, 1))
            self.cascade = replace(self.cascade, parts=(*self.cascade.parts, Part(line, stage)))
        self.whole_progress(1, "done")
        return self.cascade

    def _read(self, document: Document) -> tuple[Unwrapped, Gold]:
        source = Unwrapped(document, self.cascade.setting.language)
        return source, Gold(source.document)

    def _once(self, step: Hashable, draft: Draft, work: Callable[[Draft], None]) -> Draft:
        """A copy of the draft after `work`, which is not done again on an equal draft."""

        def worked() -> Draft:
            # What the step cached is large, and of no use to later ones.
            copy = replace(draft, cache={})
            work(copy)
            return replace(copy, cache={})

        below = (self.cascade.base, self.cascade.streams, self.cascade.setting.scheme)
        return self.memo.get((step, draft.text), (*below, *_layers(draft)), worked).copy()

    def _examples(self, index: int) -> list[Example]:
        stage = self.stages[index]
        if stage.input is Input.DECIDED:
            drafts = self._decided(index)
        else:
            drafts = self._before(index, held_out=stage.input is Input.HELD_OUT)
        drafts = [draft.copy() for draft in drafts]
        if stage.phase is Phase.CHAINS:
            linkers = tuple(part.stage for part in self.cascade.parts if part.stage.phase is Phase.CHAINS)
            drafts = [
                self._once(("links", *linkers), draft, self.cascade.link_own)
                for draft in self._counted(drafts, "base model")
            ]
        elif stage.phase is Phase.FEEDBACK:
            for draft in drafts:
                self.cascade.chain(draft)
        elif self.recipe.lines[index].stream:
            drafts = [replace(draft, mentions=()) for draft in drafts]
        return list(map(Example, drafts, self.golds))

    def _decided(self, index: int) -> list[Draft]:
        # The engine's mentions are only the context of lone decisions, so a reviewed corpus needs none.
        complete = all(
            gold.review.covers(Layer.MENTIONS, *sentence)
            for gold in self.golds
            for sentence in (gold.document.sentences or () if gold.entities or gold.review.refused else ())
        )
        drafts = []
        earlier = self._before(self.word_stages if complete else index, held_out=False)
        for draft, gold in zip(earlier, self.golds, strict=True):
            decided = drafting.decided_mentions(gold.document, gold.review)
            nested = self.cascade.setting.scheme.nested
            others = drafting.allowed(draft.mentions, decided, gold.review, nested=nested)
            mentions = [*(replace(mention, entity=None) for mention in decided), *others]
            drafts.append(replace(draft, mentions=drafting.in_order(mentions)))
        return drafts

    def _before(self, index: int, *, held_out: bool) -> list[Draft]:
        """The drafts as the stages before `index` leave them."""
        held_out = held_out and len(self.golds) > 1 and any(s.learns for s in self.stages[:index])
        if (index, held_out) not in self.drafts:
            drafts = self._started() if index == 0 else self._after(index - 1, held_out)
            if index == self.word_stages:
                detect = self.cascade.detect_below
                drafts = [self._once("below", draft, detect) for draft in self._counted(drafts, "base model")]
            self.drafts[index, held_out] = drafts
        return self.drafts[index, held_out]

    def _started(self) -> list[Draft]:
        def started(source: Unwrapped) -> Draft:
            draft = drafting.start_draft(source, self.cascade.setting.language)
            if self.cascade.base:
                self.cascade.base.cut(draft)
            return draft

        return [
            self.memo.get(
                ("words", source.document.text),
                (self.cascade.base, source.document.sentences, source.document.extra),
                partial(started, source),
            ).copy()
            for source in self.sources
        ]

    def _after(self, index: int, held_out: bool) -> list[Draft]:
        drafts = [draft.copy() for draft in self._before(index, held_out=held_out)]
        part = self.cascade.parts[index]
        if part.stage.phase is Phase.CHAINS:
            return drafts
        folds = min(self.recipe.folds, len(drafts)) if held_out and part.stage.learns else 1
        if folds <= 1:
            return [self._run(part, draft) for draft in self._counted(drafts, part.line.name)]
        examples = self.examples.get(index) or self._examples(index)
        for fold in range(folds):
            part = Part(part.line, part.line.make(self.cascade.setting))
            others = [example for i, example in enumerate(examples) if i % folds != fold]
            part.stage.train(others, part_of(self.progress, fold / folds, (fold + 1) / folds))
            for draft in drafts[fold::folds]:
                self.cascade.run(part, draft)
        return drafts

    def _run(self, part: Part, draft: Draft) -> Draft:
        if not isinstance(part.stage, RuleStage):
            return self._once(part.stage, draft, partial(self.cascade.run, part))
        self.cascade.run(part, draft)
        # Rules are learned anew each time but mostly do the same, so the next stage's table still holds.
        key = ("after", part.line.name, draft.text)
        return self.memo.get(key, _layers(draft), lambda: replace(draft, cache={})).copy()

    def _counted(self, drafts: Sequence[Draft], step: str) -> Iterator[Draft]:
        for done, draft in enumerate(drafts):
            self.progress(done / len(drafts), step)
            yield draft


def _layers(draft: Draft) -> tuple[object, ...]:
    return draft.sentences, draft.tokens, draft.words, draft.mentions, draft.streams


def _language(corpus: Sequence[Document], base: Model | None, asked: str | None) -> Language:
    if base:
        return get_language(base.language)
    if asked:
        return get_language(asked)
    sizes: Counter[str] = Counter()
    for document in corpus:
        sizes[get_language(document.language or detect_language(document.text)).code] += len(document.text)
    return get_language(sizes.most_common(1)[0][0] if sizes else "zh")


def scheme_for(
    corpus: Sequence[Document], given: Scheme | None, base: Model | None, language: Language
) -> Scheme:
    """The given labels, or else the base's, with those that the decided mentions add."""
    types: Counter[str] = Counter()
    strings: dict[str, list[str]] = {}
    nested = 0
    for document in corpus:
        mentions = Gold(document).mentions
        types.update(mention.type for mention in mentions if mention.type)
        nested += sum(other.start < one.end for one, other in pairwise(mentions))
        for mention in mentions:
            if mention.level:
                strings.setdefault(mention.level, []).append(document.text_of(mention))

    def from_names_to_pronouns(level: str) -> tuple[bool, bool, float]:
        # Labels are the user's own, so only the strings can tell: names are capitalised, or else longer.
        sample = strings[level][:: 1 + len(strings[level]) // 500]
        pronouns = sum(map(language.is_pronoun, sample))
        capitalised = sum(string[:1].isupper() for string in sample)
        return (
            2 * pronouns > len(sample),
            2 * capitalised <= len(sample),
            -sum(map(len, sample)) / len(sample),
        )

    scheme = given or (base.scheme if base else Scheme("From the data"))
    if given is None and nested:
        scheme = replace(scheme, nested=True)
    return scheme.extended(
        (name for name, _ in types.most_common()), sorted(strings, key=from_names_to_pronouns)
    )
