"""Puts the program in the desktop's menu, and makes project files open with it. For this user only."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Option

from edt_engine.atomic import replacing
from edt_engine.cli.console import say
from edt_engine.errors import EdtError
from edt_engine.shipped import resource

_MIME_TYPE = "application/x-edt-project"
_ENTRY = """[Desktop Entry]
Type=Application
Name=EDT Workbench
Comment=Annotate entities and coreference
Comment[zh_CN]=标注实体与共指
Exec={command} %f
Icon=edt-workbench
MimeType={mime_type};
Categories=Science;
StartupWMClass=EDT Workbench
"""
_MIME_INFO = f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{_MIME_TYPE}">
    <comment>EDT Workbench project</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="edt-workbench"/>
    <glob pattern="*.edt"/>
  </mime-type>
</mime-info>
"""
# The values come through the environment, so that no path is ever read as PowerShell.
_SHORTCUT = (
    "$s = (New-Object -ComObject WScript.Shell).CreateShortcut($env:EDT_LINK); "
    "$s.TargetPath = $env:EDT_TARGET; $s.Arguments = $env:EDT_ARGUMENTS; "
    "$s.IconLocation = $env:EDT_ICON; $s.Save()"
)


def desktop(remove: Annotated[bool, Option("--remove", help="Take it out again.")] = False) -> None:
    """Add the program to the desktop's menu. A double click then opens .edt files with it."""
    set_up_desktop(remove=remove)
    say("Removed from the desktop." if remove else "Added to the menu. .edt files now open by double click.")


def set_up_desktop(*, remove: bool = False) -> None:
    if sys.platform == "darwin":
        raise EdtError("On macOS, move the stand-alone EDT Workbench.app to Applications instead.")
    if sys.platform == "win32":
        _on_windows(remove)
    else:
        _on_freedesktop(remove)


def _command() -> list[str]:
    if getattr(sys, "frozen", False):
        return [sys.executable, "open"]
    python = Path(sys.executable)
    without_console = python.with_name("pythonw.exe")
    return [str(without_console if without_console.exists() else python), "-m", "edt_gui", "open"]


def _on_freedesktop(remove: bool) -> None:
    home = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    entry = _ENTRY.format(command=" ".join(map(_quoted, _command())), mime_type=_MIME_TYPE)
    files = {
        home / "applications" / "edt-workbench.desktop": entry.encode(),
        home / "mime" / "packages" / "edt-workbench.xml": _MIME_INFO.encode(),
        home / "icons/hicolor/scalable/apps/edt-workbench.svg": resource("icons", "edt.svg").read_bytes(),
    }
    for path, content in files.items():
        if remove:
            path.unlink(missing_ok=True)
        else:
            with replacing(path) as file:
                file.write(content)
    for tool, folder in (("update-mime-database", "mime"), ("update-desktop-database", "applications")):
        if shutil.which(tool) and (home / folder).is_dir():
            subprocess.run([tool, home / folder], check=False, capture_output=True)


def _quoted(argument: str) -> str:
    """As a desktop entry wants it: escaped once for its quotes, and once more as a value of the file."""
    escaped = re.sub(r'(["`$\\])', r"\\\1", argument).replace("\\", "\\\\").replace("%", "%%")
    return f'"{escaped}"'


def _on_windows(remove: bool) -> None:
    if sys.platform != "win32":  # said again for the type checker
        return
    import winreg

    program, *arguments = command = _command()
    icon = str(resource("icons", "edt.ico"))
    link = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/EDT Workbench.lnk")
    kind = "EDTWorkbench.Project"
    keys = {
        ".edt": kind,
        kind: "EDT Workbench project",
        rf"{kind}\DefaultIcon": icon,
        rf"{kind}\shell": "",
        rf"{kind}\shell\open": "",
        rf"{kind}\shell\open\command": f'{subprocess.list2cmdline(command)} "%1"',
    }
    if remove:
        link.unlink(missing_ok=True)
        for key in reversed(keys):
            with suppress(OSError):
                winreg.DeleteKey(winreg.HKEY_CURRENT_USER, rf"Software\Classes\{key}")
        return
    for key, value in keys.items():
        winreg.SetValue(winreg.HKEY_CURRENT_USER, rf"Software\Classes\{key}", winreg.REG_SZ, value)
    values = {"LINK": str(link), "TARGET": program, "ARGUMENTS": " ".join(arguments), "ICON": icon}
    environment = os.environ | {f"EDT_{name}": value for name, value in values.items()}
    done = subprocess.run(
        ["powershell", "-NoProfile", "-Command", _SHORTCUT], env=environment, capture_output=True
    )
    if done.returncode:
        raise EdtError(
            ".edt files now open by double click, but the Start menu could not be given a shortcut."
        )
