"""The text of a Word document, a paragraph on each line, with tracked changes accepted."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from edt_engine.document import Document
from edt_engine.formats.archives import Archive
from edt_engine.formats.safe_xml import parse_xml
from edt_engine.formats.source import Source
from edt_engine.wording import Message

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "\u2011"}
# Formatting, deleted text, the second copy of a text box, and pinyin set above characters.
_UNSEEN = {"pPr", "rPr", "del", "moveFrom", "Fallback", "rt"}
_LEFT_OUT = {
    "footnoteReference": Message("a footnote."),
    "endnoteReference": Message("an endnote."),
    "commentReference": Message("a comment."),
}


def read(source: Source) -> Iterator[Document]:
    archive = Archive(source)
    name = next((n for n in ("word/document.xml", "word/document2.xml") if n in archive.names), None)
    if name is None:
        raise source.error("this is not a Word document. Save it from Word as .docx.")
    paragraphs: list[list[str]] = []
    _gather(parse_xml(archive.member(name)), [], paragraphs, source)
    text = "".join("".join(paragraph) + "\n" for paragraph in paragraphs)
    if not text.strip():
        raise source.error("the document has no text. Text in pictures cannot be read.")
    yield Document(source.stem, text)


def _gather(element: Element, paragraph: list[str], paragraphs: list[list[str]], source: Source) -> None:
    """A text box's paragraphs follow the paragraph that holds the box."""
    name = element.tag.rpartition("}")[2]
    if name == "p":
        paragraph = []
        paragraphs.append(paragraph)
    if name == "t":
        paragraph.append(element.text or "")
    elif name in _CHARACTERS:
        paragraph.append(_CHARACTERS[name])
    elif name in _LEFT_OUT:
        source.not_kept(_LEFT_OUT[name])
    elif name not in _UNSEEN:
        for child in element:
            _gather(child, paragraph, paragraphs, source)
