"""Cross-validation of a recipe."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING

from edt_engine.document import Document, as_gold
from edt_engine.errors import EdtError
from edt_engine.pipeline.model import Keep, Model
from edt_engine.pipeline.seen import Seen
from edt_engine.pipeline.streams import refuse_leaking_streams
from edt_engine.pipeline.together import annotate_together
from edt_engine.pipeline.training import train
from edt_engine.progress import Progress, part_of, silent

if TYPE_CHECKING:
    from edt_engine.scoring import Scores


def evaluate(
    documents: Iterable[Document],
    recipe: str | PathLike[str] = "default",
    *,
    folds: int = 3,
    also: Iterable[Document] = (),
    keep: Keep = None,
    base: Model | None = None,
    streams: Mapping[str, Model] | None = None,
    progress: Progress = silent,
) -> "Scores":
    """Document i is in fold i mod `folds`, and is annotated by a model of the other folds and `also`."""
    from edt_engine.scoring import score

    documents, extra = list(documents), as_gold(also)
    if not 2 <= folds <= len(documents):
        raise EdtError(
            "Cannot make {folds} folds of {n} documents. Cross-validation needs at least two folds, "
            "and a document for each.",
            folds=folds,
            n=len(documents),
        )
    refuse_leaking_streams(documents)
    gold = as_gold(documents)
    also_seen = Seen.of(document.text for document in extra)
    for document in documents:
        if document.text in also_seen:
            raise EdtError(
                "The text of {document} is also among the extra training data. Leave it out of one.",
                document=document.id,
            )
    # Training on no documents is quick, and loads the streams that the recipe names.
    below = train([], recipe, base=base, language=documents[0].language, streams=streams)
    for document in documents:
        if below.has_seen(document.text):
            raise EdtError(
                "The base model or a stream was trained on {document}, so its score would mean "
                "nothing. Evaluate on other text, or without that model.",
                document=document.id,
            )
    output = list(documents)
    for fold in range(folds):
        others = [document for index, document in enumerate(gold) if index % folds != fold]
        step = part_of(progress, fold / folds, (fold + 1) / folds)
        model = train([*others, *extra], recipe, base=base, streams=streams, progress=step)
        output[fold::folds] = annotate_together(model, documents[fold::folds], keep=keep)
    return score([base.scheme.map_document(d) for d in documents] if base else documents, output)
