"""Consent, mirrors, and the missing extra, on the command line and in the window."""

import shutil
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QApplication

from edt_engine.document import Document
from edt_engine.encoder import storage
from edt_engine.encoder.download import download, mirror_address
from edt_engine.encoder.storage import DEFAULT_ENCODER, is_downloaded
from edt_engine.errors import EdtError
from edt_engine.formats import write
from edt_engine.project import Project, edits
from tests.cli.conftest import edt, windows  # noqa: F401
from tests.encoder.setting import CORPUS
from tests.gui.conftest import app, editor  # noqa: F401

# ruff: noqa: F811 (the fixtures above are used by name)


@pytest.fixture
def corpus(tmp_path):
    write(CORPUS, tmp_path / "gold.jsonl")
    return tmp_path / "gold.jsonl"


@pytest.fixture
def no_extra(monkeypatch):
    monkeypatch.setattr(storage, "find_spec", lambda name: None)


def choose_encoder(editor):
    editor.open("张三来了。")
    editor.run("choose-model")
    editor.dialog().recipe.choose("encoder")
    editor.dialog().retrain.setChecked(False)
    editor.press("Return")
    return editor.dialog()


def test_a_mirror_gets_no_token_and_gives_no_pickle_or_code(mirror, monkeypatch):
    monkeypatch.setenv("HF_TOKEN", "made-up")
    shares = []
    download("some/bert", f" {mirror.address}/ ", lambda share, step: shares.append(share))
    files = sorted(path.name for path in storage.local_folder("some/bert").iterdir())
    assert files == ["config.json", "model.safetensors", "vocab.txt"]
    assert {token for _, token in mirror.requests} == {None}
    assert (shares[0], shares[-1]) == (0, 1)


def test_a_cancelled_download_can_be_done_again(mirror):
    def cancel(share, step):
        if share:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        download("some/bert", mirror.address, cancel)
    assert not is_downloaded("some/bert")
    download("some/bert", mirror.address)
    assert (storage.local_folder("some/bert") / storage.WEIGHTS).read_bytes() == mirror.files[storage.WEIGHTS]


def test_a_model_without_safetensors_is_refused(mirror, edt):
    del mirror.files["model.safetensors"]
    assert (
        "model.safetensors" in edt("download-encoder", "old/bert", "--mirror", mirror.address, expect=1).err
    )


def test_a_mirror_is_taken_as_people_type_it():
    assert mirror_address(" mirror.example/ ") == "https://mirror.example"
    for typed in ("ftp://mirror.example", "https://", "two words", "mirror.example:port"):
        with pytest.raises(EdtError, match="no mirror's address"):
            mirror_address(typed)


def test_naming_the_recipe_is_consent_but_a_model_file_is_not(mirror, edt, corpus, tmp_path):
    edt("train", corpus, "--recipe", "encoder", "-o", "theirs.edtm")
    assert is_downloaded(DEFAULT_ENCODER)
    shutil.rmtree(tmp_path / "hub")
    mirror.requests.clear()
    for command in (("tag", corpus, "--model"), ("train", corpus, "-o", "mine.edtm", "--base")):
        assert "run: edt download-encoder" in edt(*command, "theirs.edtm", expect=1).err
    assert not mirror.requests


def test_a_project_from_elsewhere_downloads_nothing(mirror, edt):
    with Project.create("theirs.edt") as project:
        project.import_documents([Document("text", "张三来了。")])
        project.apply(edits.ChooseRecipe("encoder"))
    assert "run: edt download-encoder" in edt("annotate", "theirs.edt", expect=1).err
    assert not mirror.requests


def test_the_window_asks_first_and_no_means_no(mirror, editor):
    dialog = choose_encoder(editor)
    assert "720 MB" in dialog.question.text()
    editor.press("Esc")
    assert (editor.project.settings.recipe, mirror.requests) == ("default", [])


def test_the_window_downloads_from_a_mirror_after_a_failure(mirror, editor):
    dialog = choose_encoder(editor)
    dialog.mirror.setCurrentText(mirror.address)
    mirror.refusing = True
    editor.press("Return")
    editor.wait()
    assert "could not be downloaded" in dialog.status.text()
    assert not dialog.isModal()
    assert editor.project.settings.recipe == "default"
    mirror.refusing = False
    dialog.buttons.go.click()
    editor.wait()
    assert is_downloaded(DEFAULT_ENCODER)
    assert (editor.project.settings.recipe, editor.project.settings.base) == ("encoder", "encoder")
    assert editor.workspace.preferences.get("mirror", "") == mirror.address


def test_without_the_extra_the_window_gives_the_command(no_extra, editor):
    dialog = choose_encoder(editor)
    dialog.copy.click()
    assert 'pip install -e ".[encoder]"' in QApplication.clipboard().text()
    assert editor.project.settings.recipe == "default"


def test_without_the_extra_commands_give_the_command(no_extra, edt, corpus):
    for command in (("evaluate", corpus, "--recipe"), ("tag", corpus, "--model")):
        assert 'pip install -e ".[encoder]"' in edt(*command, "encoder", expect=1).err


def test_nothing_else_imports_torch():
    script = """
import importlib, pkgutil, sys
import edt_engine, edt_gui.dialogs.model
from edt_engine.pipeline.encoder_starter import encoder_starter

for module in pkgutil.walk_packages(edt_engine.__path__, "edt_engine."):
    if module.name != "edt_engine.encoder.network":
        importlib.import_module(module.name)
edt_engine.load_model().annotate("张三来了。")
assert encoder_starter("zh").recipe == "encoder"
print(sorted({"torch", "transformers", "huggingface_hub"} & sys.modules.keys()))
"""
    result = subprocess.run([sys.executable, "-X", "utf8", "-c", script], capture_output=True, text=True)
    assert result.stdout.strip() == "[]", result.stderr
