"""A trained model, as scripts and projects use it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Literal

from edt_engine.atomic import replacing
from edt_engine.document import Document, Review, Scheme, Span, Step
from edt_engine.errors import EdtError, InputError, unreadable
from edt_engine.languages import get_language
from edt_engine.pipeline import drafting
from edt_engine.pipeline.cascade import Cascade, composed, fitted
from edt_engine.pipeline.hesitations import Hesitation, hesitations
from edt_engine.pipeline.model_file import LARGEST, read_model, write_model
from edt_engine.pipeline.unwrapping import Unwrapped
from edt_engine.shipped import resource
from edt_engine.stages import Draft, Gold, Link, Phase, RuleEntry, Wording, with_tags
from edt_engine.stages.chains.builder import build_chains

Keep = Literal["tokens", "mentions"] | None
SUFFIX = ".edtm"


class Model:
    """A model never changes, so threads may share one."""

    def __init__(self, cascade: Cascade) -> None:
        self.cascade = cascade

    @property
    def language(self) -> str:
        return self.cascade.setting.language.code

    @property
    def recipe(self) -> str:
        return self.cascade.recipe

    @property
    def scheme(self) -> Scheme:
        return self.cascade.scheme

    @property
    def base(self) -> "Model | None":
        return Model(self.cascade.base) if self.cascade.base else None

    def has_seen(self, text: str) -> bool:
        """Whether this model, its base or a stream was trained on the text, or on most of it."""
        return self.cascade.has_seen(text)

    def annotate(self, source: str | Document, *, keep: Keep = None) -> Document:
        """Annotate afresh. The input's annotations are ignored, but for the layer to `keep`."""
        if keep not in (None, "tokens", "mentions"):
            raise EdtError("{keep!r} cannot be kept. Keep tokens or mentions.", keep=keep)
        document = Document("text", source) if isinstance(source, str) else source
        if keep and getattr(document, keep) is None:
            raise InputError(
                "the document {document} has no {keep} to keep.", document=document.id, keep=keep
            )
        unwrapped = self._unwrapped(self._bare(document, keep))
        draft = self._cut(unwrapped)
        given = unwrapped.document
        if given.tokens is not None:
            draft.tokens = draft.words = with_tags(given.tokens, draft.tokens)
        if given.mentions is None:
            self.cascade.detect(draft)
        else:
            draft.mentions = given.mentions
        self.cascade.link(draft)
        mentions = build_chains(draft.mentions, draft.links)
        return replace(
            unwrapped.source,
            tokens=document.tokens if keep == "tokens" else unwrapped.tokens(draft.tokens),
            mentions=unwrapped.mentions(mentions, (mention.key for mention in given.mentions or ())),
        )

    def suggest(self, document: Document, scheme: Scheme | None = None) -> Document:
        """Replace the suggestions of a document under review, and respect every decision in it."""
        return self._suggested(document, scheme)[0]

    def weigh(self, document: Document, scheme: Scheme | None = None) -> tuple[Document, list[Hesitation]]:
        """As `suggest`, and where the model nearly chose otherwise."""
        output, draft, unwrapped = self._suggested(document, scheme)
        return output, hesitations(draft, unwrapped, scheme or self.scheme)

    def _suggested(self, document: Document, scheme: Scheme | None) -> tuple[Document, Draft, Unwrapped]:
        unwrapped = self._unwrapped(document)
        given, review = unwrapped.document, unwrapped.document.review or Review()
        draft = self._decided_words(unwrapped)
        self.cascade.detect(draft)
        suggestions = draft.mentions if scheme is None else fitted(draft.mentions, scheme)
        nested = (scheme or self.scheme).nested
        decided = drafting.decided_mentions(given, review)
        suggestions = drafting.allowed(suggestions, decided, review, nested=nested)
        draft.mentions = drafting.in_order(
            [*decided, *(suggestions if nested else drafting.flattened(suggestions))]
        )
        self.cascade.link(draft)
        mentions = build_chains(
            draft.mentions, draft.links, Gold(given).entities, sorted(review.refused), given.entity_info
        )
        output = replace(
            unwrapped.source,
            tokens=unwrapped.tokens(drafting.decided_tags(draft.tokens, given, review)),
            mentions=unwrapped.mentions(mentions, (mention.key for mention in decided)),
        )
        return output, draft, unwrapped

    def word_steps(self, document: Document) -> dict[Span, tuple[Step, ...]]:
        """The rules that cut, joined or retagged each repaired word."""
        unwrapped = self._unwrapped(document)
        draft = self._decided_words(unwrapped)
        self.cascade.detect(draft)
        spans = {token[:2] for token in draft.tokens}
        return {
            unwrapped.key((*span, 0))[:2]: steps for span, steps in draft.word_steps.items() if span in spans
        }

    def links(self, document: Document) -> list[Link]:
        """Scored links between the mentions that a document has, for ranking the chains to join."""
        unwrapped = self._unwrapped(document)
        draft = self._decided_words(unwrapped)
        draft.mentions = unwrapped.document.mentions or ()
        self.cascade.link(draft)
        key = unwrapped.key
        return [link._replace(left=key(link.left), right=key(link.right)) for link in draft.links]

    def rules(self, locale: str = "en") -> list[RuleEntry]:
        """The rules in words, in the order of application. `locale` is `en` or `zh`."""
        order = ((Phase.WORDS,), (Phase.MENTIONS, Phase.FEEDBACK), (Phase.CHAINS,))
        return [rule for phases in order for rule in self.cascade.rules(phases, Wording(locale))]

    def relabelled(
        self, types: Mapping[str, str | None], levels: Mapping[str, str | None] | None = None
    ) -> "Model":
        """This model after labels were renamed or merged. One that maps to None is dropped."""
        cascade = self.cascade
        return Model(
            replace(
                cascade, types=composed(cascade.types, types), levels=composed(cascade.levels, levels or {})
            )
        )

    def save(self, path: str | PathLike[str]) -> None:
        data = self.to_bytes()
        with replacing(path) as file:
            file.write(data)

    def to_bytes(self, with_base: bool = True) -> bytes:
        return write_model(self.cascade, with_base=with_base)

    @classmethod
    def from_bytes(cls, data: bytes, base: "Model | None" = None) -> "Model":
        """`base` is needed if the model has one and was saved without it."""
        return cls(read_model(data, base.cascade if base else None, "the model"))

    def __reduce__(self) -> tuple[object, tuple[bytes]]:
        """Travel to worker processes as a model file."""
        return Model.from_bytes, (self.to_bytes(),)

    def _bare(self, document: Document, keep: Keep) -> Document:
        bare = Document(document.id, document.text, document.language or self.language, extra=document.extra)
        if keep == "mentions":
            return replace(bare, mentions=document.mentions)
        if keep == "tokens":
            sentences = document.sentences or self.cascade.setting.language.sentences(document.text)
            tokens = document.tokens or ()
            return replace(bare, tokens=tokens, sentences=drafting.sentences_around(sentences, tokens))
        return bare

    def _unwrapped(self, document: Document) -> Unwrapped:
        return Unwrapped(document, self.cascade.setting.language)

    def _cut(self, unwrapped: Unwrapped) -> Draft:
        draft = drafting.start_draft(unwrapped, self.cascade.setting.language)
        self.cascade.cut(draft)
        return draft

    def _decided_words(self, unwrapped: Unwrapped) -> Draft:
        draft = self._cut(unwrapped)
        review = unwrapped.document.review or Review()
        draft.tokens = draft.words = drafting.decided_words(draft, unwrapped.document, review)
        draft.boundaries = review.boundaries
        return draft


def has_starter(language: str) -> bool:
    return get_language(language).code in _starters()


def load_model(path: str | PathLike[str] | None = None, *, language: str | None = None) -> Model:
    """The model in a file, or else the starter of a language, which by default is Chinese."""
    if path is not None:
        return _read(Path(path))
    code = get_language(language or "zh").code
    if code not in _starters():
        raise EdtError(
            "There is no starter model for the language {language!r}, only for {known}. Train a "
            "model with `edt train`.",
            language=language,
            known=", ".join(_starters()),
        )
    return _starter(code)


def _starters() -> list[str]:
    return sorted(path.stem for path in resource("models").glob(f"*{SUFFIX}"))


@cache
def _starter(code: str) -> Model:
    return _read(resource("models", code + SUFFIX))


def _read(path: Path) -> Model:
    try:
        if path.stat().st_size > LARGEST:
            raise InputError(
                "a model is at most {size} MB. Is this the right file?", path, size=LARGEST // 2**20
            )
        data = path.read_bytes()
    except OSError as error:
        raise unreadable(error, path) from error
    return Model(read_model(data, None, str(path)))
