"""Which texts a model was trained on, as hashes, so that nobody scores it on them by mistake."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_PASSAGE = re.compile(r"[^。！？.!?؟\r\n]{12,}")


@dataclass(frozen=True)
class Seen:
    """Passages are hashed too, because the same text is often cut into other documents."""

    texts: frozenset[int] = frozenset()
    passages: frozenset[int] = frozenset()

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Seen":
        texts = list(texts)
        passages = (_hash(passage, 4) for text in texts for passage in _PASSAGE.findall(text))
        return cls(frozenset(_hash(text, 8) for text in texts), frozenset(passages))

    @classmethod
    def joined(cls, parts: Sequence["Seen"]) -> "Seen":
        empty = frozenset[int]()
        return cls(empty.union(*(p.texts for p in parts)), empty.union(*(p.passages for p in parts)))

    def __contains__(self, text: str) -> bool:
        passages = _PASSAGE.findall(text)
        known = sum(len(passage) for passage in passages if _hash(passage, 4) in self.passages)
        return _hash(text, 8) in self.texts or 2 * known > len(text)


def _hash(text: str, size: int) -> int:
    data = "".join(text.split()).encode("utf-8", "surrogatepass")
    return int.from_bytes(hashlib.blake2b(data, digest_size=size).digest())
