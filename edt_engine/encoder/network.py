"""Runs the lower layers of a pretrained network. Its files are only data: no pickle, and no code."""

import threading
from pathlib import Path

import numpy as np
import torch
import transformers

from edt_engine.encoder.cache import Pieces, in_bytes
from edt_engine.errors import InputError

_LONGEST = 400  # word pieces read at once


class Network:
    def __init__(self, folder: Path, layer: int) -> None:
        # The layers that are left out on purpose would be listed as a warning.
        transformers.logging.set_verbosity_error()
        transformers.logging.disable_progress_bar()
        safely = {"local_files_only": True, "trust_remote_code": False}
        try:
            config = transformers.AutoConfig.from_pretrained(folder, **safely)
            config.num_hidden_layers = min(layer, config.num_hidden_layers)
            self._tokenizer = transformers.AutoTokenizer.from_pretrained(folder, **safely)
            self._model, loading = transformers.AutoModel.from_pretrained(
                folder,
                config=config,
                use_safetensors=True,
                dtype=torch.float32,
                output_loading_info=True,
                **safely,
            )
            # The library makes up what is missing, and the vectors would mean nothing.
            if 2 * len(self._tokenizer) < config.vocab_size:
                raise ValueError("its vocabulary is missing")
            if any("pooler" not in name for name in loading["missing_keys"]):
                raise ValueError("some of its weights are missing")
            self._longest = min(_LONGEST, getattr(config, "max_position_embeddings", _LONGEST) - 4)
            self._lock = threading.Lock()
            self.encode("A trial.")
        except Exception as error:
            # The library fails in many ways on files that are damaged, or of another kind of model.
            cause = str(error).strip().partition("\n")[0][:200].rstrip(".")
            raise InputError(
                "cannot be used as an encoder ({cause}). Choose a BERT-like model, or download it again.",
                folder,
                cause=cause,
            ) from error

    def encode(self, passage: str) -> Pieces:
        """Each passage is read alone, so its vectors do not depend on what else is being encoded."""
        with self._lock, torch.inference_mode():
            cut = self._tokenizer(passage, return_offsets_mapping=True, return_special_tokens_mask=True)
            ids, own = np.array(cut["input_ids"]), np.flatnonzero(np.array(cut["special_tokens_mask"]) == 0)
            spans = np.array(cut["offset_mapping"], np.int32).reshape(-1, 2)[own]
            if not len(own):
                return Pieces(spans, *in_bytes(np.zeros((0, 0), np.float32)))
            opening, closing = ids[: own[0]], ids[own[-1] + 1 :]
            vectors = []
            for part in np.array_split(ids[own], -(-len(own) // self._longest)):
                batch = torch.from_numpy(np.concatenate([opening, part, closing]).astype(np.int64))[None]
                states = self._model(input_ids=batch).last_hidden_state[0].numpy()
                vectors.append(states[len(opening) :][: len(part)])
        return Pieces(spans, *in_bytes(np.concatenate(vectors)))
