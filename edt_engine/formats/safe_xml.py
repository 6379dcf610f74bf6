"""XML that never loads a DTD or expands an entity of its own, with line numbers for messages."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from edt_engine.formats import limits
from edt_engine.formats.source import Source
from edt_engine.wording import Message, foreign

# Characters that XML 1.0 cannot hold, even as references.
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Node(Element):
    line = 0


def line_of(element: Element) -> int | None:
    return element.line if isinstance(element, Node) else None


def parse_xml(source: Source) -> Element:
    """The root element. Names in a namespace are `{uri}name`, as in ElementTree."""
    # The declaration must come first, but editors leave blank lines above it.
    text = source.text.lstrip()
    lines_above = source.text.count("\n", 0, len(source.text) - len(text))
    builder = TreeBuilder(element_factory=Node)
    parser = expat.ParserCreate(namespace_separator="}")
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        line = parser.CurrentLineNumber + lines_above
        limits.check_nesting(depth, source.name, line)
        node = builder.start(_qualified(tag), {_qualified(key): value for key, value in attributes.items()})
        if isinstance(node, Node):
            node.line = line

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(_qualified(tag))

    def refuse_entity(name: str, *_: object) -> None:
        raise source.error(
            "the XML declares the entity {name}, and entities are not expanded, for safety. "
            "Remove the declaration and write its text out.",
            parser.CurrentLineNumber + lines_above,
            name=name,
        )

    parser.buffer_text = True
    parser.specified_attributes = True  # defaults from a DTD could be repeated on every element
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = Message(
            "this is not well-formed XML: {problem}. Mend it, or export it again.",
            problem=foreign(expat.ErrorString(error.code)),
        )
        raise source.error(cause, error.lineno + lines_above) from error
    return builder.close()


def _qualified(name: str) -> str:
    return "{" + name if "}" in name else name
