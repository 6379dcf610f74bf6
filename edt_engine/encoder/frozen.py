"""An encoder as stages use it: text in, vectors out, from the cache where it can be."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from edt_engine.document import Span
from edt_engine.encoder.cache import Pieces, user_cache
from edt_engine.encoder.passages import passages
from edt_engine.encoder.storage import fingerprint, local_folder
from edt_engine.errors import EdtError

if TYPE_CHECKING:
    from edt_engine.encoder.network import Network


class Encoder:
    """Needs the files on this computer. The network is loaded only for a passage that is not in the cache."""

    def __init__(self, name: str, layer: int) -> None:
        if layer < 1:
            raise EdtError("An encoder's `layer` is 1 or more, not {layer}.", layer=layer)
        self._folder, self._layer = local_folder(name), layer
        self.fingerprint = fingerprint(self._folder)
        self._cache = user_cache()

    @property
    def width(self) -> int:
        return int(self._pieces("a").steps.shape[1])

    def read(self, text: str, sentences: Sequence[Span]) -> Iterator[Pieces]:
        """Passage by passage, with offsets into the whole text."""
        for start, passage in passages(text, sentences):
            pieces = self._pieces(passage)
            yield pieces._replace(spans=pieces.spans + start)

    def _pieces(self, passage: str) -> Pieces:
        key = f"{self.fingerprint} {self._layer} {passage}"
        pieces = self._cache.get(key)
        if pieces is None:
            pieces = _network(self._folder, self._layer, self.fingerprint).encode(passage)
            self._cache.put(key, pieces)
        return pieces


@lru_cache(maxsize=2)
def _network(folder: Path, layer: int, weights: str) -> "Network":
    """`weights` only keeps a network from outliving a change of its files."""
    from edt_engine.encoder.network import Network

    return Network(folder, layer)
