import configparser
import os
import shlex
import subprocess
import sys

import pytest


@pytest.mark.skipif(sys.platform != "linux", reason="tests the freedesktop.org files")
def test_the_desktop_entry_starts_the_program_and_can_be_removed(edt, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    edt("desktop")
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(tmp_path / "share/applications/edt-workbench.desktop", encoding="utf-8")
    *command, placeholder = shlex.split(entry["Desktop Entry"]["Exec"])
    mime_info = (tmp_path / "share/mime/packages/edt-workbench.xml").read_text(encoding="utf-8")
    assert (placeholder, entry["Desktop Entry"]["MimeType"].rstrip(";") in mime_info) == ("%f", True)

    screenless = {
        k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    done = subprocess.run([*command, "a.edt"], env=screenless, capture_output=True, encoding="utf-8")
    assert (done.returncode, "no screen" in done.stderr) == (1, True)

    edt("desktop", "--remove")
    assert list((tmp_path / "share").rglob("edt-workbench.*")) == []
