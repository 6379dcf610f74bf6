"""The encoder that a stage's options name, and its vector for each unit of a text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from edt_engine.encoder.cache import Pieces, in_bytes
from edt_engine.encoder.frozen import Encoder
from edt_engine.encoder.storage import DEFAULT_ENCODER, located
from edt_engine.errors import EdtError
from edt_engine.progress import Progress, silent
from edt_engine.stages.draft import Draft
from edt_engine.stages.files import Files, pack_yaml, unpack_yaml
from edt_engine.stages.mentions.units import Units
from edt_engine.stages.stage import Setting
from edt_engine.statistical.feature_table import Singles
from edt_engine.statistical.keys import Integers, ranges

ENCODER_OPTIONS: Mapping[str, Any] = {
    "model": DEFAULT_ENCODER,  # a Hugging Face name, or a folder
    "layer": 8,  # the last one that is run
}


class UnitVectors(NamedTuple):
    """They stay at a byte a number, as in the cache, since a corpus is held whole."""

    scales: Singles
    steps: NDArray[np.int8]

    def of(self, units: Integers) -> Singles:
        vectors = self.steps.take(units, axis=0).astype(np.float32)
        vectors *= self.scales[units, None]
        return vectors


@dataclass(frozen=True)
class VectorSource:
    """What a head was trained on. Other weights under the same name would give nonsense, and are refused."""

    model: str
    layer: int
    fingerprint: str

    @classmethod
    def named_by(cls, options: Mapping[str, Any], setting: Setting) -> "VectorSource":
        model, layer = located(options["model"], setting.folder), options["layer"]
        return cls(model, layer, Encoder(model, layer).fingerprint)

    def to_files(self) -> Files:
        return {"encoder.yaml": pack_yaml(vars(self))}

    @classmethod
    def from_files(cls, files: Files) -> "VectorSource":
        about = unpack_yaml(files["encoder.yaml"])
        return cls(str(about["model"]), int(about["layer"]), str(about["fingerprint"]))

    def vectors(self, drafts: Sequence[Draft], units: Units, progress: Progress = silent) -> UnitVectors:
        """The mean of the word pieces that each unit touches, or zeros if the encoder skips it."""
        encoder = Encoder(self.model, self.layer)
        if encoder.fingerprint != self.fingerprint:
            raise EdtError(
                "The encoder {name} on this computer is not the one that the model was trained with. "
                "Get those weights, or train the model again.",
                name=self.model,
            )
        scales, steps = np.zeros(units.count, np.float32), np.zeros((units.count, encoder.width), np.int8)
        for draft, base in zip(drafts, units.bases, strict=False):
            for pieces in encoder.read(draft.normal, draft.sentences):
                first = np.searchsorted(units.ends, pieces.spans[:, 0] + base, "right")
                counts = (np.searchsorted(units.starts, pieces.spans[:, 1] + base) - first).clip(0)
                if counts.any():
                    places, means = _means(pieces, first, counts)
                    scales[places], steps[places] = in_bytes(means)
                    progress(places[-1] / units.count, "running the encoder")
        return UnitVectors(scales, steps)


def _means(pieces: Pieces, first: Integers, counts: Integers) -> tuple[Integers, Singles]:
    """Each piece touches `counts` units from `first` on."""
    from scipy.sparse import csc_array

    places, rows, sizes = np.unique(ranges(first, counts), return_inverse=True, return_counts=True)
    shares = (1 / sizes[rows]).astype(np.float32), rows, np.append(0, np.cumsum(counts))
    return places, csc_array(shares, (len(places), len(counts))) @ pieces.vectors
