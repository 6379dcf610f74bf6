"""Label Studio's JSON: a list of tasks, each with a text and results. Its short JSON-MIN is read too."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from html import escape
from itertools import pairwise
from typing import Any

from edt_engine.document import Document, Mention, Span
from edt_engine.formats.json_values import dump_json, json_values, objects_in, span_from
from edt_engine.formats.labels import UNTYPED, LabelsUsed, split_label
from edt_engine.formats.links import chains_to_link, means_identity, with_chains
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.placing import Claim, place
from edt_engine.formats.source import Source
from edt_engine.formats.writable import trimmed_mentions
from edt_engine.wording import Message

KEEPS = frozenset(
    {Feature.IDS, Feature.MENTIONS, Feature.TYPES, Feature.LEVELS, Feature.CHAINS}
    | {Feature.CONFIDENCE, Feature.COMMENTS}
)

Object = dict[str, Any]
_OTHER_OFFSETS = ("hypertextlabels", "paragraphlabels")


def looks_like(record: Object) -> bool:
    return (isinstance(record.get("data"), dict) and "text" not in record) or bool(_short_results(record))


def read(source: Source) -> Iterator[Document]:
    for number, (line, task) in enumerate(json_values(source), 1):
        if not isinstance(task, dict):
            source.skipped("a task must be a JSON object.", line)
            continue
        data = task["data"] if isinstance(task.get("data"), dict) else task
        results = _results(task, source, line)
        text = _text(data, results or [])
        if text is None or (text.startswith(("http://", "https://", "/data/", "s3://")) and " " not in text):
            source.skipped(
                "the task holds no text, or only its address. Export it with the text inside.", line
            )
        elif any(result.get("type") in _OTHER_OFFSETS for result in results or ()):
            source.skipped(
                "HyperText and Paragraphs labels do not count characters, and cannot be read.", line
            )
        else:
            id = str(data.get("document_id") or task.get("id") or f"{source.stem}-{number}")
            yield Document(
                id, text, mentions=None if results is None else _mentions(results, text, source, line)
            )


def _text(data: Object, results: list[Object]) -> str | None:
    texts = {key: value for key, value in data.items() if isinstance(value, str) and key != "document_id"}
    keys = [str(result.get("to_name")) for result in results[:1]] + ["text"]
    return next((texts[key] for key in keys if key in texts), max(texts.values(), key=len, default=None))


def _results(task: Object, source: Source, line: int) -> list[Object] | None:
    """Those of one annotation: the ground truth if one is marked, else the first. Predictions come last."""
    for key in ("annotations", "completions", "predictions"):
        sets = [item for item in objects_in(task.get(key)) if not item.get("was_cancelled")]
        if len(sets) > 1:
            source.not_kept("the other {key} of a task that has several.", line, key=key)
        if sets:
            return objects_in(max(sets, key=lambda item: bool(item.get("ground_truth"))).get("result"))
    return _short_results(task) or None


def _short_results(task: Object) -> list[Object]:
    spans = (span for value in task.values() for span in objects_in(value))
    return [{"type": "labels", "value": span} for span in spans if "labels" in span and "start" in span]


def _mentions(results: list[Object], text: str, source: Source, line: int) -> list[Mention]:
    # Results that share an id describe one region.
    regions: dict[str, list[Object]] = {}
    claims = []
    for index, result in enumerate(results):
        value, id = result.get("value"), str(result.get("id", f"region {index + 1}"))
        if not isinstance(value, dict) or "start" not in value:
            if result.get("type") != "relation":
                source.not_kept(
                    "a result of the kind {kind}, which is no span.", line, kind=result.get("type")
                )
        elif span := span_from(value["start"], value.get("end")):
            if id not in regions:
                claims.append(Claim(line, id, (span,), _quote(value.get("text"), span)))
            regions.setdefault(id, []).append(result)
        else:
            source.skipped("the start and end of {id} are not offsets in a text.", line, id=id)
    mentions = {
        claim.name: _described(Mention(*pieces[0]), regions[claim.name])
        for claim, pieces in zip(claims, place(claims, text, Message("its task"), source), strict=True)
        if pieces
    }
    links = []
    for relation in (result for result in results if result.get("type") == "relation"):
        ends = str(relation.get("from_id")), str(relation.get("to_id"))
        names = _strings(relation.get("labels"))
        if names and not any(map(means_identity, names)):
            source.not_kept("the relation {name}.", line, name=names[0])
        elif ends[0] in mentions and ends[1] in mentions:
            if not names:
                source.assumed("a relation with no label was read as coreference.", line)
            links.append(ends)
        else:
            source.skipped("a link to something that is no mention.", line)
    return with_chains(mentions, links)


def _quote(words: Any, span: Span) -> str | None:
    """The editor writes a line break in a quote as a backslash and an n."""
    if not isinstance(words, str):
        return None
    return words.replace("\\n", "\n") if len(words) > span[1] - span[0] else words


def _described(mention: Mention, region: list[Object]) -> Mention:
    label = level = None
    for result in region:
        value, name = result["value"], str(result.get("from_name"))
        words = _strings(value.get("labels")) + _strings(value.get("choices"))
        if words and name.lower() == "level":
            level = words[0]
        elif words and label is None and "labels" in value:
            label, words = words[0], words[1:]
        if words and name.lower() != "level":
            mention = replace(mention, attributes={**mention.attributes, name: ", ".join(words)})
        if isinstance(result.get("meta"), dict) and (notes := _strings(result["meta"].get("text"))):
            mention = replace(mention, comment="\n".join(notes))
        if type(result.get("score")) in (int, float):
            mention = replace(mention, confidence=result["score"])
    kind, level = (label, level) if level else split_label(label or UNTYPED)
    return replace(mention, type=None if kind == UNTYPED else kind, level=level)


def _strings(value: Any) -> list[str]:
    return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    labels = LabelsUsed()
    yield "["
    for number, document in enumerate(documents):
        labels.add(document)
        task: Object = {"data": {"text": document.text, "document_id": document.id}}
        if document.mentions is not None:
            task["annotations"] = [{"result": list(_written_results(document, losses))}]
        yield (",\n" if number else "\n") + dump_json(task)
    yield "\n]\n"
    losses.note("Give the Label Studio project this labelling interface: {xml}", xml=_interface(labels))


def _written_results(document: Document, losses: Losses) -> Iterator[Object]:
    mentions = trimmed_mentions(document, losses)
    for index, mention in enumerate(mentions):
        region = {"id": f"m{index + 1}", "to_name": "text"}
        span = {"start": mention.start, "end": mention.end, "text": document.text_of(mention)}
        label = mention.type or UNTYPED
        result: Object = {
            **region,
            "from_name": "label",
            "type": "labels",
            "value": {**span, "labels": [label]},
        }
        if mention.confidence is not None:
            result["score"] = mention.confidence
        if mention.comment:
            result["meta"] = {"text": [mention.comment]}
        yield result
        if mention.level:
            yield {
                **region,
                "from_name": "level",
                "type": "choices",
                "value": {**span, "choices": [mention.level]},
            }
        else:
            losses.add(Feature.SPELLING, split_label(label) != (mention.type, None))
    for chain in chains_to_link(mentions, losses):
        for earlier, later in pairwise(chain):
            ends = {"from_id": f"m{later + 1}", "to_id": f"m{earlier + 1}"}
            yield {"type": "relation", **ends, "direction": "right", "labels": ["coref"]}


def _interface(labels: LabelsUsed) -> str:
    types = "".join(f'<Label value="{escape(name)}"/>' for name in sorted(labels.types or {UNTYPED}))
    levels = "".join(f'<Choice value="{escape(name)}"/>' for name in sorted(labels.levels))
    return (
        '<View><Relations><Relation value="coref"/></Relations>'
        f'<Labels name="label" toName="text">{types}</Labels><Text name="text" value="$text"/>'
        + (f'<Choices name="level" toName="text" perRegion="true">{levels}</Choices>' if levels else "")
        + "</View>"
    )
