"""One HTML page with highlights and chains, which needs no other file and no network."""

import base64
import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from html import escape

from edt_engine.document import Document, Entity, Mention
from edt_engine.document.scheme import PALETTE
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.report import counted
from edt_engine.languages import detect_language, get_language

KEEPS = frozenset(
    {Feature.IDS, Feature.LANGUAGE, Feature.MENTIONS, Feature.TYPES, Feature.LEVELS, Feature.CHAINS}
    | {Feature.EXTENTS, Feature.GENERIC, Feature.COMMENTS, Feature.SUGGESTED, Feature.ENTITY_NAMES}
)

_DEEPEST = 30  # boxes inside one another
_USUAL_TYPES = ("PER", "ORG", "GPE", "LOC", "FAC")  # coloured as in the ready schemes
_STYLE = """
body{margin:0 auto;max-width:76rem;padding:1rem 1.5rem;color:#1c1c1c;background:#fff;
font:16px/1.5 system-ui,sans-serif}
.key,.count{color:#555;font-size:.85rem;font-weight:400}
h2{font-size:1.15rem;margin:2rem 0 .5rem;padding-bottom:.3rem;border-bottom:1px solid #ccc}
.document{display:grid;grid-template-columns:minmax(0,1fr) 19rem;gap:2rem;align-items:start}
.text{white-space:pre-wrap;overflow-wrap:anywhere;font-size:1.15rem;line-height:2.15}
mark{color:inherit;background:color-mix(in srgb,var(--c) 13%,transparent);border:1px solid var(--c);
border-radius:4px;padding:1px 2px;margin:0 1px;cursor:pointer;print-color-adjust:exact}
mark:has(mark){padding:4px 2px}mark:has(mark mark){padding:7px 2px}
mark.suggested{border-style:dashed}
mark[data-label]::after{content:attr(data-label);font:600 .62rem system-ui,sans-serif;color:#444;margin:0 2px;
white-space:nowrap;direction:ltr;unicode-bidi:isolate}
mark.on,li.on{background:#ffe58a;outline:2px solid #1c1c1c}
ol{list-style:none;margin:0;padding:2px;position:sticky;top:1rem;max-height:92vh;overflow:auto;font-size:.9rem}
li{border-left:4px solid var(--c);padding:.2rem .5rem;margin-bottom:.4rem;
cursor:pointer;overflow-wrap:anywhere}
li a{color:#444;text-decoration:none}li a:hover{text-decoration:underline}
@media (max-width:50rem),print{.document{display:block}ol{position:static;max-height:none}}
"""
_SCRIPT = """
document.addEventListener("click", event => {
  const chain = event.target.closest("[data-chain]")?.dataset.chain;
  document.querySelectorAll(".on").forEach(element => element.classList.remove("on"));
  document.querySelectorAll(`[data-chain="${chain}"]`).forEach(element => element.classList.add("on"));
});
"""


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    script = base64.b64encode(hashlib.sha256(_SCRIPT.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{script}'"
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f"<title>Mentions and chains</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n"
        '<p class="key">Each box is a mention, with its type and the number of its chain. '
        "Click one to see the whole chain. A dashed box is a suggestion that nobody has reviewed.</p>\n"
    )
    colours = {**dict(zip(_USUAL_TYPES, PALETTE, strict=False)), "": PALETTE[-1]}
    for number, document in enumerate(documents, 1):
        for mention in document.mentions or ():
            colours.setdefault(mention.type or "", PALETTE[(len(colours) - 1) % len(PALETTE)])
        yield _Section(document, f"d{number}", colours).html(losses)
    yield f"<script>{_SCRIPT}</script>\n</body>\n</html>\n"


class _Section:
    """One document. Anchors are made of numbers, never of a user's text."""

    def __init__(self, document: Document, anchor: str, colours: dict[str, str]) -> None:
        self._document = document
        self._anchor = anchor
        self._colours = colours
        self._chains = [entity for entity in document.entities if len(entity.mentions) > 1 or entity.name]
        self._numbers = {m.key: n for n, entity in enumerate(self._chains, 1) for m in entity.mentions}

    def html(self, losses: Losses) -> str:
        document = self._document
        language = document.language or detect_language(document.text)
        direction = "rtl" if get_language(language).right_to_left else "ltr"
        counts = f"{counted(len(document.mentions or ()), 'mention')}, {counted(len(self._chains), 'chain')}"
        chains = "".join(self._chain(number, entity) for number, entity in enumerate(self._chains, 1))
        return (
            f'<section id="{self._anchor}">\n'
            f'<h2><bdi>{escape(document.id)}</bdi> <span class="count">{counts}</span></h2>\n'
            f'<div class="document" lang="{escape(language)}">\n'
            f'<div class="text" dir="{direction}">{"".join(self._text(losses))}</div>\n'
            f"<ol>{chains}</ol>\n</div>\n</section>\n"
        )

    def _text(self, losses: Losses) -> Iterator[str]:
        """A mention that crosses the end of another is closed there and opened again."""
        text, mentions = self._document.text, self._document.mentions or ()
        starting: defaultdict[int, list[Mention]] = defaultdict(list)
        for mention in mentions:
            starting[mention.start].append(mention)
        opened: list[tuple[Mention, int]] = []  # each with the place of its opening tag in `parts`
        parts: list[str] = []
        done = 0
        for offset in sorted({len(text), *starting, *(mention.end for mention in mentions)}):
            parts.append(escape(text[done:offset], quote=False))
            done = offset
            resumed: list[Mention] = []
            while any(mention.end == offset for mention, _ in opened):
                mention, place = opened.pop()
                parts[place] = self._opening(mention, parts[place] == "first", last=mention.end == offset)
                parts.append("</mark>")
                if mention.end > offset:
                    resumed.insert(0, mention)
            for mention in resumed + starting[offset]:
                if mention.end == offset:
                    parts.append(self._opening(mention, True, last=True) + "</mark>")
                elif len(opened) == _DEEPEST:
                    losses.add(Feature.NESTED)
                else:
                    opened.append((mention, len(parts)))
                    parts.append("first" if mention.start == offset else "resumed")
        yield from parts

    def _opening(self, mention: Mention, first: bool, *, last: bool) -> str:
        number = self._numbers.get(mention.key)
        label = " ".join(
            str(part) for part in (mention.start == mention.end and "∅", mention.type, number) if part
        )
        extent = mention.extent and self._document.text[slice(*mention.extent)]
        details = (mention.type, mention.level, mention.generic and "generic", extent, mention.comment)
        attributes = {
            "id": first and self._id(mention),
            "class": mention.suggested and "suggested",
            "style": f"--c:{self._colours[mention.type or '']}",
            "data-chain": number and f"{self._anchor}-{number}",
            "data-label": last and label,
            "title": " · ".join(str(detail) for detail in details if detail),
        }
        return "<mark" + "".join(f' {k}="{escape(str(v))}"' for k, v in attributes.items() if v) + ">"

    def _chain(self, number: int, entity: Entity) -> str:
        texts = (self._document.text_of(mention) or "∅" for mention in entity.mentions)
        words = [text if len(text) <= 40 else f"{text[:39]}…" for text in texts]
        named = (
            w
            for w, m in zip(words, entity.mentions, strict=True)
            if (m.level or "").upper().startswith("NAM")
        )
        name = entity.name or next(named, words[0])
        firsts = dict(zip(reversed(words), reversed(entity.mentions), strict=True))
        links = (
            f'<a href="#{self._id(firsts[word])}"><bdi>{escape(word)}</bdi></a>'
            for word in dict.fromkeys(words)
        )
        return (
            f'<li data-chain="{self._anchor}-{number}" style="--c:{self._colours[entity.type or ""]}">'
            f"{number} <b><bdi>{escape(name)}</bdi></b> "
            f'<span class="count"><bdi>{escape(entity.type or "")}</bdi> '
            f"×{len(words)}</span><br>{' / '.join(links)}</li>\n"
        )

    def _id(self, mention: Mention) -> str:
        return "-".join(map(str, (self._anchor, *mention.key)))
