"""Builds a folder that runs without Python, for the system that this script runs on.

    python scripts/build_standalone.py [FOLDER]

The result is FOLDER/EDT Workbench, by default under dist/. It has every extra but `encoder` and `cluster`.
"""

import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NAME = "EDT Workbench"

# Stages, formats and panels are imported by name, and Alembic reads the migrations as files, so PyInstaller
# cannot find them by itself. Nor does it know of these libraries' dictionaries.
SPEC = """
import sys
from PyInstaller.utils.hooks import collect_all

datas, binaries, hidden = [], [], ["psycopg", "psycopg_binary", "sqlalchemy.dialects.postgresql.psycopg"]
for package in "edt_engine edt_gui edt_resources opencc rjieba chardet cassis pycrfsuite".split():
    for whole, part in zip((datas, binaries, hidden), collect_all(package)):
        whole += part
found = Analysis([{start!r}], datas=datas, binaries=binaries, hiddenimports=hidden, excludes=["tkinter"])
windows = {{"icon": {icon!r}, "hide_console": "hide-early"}} if sys.platform == "win32" else {{}}
program = EXE(PYZ(found.pure), found.scripts, name="edt", exclude_binaries=True, **windows)
folder = COLLECT(program, found.binaries, found.datas, name={name!r})
if sys.platform == "darwin":
    kinds = [{{"CFBundleTypeExtensions": ["edt"], "CFBundleTypeRole": "Editor"}}]
    plist = {{"CFBundleDocumentTypes": kinds, "LSBackgroundOnly": False}}
    BUNDLE(folder, name={name!r} + ".app", info_plist=plist)
"""


def build(target: Path) -> Path:
    # A fresh environment, so that nothing which merely happens to be installed goes into the folder.
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        venv.create(work / "venv", with_pip=True)
        python = work / "venv" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
        subprocess.run(
            [python, "-m", "pip", "install", "-q", f"{ROOT}[postgres,uima]", "pyinstaller"], check=True
        )
        start = work / "start.py"
        start.write_text(
            "import sys\nfrom edt_gui.launcher import main\nsys.exit(main())\n", encoding="utf-8"
        )
        spec = SPEC.format(start=str(start), icon=str(ROOT / "resources/icons/edt.ico"), name=NAME)
        (work / "edt.spec").write_text(spec, encoding="utf-8")
        options = ["--noconfirm", "--log-level", "WARN", "--distpath", target]
        subprocess.run([python, "-m", "PyInstaller", *options, "edt.spec"], cwd=work, check=True)
    (target / NAME / "LICENSE").write_bytes((ROOT / "LICENSE").read_bytes())
    return target / NAME


if __name__ == "__main__":
    print(build(Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "dist"))
