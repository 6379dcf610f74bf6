"""From a document to WebAnno TSV 3.3, in the layers that every INCEpTION project can have."""

from collections import defaultdict
from collections.abc import Iterator

from edt_engine.document import Document, trim
from edt_engine.formats.layers import LINK, NAMED_ENTITY, POS, labels_of
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.offsets import Counting
from edt_engine.formats.rows import Rows
from edt_engine.formats.webanno.escapes import escape_text, escape_value

Column = dict[int, list[str]]  # the stacked values of each row


def files(document: Document, losses: Losses) -> dict[str, str]:
    return {".tsv": "".join(line + "\n" for line in _lines(document, losses))}


def _lines(document: Document, losses: Losses) -> Iterator[str]:
    text = document.text
    rows = Rows(document, (mention.span for mention in document.mentions or ()), losses)
    names, types, places = _mention_columns(document, rows, losses)
    tags = {index: [escape_value(row.pos)] for index, row in enumerate(rows.rows) if row.pos}
    columns: list[Column] = []
    yield "#FORMAT=WebAnno TSV 3.3"
    if tags:
        yield f"#T_SP={POS}|PosValue"
        columns.append(tags)
    if document.mentions is not None:
        yield f"#T_SP={NAMED_ENTITY}|value"
        columns.append(names)
    if places:
        yield f"#T_CH={LINK}|referenceRelation|referenceType"
        columns += places, types
    yield ""
    counting = Counting(text, utf16=True)
    between = []
    done = 0
    for number, sentence in enumerate(rows.sentences, 1):
        start, end = rows.rows[sentence[0]].start, rows.rows[sentence[-1]].end
        between.append(text[done:start])
        done = end
        yield ""
        yield from (f"#Text={escape_text(line)}" for line in text[start:end].split("\n"))
        for position, index in enumerate(sentence, 1):
            row = rows.rows[index]
            offsets = f"{counting.from_code_points(row.start)}-{counting.from_code_points(row.end)}"
            cells = ("|".join(column.get(index, "_")) for column in columns)
            yield "\t".join(
                [f"{number}-{position}", offsets, escape_value(text[row.start : row.end]), *cells, ""]
            )
    # The file holds only how far apart sentences are, and a reader fills that with line breaks.
    losses.add(Feature.SPACING, done < len(text) or any(gap.strip("\n") for gap in between))


def _mention_columns(document: Document, rows: Rows, losses: Losses) -> tuple[Column, Column, Column]:
    """The named entity's value, the link's type, and the link's place in its chain."""
    names: Column = defaultdict(list)
    types: Column = defaultdict(list)
    places: Column = defaultdict(list)
    chained = document.has_chains
    name_count = chain = 0
    for entity in document.entities:
        located = [(mention, span) for mention in entity.mentions if (span := rows.locate(mention.span))]
        losses.add(Feature.EMPTY, len(entity.mentions) - len(located))
        chain += bool(located)
        for position, (mention, span) in enumerate(located, 1):
            losses.add(Feature.EDGES, trim(document.text, *mention.span) != mention.span)
            name, link = labels_of(mention, chained, losses)
            name_count += name is not None
            for row in range(*span):
                if name is not None:
                    names[row].append(f"{escape_value(name) or '*'}[{name_count}]")
                if link is not None:
                    types[row].append(f"{escape_value(link) or '*'}[{chain}]")
                    places[row].append(f"*->{chain}-{position}")
    return names, types, places
