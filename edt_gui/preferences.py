"""What is remembered for a user between runs, and where."""

import json
import os
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QSettings, QStandardPaths

T = TypeVar("T")


def user_folder() -> Path:
    """Holds the preferences, the user's keymap, the log and the sample project. EDT_HOME moves it."""
    if home := os.environ.get("EDT_HOME"):
        return Path(home)
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(data, "edt-workbench")


class Preferences:
    """Values are anything that JSON holds. A folder that cannot be written only means that none is kept."""

    def __init__(self) -> None:
        self._file = QSettings(str(user_folder() / "preferences.ini"), QSettings.Format.IniFormat)

    def get(self, name: str, default: T) -> T:
        """A stored value that is damaged, or of another type than the default, counts as missing."""
        try:
            value = json.loads(str(self._file.value(name, "")))
        except ValueError:
            return default
        return value if isinstance(value, type(default)) else default

    def set(self, name: str, value: Any) -> None:
        self._file.setValue(name, json.dumps(value))
