"""A perfect annotator who corrects documents in turn, to show how fast the engine learns."""

import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from edt_engine.document import Document, Layer, Mention, Scheme, Span, trim
from edt_engine.errors import EdtError
from edt_engine.languages import detect_language, get_language
from edt_engine.pipeline import Model, train
from edt_engine.pipeline.training import scheme_for
from edt_engine.project import edits
from edt_engine.project.draft import Draft
from edt_engine.project.project import Project
from edt_engine.project.settings import Settings
from edt_engine.store import Store


class Turn(NamedTuple):
    """One document, as the annotator found it."""

    id: str
    characters: int
    corrected_before: int  # characters
    edits: int
    edits_from_blank: int

    @property
    def work_left(self) -> float | None:
        return work_left_in([self])


def work_left_in(turns: Sequence[Turn]) -> float | None:
    """None if the gold has no mention there."""
    blank = sum(turn.edits_from_blank for turn in turns)
    return 100 * sum(turn.edits for turn in turns) / blank if blank else None


def turn_of(gold: Document, output: Document, corrected_before: int) -> Turn:
    from edt_engine.scoring import score

    scores = score(gold, replace(output, mentions=output.mentions or ()), only=("work_left",))
    return Turn(gold.id, len(gold.text), corrected_before, scores.edits or 0, scores.edits_from_blank or 0)


def simulate(
    documents: Sequence[Document], recipe: str = "default", *, base: Model | None = None, every: int = 0
) -> Iterator[Turn]:
    """The project learns after each document, or as soon as `every` more characters are corrected."""
    language = base.language if base else _language(documents)
    _check(documents, train([], recipe, base=base, language=language))
    scheme = _scheme(documents, base, language)
    settings = Settings(language, scheme.to_yaml(), recipe)
    with (
        tempfile.TemporaryDirectory() as folder,
        Project(Store.create(Path(folder, "simulation.edt"), vars(settings))) as project,
    ):
        if base:
            project.apply(edits.ChooseBase(base))
            project.apply(edits.ChangeScheme(scheme))
        corrected = learned = 0
        for number, document in enumerate(documents):
            if corrected - learned >= max(every, 1):
                project.learn()
                learned = corrected
            name, gold = str(number), scheme.map_document(document)
            project.import_documents([Document(name, gold.text, language, sentences=gold.sentences)])
            project.annotate([name])
            yield turn_of(gold, replace(project.document(name), id=gold.id), corrected)
            project.apply(Correct(name, gold))
            corrected += len(gold.text)


@dataclass(frozen=True)
class Correct(edits.Edit):
    """The ordinary edits that make a document's mentions and chains those of the gold, and then Finish."""

    title = edits.FinishDocument.title
    document: str
    gold: Document

    def plan(self, draft: Draft) -> None:
        name, sheet = self.document, draft.sheet(self.document)
        wanted: dict[Span, Mention] = {trim(sheet.text, *m.span): m for m in self.gold.mentions or ()}
        edits.DeleteMentions(name, [m.key for m in sheet.mentions() if m.span not in wanted]).plan(draft)
        # Suggestions are confirmed first, or a mention that is drawn across one would displace it.
        for span in sorted(wanted, key=lambda span: sheet.mention_on(*span) is None):
            edits.AddMention(name, *span, wanted[span].type, wanted[span].level).plan(draft)
        if not self.gold.has_chains:
            edits.FinishDocument(name, [Layer.MENTIONS]).plan(draft)
            return
        chains: dict[object, list[Span]] = {}
        for span, mention in wanted.items():
            chains.setdefault(mention.entity or span, []).append(span)
        for spans in chains.values():
            mentions = [found for span in spans if (found := sheet.mention_on(*span))]
            if set(mentions) != set(sheet.chain(mentions[0].entity)):
                edits.SplitEntity(name, [mention.key for mention in mentions]).plan(draft)
        edits.FinishDocument(name).plan(draft)


def _check(documents: Sequence[Document], untrained: Model) -> None:
    for document in documents:
        if document.mentions is None or any(mention.suggested for mention in document.mentions):
            raise EdtError(
                "{document} is not fully annotated. A simulation needs gold mentions.", document=document.id
            )
        if untrained.has_seen(document.text):
            raise EdtError(
                "The base model or a stream was trained on {document}, so its score would mean "
                "nothing. Simulate on other text, or without that model.",
                document=document.id,
            )


def _language(documents: Sequence[Document]) -> str:
    codes = Counter(get_language(d.language or detect_language(d.text)).code for d in documents)
    return codes.most_common(1)[0][0] if codes else "zh"


def _scheme(documents: Sequence[Document], base: Model | None, language: str) -> Scheme:
    """The labels of the gold and no others, as someone would set up a project for it."""
    mapped = [base.scheme.map_document(document) for document in documents] if base else documents
    own = scheme_for(mapped, None, None, get_language(language))
    if base is None:
        return own
    wider = base.scheme.extended(own.type_names, own.level_names)
    return replace(
        wider,
        nested=own.nested,
        types=tuple(label for label in wider.types if label.name in own.type_names),
        levels=tuple(label for label in wider.levels if label.name in own.level_names),
        type_map={old: new for old, new in wider.type_map.items() if new in (None, *own.type_names)},
        level_map={old: new for old, new in wider.level_map.items() if new in (None, *own.level_names)},
    )
