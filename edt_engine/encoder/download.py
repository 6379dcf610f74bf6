"""Fetches an encoder from Hugging Face or a mirror. It is only for names that the user gave or agreed to."""

import io
from typing import Any
from urllib.parse import urlsplit

from edt_engine.encoder.storage import DEFAULT_ENCODER, WEIGHTS, is_downloaded, is_hub_name, require_extra
from edt_engine.errors import EdtError
from edt_engine.progress import Progress, silent

CHINA_MIRROR = "https://hf-mirror.com"

# No pickle and no code is among these.
_SMALL_FILES = [
    *("config.json", "tokenizer.json", "tokenizer_config.json", "special_tokens_map.json"),
    *(
        "added_tokens.json",
        "vocab.txt",
        "vocab.json",
        "merges.txt",
        "sentencepiece.bpe.model",
        "spiece.model",
    ),
]


class DownloadError(EdtError):
    """The encoder could not be fetched."""


def download(name: str = DEFAULT_ENCODER, mirror: str = "", progress: Progress = silent) -> None:
    """Does nothing if the encoder is here. Without a `mirror`, HF_ENDPOINT may name one."""
    require_extra()
    if not is_hub_name(name):
        raise DownloadError(
            "“{name}” is no Hugging Face name, such as {like}.", name=name, like=DEFAULT_ENCODER
        )
    endpoint = mirror_address(mirror)
    if is_downloaded(name):
        return
    from huggingface_hub import constants, errors, hf_hub_download, snapshot_download

    # The other transport goes past a mirror, to Hugging Face's own servers.
    constants.HF_HUB_DISABLE_XET = True
    # Progress is reported, and Cancel heard, once a chunk: the usual 10 MB take minutes on a slow line.
    constants.DOWNLOAD_CHUNK_SIZE = 2**18
    # A Hugging Face token is not for a mirror's eyes.
    where: dict[str, Any] = {"endpoint": endpoint, "token": False} if endpoint else {}
    step = f"downloading {name}"
    try:
        progress(0, step)
        snapshot_download(name, allow_patterns=_SMALL_FILES, tqdm_class=_bar(silent, step), **where)
        hf_hub_download(name, WEIGHTS, tqdm_class=_bar(progress, step), **where)
    except (errors.RepositoryNotFoundError, errors.RemoteEntryNotFoundError) as error:
        raise DownloadError(
            "There is no open model {name} with a file {file}. Check the name and the mirror.",
            name=name,
            file=WEIGHTS,
        ) from error
    except Exception as error:
        # Which errors the network gives depends on the library's version.
        raise DownloadError(
            "{name} could not be downloaded ({cause}). Check the connection and the free space, "
            "or use a mirror such as {mirror}.",
            name=name,
            cause=str(error.__cause__ or error).strip().partition("\n")[0][:160].rstrip("."),
            mirror=CHINA_MIRROR,
        ) from error


def mirror_address(mirror: str) -> str:
    """As people type it: the scheme may be missing."""
    typed = mirror.strip()
    if not typed:
        return ""
    address = (typed if "://" in typed else f"https://{typed}").rstrip("/")
    try:
        parts = urlsplit(address)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and " " not in address:
            return address
    except ValueError:
        pass
    raise DownloadError("“{typed}” is no mirror's address, such as {like}.", typed=typed, like=CHINA_MIRROR)


def _bar(progress: Progress, step: str) -> Any:
    """The library reports only through a class of progress bars."""
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[misc]
        def __init__(self, *arguments: Any, **options: Any) -> None:
            super().__init__(*arguments, **{**options, "file": io.StringIO(), "disable": False})

        def update(self, n: float | None = 1) -> None:
            self.n += n or 0
            progress(min(self.n / self.total, 1) if self.total else 0, step)

    return Bar
