"""From documents and a recipe to a model."""

import gc
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import pairwise
from os import PathLike
from typing import NamedTuple

from edt_engine.document import Document, Scheme, as_gold
from edt_engine.languages import Language, detect_language, get_language
from edt_engine.pipeline.cascade import Cascade, Part
from edt_engine.pipeline.memo import Forgetful, Memo
from edt_engine.pipeline.model import Model, load_model
from edt_engine.pipeline.recipe import load_recipe
from edt_engine.pipeline.rulebook import Templates
from edt_engine.pipeline.seen import Seen
from edt_engine.pipeline.steering import with_templates
from edt_engine.pipeline.trainer import Trainer
from edt_engine.progress import Progress, silent
from edt_engine.stages import Gold, Setting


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
    sample: Collection[str] | None = None,
) -> Model:
    """Learn from what was decided in the documents, from nothing or on top of `base`.

    `scheme` maps the labels of the base and of the documents, and gains those that it lacks.
    `streams` are other models, whose output the stages can read beside those that the recipe names.
    `templates` take the place of the recipe's in the stages that they name.
    Stages in `kept` are used as they are, not trained. A `memo` spares work that an earlier training did.
    With a `sample` of document ids, the statistical stages that find mentions learn from those alone.
    """
    corpus = as_gold(documents)
    tongue = _language(corpus, base, language)
    plan = with_templates(load_recipe(recipe, tongue.code, has_base=base is not None), templates or {})
    given = scheme or (base.scheme if base else None)
    memo = memo or Forgetful()
    sources = (memo.get(("mapped", id(d)), (d, given), partial(_source, d, given)) for d in corpus)
    teaching = [source for source in sources if source]
    corpus = [source.document for source in teaching]
    labels = {label for source in teaching for label in source.labels}
    if not (scheme and all(_has(scheme, *label) for label in labels)):
        scheme = scheme_for(corpus, scheme, base, tongue)
    models = {
        name: load_model(language=tongue.code) if path == "starter" else load_model(plan.folder / path)
        for name, path in plan.streams.items()
    }
    untrained = Cascade(
        plan.name,
        Setting(tongue, scheme, base is not None, plan.folder),
        base=base.cascade if base else None,
        streams={name: model.cascade for name, model in {**models, **(streams or {})}.items()},
        seen=Seen.joined([source.seen for source in teaching]),
    )
    with collecting_rarely():
        return Model(Trainer(untrained, plan, corpus, progress, memo, sample).train(kept))


class _Source(NamedTuple):
    document: Document  # under the model's labels
    labels: set[tuple[str | None, str | None]]
    seen: Seen


def _source(document: Document, scheme: Scheme | None) -> _Source | None:
    """None if nothing is decided in it."""
    if not Gold(document).teaches:
        return None
    document = scheme.map_document(document) if scheme else document
    labels = {(m.type, m.level) for m in document.mentions or () if not m.suggested}
    return _Source(document, labels, Seen.of([document.text]))


def _has(scheme: Scheme, type: str | None, level: str | None) -> bool:
    return type in (None, *scheme.type_names) and level in (None, *scheme.level_names)


@contextmanager
def collecting_rarely() -> Iterator[None]:
    """Training makes millions of small values that last, and the collector would keep scanning them."""
    thresholds = gc.get_threshold()
    gc.set_threshold(max(thresholds[0], 200_000))
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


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
