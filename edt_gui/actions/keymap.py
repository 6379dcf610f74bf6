"""Which keys do what: the shipped keymap, with the user's own lines over it."""

import sys
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QKeyCombination, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from edt_engine.errors import InputError
from edt_engine.plain_yaml import read_yaml
from edt_engine.shipped import resource
from edt_gui.preferences import user_folder
from edt_gui.translation import tr

Keymap = Mapping[str, list[QKeySequence]]

# The letters on a Latin keyboard, by the codes that X11 and Wayland give their keys.
_SCAN_CODES = {
    first + place: letter
    for first, row in ((24, "QWERTYUIOP"), (38, "ASDFGHJKL"), (52, "ZXCVBNM"))
    for place, letter in enumerate(row)
}


def user_keymap_path() -> Path:
    return user_folder() / "keymap.yaml"


def shipped_keymap() -> Keymap:
    return _read(resource("keymap.yaml"))


def with_user_keys(shipped: Keymap, known: set[str]) -> Keymap:
    """A key that the user gives to an action is taken from any other. Raises InputError."""
    path = user_keymap_path()
    own = _read(path) if path.is_file() else {}
    if unknown := sorted(own.keys() - known):
        raise InputError(tr("There is no action “{name}”.", name=unknown[0]), path)
    taken = [key for keys in own.values() for key in keys]
    if twice := next((key for key in taken if taken.count(key) > 1), None):
        raise InputError(tr("The key {key} is given twice.", key=twice.toString()), path)
    return {**{id: [key for key in keys if key not in taken] for id, keys in shipped.items()}, **own}


def key_name(key: QKeySequence) -> str:
    return key.toString(QKeySequence.SequenceFormat.NativeText).replace("Return", "Enter")


def meanings(event: QKeyEvent) -> list[QKeySequence]:
    """What a key press may be called in a keymap, the most exact first."""
    shift = Qt.KeyboardModifier.ShiftModifier
    ignored = Qt.KeyboardModifier.KeypadModifier | Qt.KeyboardModifier.GroupSwitchModifier
    modifiers, key = event.modifiers() & ~ignored, event.key()
    if key == Qt.Key.Key_Backtab:
        modifiers, key = modifiers | shift, Qt.Key.Key_Tab
    elif ord("~") < key < Qt.Key.Key_Escape:
        key = _latin_key(event)
    chords = [modifiers]
    if ord(" ") < key <= ord("~") and not chr(key).isalpha():
        # Which signs need Shift or AltGr differs from one keyboard to the next.
        chords.append(modifiers & ~shift)
        if event.text() == chr(key) and modifiers & Qt.KeyboardModifier.AltModifier:
            chords.append(Qt.KeyboardModifier.NoModifier)
    return [QKeySequence(QKeyCombination(chord, Qt.Key(key))) for chord in chords] if key else []


def _latin_key(event: QKeyEvent) -> int:
    """With an Arabic layout on, the key that bears a P still marks a person."""
    if sys.platform == "win32":
        code = event.nativeVirtualKey()
        return code if ord("A") <= code <= ord("Z") else event.key()
    letter = _SCAN_CODES.get(event.nativeScanCode())
    return ord(letter) if letter else event.key()


def _read(path: Path) -> dict[str, list[QKeySequence]]:
    data = read_yaml(path) or {}
    if not isinstance(data, dict):
        raise InputError(tr("Each line of a keymap is an action, a colon and its key."), path)
    return {
        id: [_key(name, path) for name in (names if isinstance(names, list) else [names]) if name]
        for id, names in data.items()
    }


def _key(name: object, path: Path) -> QKeySequence:
    key = QKeySequence(str(name))
    if key.count() != 1 or not key.toString() or key.toString().endswith("+") != str(name).endswith("+"):
        raise InputError(tr("“{name}” is not the name of a key.", name=name), path)
    return key
