"""The model file: a zip of a JSON manifest, each stage's files, and the models below it in folders."""

import io
import json
import zipfile
from typing import Any

import numpy as np

from edt_engine.document import Scheme
from edt_engine.errors import EdtError, InputError
from edt_engine.languages import get_language
from edt_engine.pipeline.cascade import Cascade, Part
from edt_engine.pipeline.recipe import stage_line
from edt_engine.pipeline.seen import Seen
from edt_engine.stages import Files, Setting, pack_arrays, unpack_arrays
from edt_engine.stages.catalogue import STAGES
from edt_engine.stages.files import pack_zip

FORMAT = 1
LARGEST = 2**30  # bytes, unpacked
_MANIFEST = "model.json"


class _Refused(EdtError):
    """The file is sound, but cannot be used."""


def write_model(cascade: Cascade, *, with_base: bool) -> bytes:
    # A project stores a model without its base after every pause, so there speed counts more than size.
    return pack_zip(_files(cascade, with_base), compress=True, level=None if with_base else 1)


def read_model(data: bytes, base: Cascade | None, source: str) -> Cascade:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if _MANIFEST not in archive.namelist():
                raise _Refused("this is not a model. Give a file that `edt train` wrote.")
            if sum(entry.file_size for entry in archive.infolist()) > LARGEST:
                raise _Refused(
                    "the model unpacks to more than {size} MB, which is the limit.", size=LARGEST // 2**20
                )
            files = {name: archive.read(name) for name in archive.namelist()}
        return _cascade(files, base)
    except _Refused as error:
        raise InputError(error.message, source) from None
    except Exception as error:
        # A stage may fail in any way on bytes that it did not write.
        if isinstance(error, EdtError) and not isinstance(error, InputError):
            raise
        if not data.startswith(b"PK"):
            raise InputError("this is not a model. Give a file that `edt train` wrote.", source) from error
        cause = error.cause if isinstance(error, InputError) else f"{type(error).__name__}: {error}"[:200]
        raise InputError(
            "the model is damaged. Copy it again, or train it again. The fault: {cause}", source, cause=cause
        ) from error


def _files(cascade: Cascade, with_base: bool) -> dict[str, bytes]:
    manifest = {
        "format": FORMAT,
        "language": cascade.setting.language.code,
        "recipe": cascade.recipe,
        "has_base": cascade.base is not None,
        "streams": list(cascade.streams),
        "renamed_types": dict(cascade.types),
        "renamed_levels": dict(cascade.levels),
        "stages": [vars(line) for line, _ in cascade.parts],
    }
    files = {
        _MANIFEST: json.dumps(manifest, indent=1).encode("ascii"),
        "scheme.yaml": cascade.setting.scheme.to_yaml().encode("utf-8"),
        "seen.npz": pack_arrays(
            texts=np.array(sorted(cascade.seen.texts), "<u8"),
            passages=np.array(sorted(cascade.seen.passages), "<u4"),
        ),
    }
    folders: dict[str, Files] = {
        _stage_folder(index, line.stage): stage.save() for index, (line, stage) in enumerate(cascade.parts)
    }
    for index, stream in enumerate(cascade.streams.values()):
        folders[f"streams/{index + 1}/"] = _files(stream, True)
    if cascade.base and with_base:
        folders["base/"] = _files(cascade.base, True)
    return files | {folder + name: data for folder, held in folders.items() for name, data in held.items()}


def _cascade(files: Files, base: Cascade | None) -> Cascade:
    manifest = json.loads(files[_MANIFEST])
    if manifest["format"] > FORMAT:
        raise _Refused(
            "the model has format {format}, from a newer version. Upgrade EDT Workbench to use it.",
            format=manifest["format"],
        )
    if not manifest["has_base"]:
        base = None
    elif embedded := _folder(files, "base/"):
        base = _cascade(embedded, None)
    elif base is None:
        raise _Refused("the model was saved without the base model that it corrects. Save it with its base.")
    scheme = Scheme.from_yaml(files["scheme.yaml"].decode("utf-8"))
    setting = Setting(get_language(manifest["language"]), scheme, base is not None)
    seen = unpack_arrays(files["seen.npz"])
    return Cascade(
        str(manifest["recipe"]),
        setting,
        tuple(_part(entry, index, files, setting) for index, entry in enumerate(manifest["stages"])),
        base,
        {
            str(name): _cascade(_folder(files, f"streams/{index + 1}/"), None)
            for index, name in enumerate(manifest["streams"])
        },
        Seen(frozenset(seen["texts"].tolist()), frozenset(seen["passages"].tolist())),
        _names(manifest["renamed_types"]),
        _names(manifest["renamed_levels"]),
    )


def _part(entry: dict[str, Any], index: int, files: Files, setting: Setting) -> Part:
    if entry["stage"] not in STAGES:
        raise _Refused(
            "the model has a stage called {stage!r}, which this version lacks. "
            "Upgrade EDT Workbench to use it.",
            stage=entry["stage"],
        )
    line = stage_line(
        entry["stage"], str(entry["name"]), entry["options"], str(entry["stream"] or "") or None
    )
    stage = line.make(setting)
    stage.load(_folder(files, _stage_folder(index, line.stage)))
    return Part(line, stage)


def _names(mapping: dict[str, Any]) -> dict[str, str | None]:
    return {old: str(new) if new else None for old, new in mapping.items()}


def _stage_folder(index: int, stage: str) -> str:
    return f"stages/{index + 1}-{stage}/"


def _folder(files: Files, folder: str) -> Files:
    return {name.removeprefix(folder): data for name, data in files.items() if name.startswith(folder)}
