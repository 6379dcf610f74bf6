"""Finds an encoder's files on this computer. Nothing here goes online."""

import hashlib
import re
import sys
from importlib.util import find_spec
from pathlib import Path

from edt_engine.errors import EdtError, InputError, unreadable

DEFAULT_ENCODER = "google-bert/bert-base-multilingual-cased"
DEFAULT_MEGABYTES = 720
WEIGHTS = "model.safetensors"

_HUB_NAME = re.compile(r"(\w[\w.-]{0,95}/)?\w[\w.-]{0,95}", re.ASCII)
_SAMPLE, _SAMPLES = 2**14, 16


def is_installed() -> bool:
    return all(find_spec(name) for name in ("torch", "transformers", "platformdirs"))


def install_command() -> str:
    """It names this Python, since the scripts that start the program hide which environment it is in."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f'{python} -m pip install -e ".[encoder]"'


def require_extra() -> None:
    if not is_installed():
        raise EdtError(
            "The encoder needs an extra. In the checkout, run: {command}", command=install_command()
        )


def is_hub_name(name: str) -> bool:
    return bool(_HUB_NAME.fullmatch(name)) and not re.search(r"--|\.\.|[.-](/|$)|\.git$", name)


def located(name: str, beside: Path | None) -> str:
    """What a recipe in the folder `beside` means by a name: a folder's full path, or else a hub's model."""
    path = (beside or Path()) / Path(name).expanduser()
    return name if is_hub_name(name) and not path.is_dir() else str(path.resolve())


def is_downloaded(name: str) -> bool:
    return is_installed() and is_hub_name(name) and _downloaded(name) is not None


def local_folder(name: str) -> Path:
    require_extra()
    if is_hub_name(name):
        if folder := _downloaded(name):
            return folder
        command = "edt download-encoder" + ("" if name == DEFAULT_ENCODER else f" {name}")
        raise EdtError(
            "The encoder {name} is not on this computer. Choose the recipe encoder in the window, or "
            "run: {command}",
            name=name,
            command=command,
        )
    # A model file may name any path, and Windows would sign in to the machine that such a one names.
    if name.replace("\\", "/").startswith("//"):
        raise InputError("an encoder cannot be on a network path. Copy it to this computer.", name)
    try:
        if (Path(name) / WEIGHTS).is_file():
            return Path(name)
    except OSError as error:
        raise unreadable(error, name) from error
    raise InputError(
        "this is no folder with {file} in it. Give one that has the encoder's weights in that "
        "format, or a Hugging Face name.",
        name,
        file=WEIGHTS,
    )


def fingerprint(folder: Path) -> str:
    """Tells one set of weights from another by samples, since reading them all would take seconds."""
    path, digest = folder / WEIGHTS, hashlib.sha256()
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            for number in range(_SAMPLES):
                file.seek(max(0, size - _SAMPLE) * number // (_SAMPLES - 1))
                digest.update(file.read(_SAMPLE))
    except OSError as error:
        raise unreadable(error, path) from error
    return digest.hexdigest()[:16]


def _downloaded(name: str) -> Path | None:
    """The weights are downloaded last, so where they are, the rest is too."""
    from huggingface_hub import try_to_load_from_cache

    paths = [try_to_load_from_cache(name, file) for file in ("config.json", WEIGHTS)]
    return Path(str(paths[0])).parent if all(isinstance(path, str) for path in paths) else None
