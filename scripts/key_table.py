"""Writes docs/keys.md from the declared actions and the shipped keymap."""

from pathlib import Path

from edt_gui.actions.action import Menu
from edt_gui.actions.keymap import shipped_keymap
from edt_gui.features import declared_actions

PAGE = Path(__file__).parent.parent / "docs" / "keys.md"
OPENING = """\
# Keys

<!-- Written by scripts/key_table.py. -->

The arrows, Home, End, PgUp and PgDown move the caret. With Shift they select, and with Ctrl, Left and Right
go by word. The key of each type comes from the project's scheme and is shown at the right of the toolbar.
On macOS, Ctrl is Command.

To change a key, choose Help > Change keys and write the action's name and its key, such as `unlink: X`.
A key that you give to an action is taken from any other.
"""


def page() -> str:
    keymap, lines = shipped_keymap(), [OPENING]
    for menu in Menu:
        lines += [f"## {menu.value}", "", "| action | keys | name |", "|---|---|---|"]
        for action in declared_actions():
            if action.menu is menu:
                names = dict.fromkeys(
                    k.toString().replace("Return", "Enter") for k in keymap.get(action.id, [])
                )
                keys = ", ".join(f"`` {name} ``" if "`" in name else f"`{name}`" for name in names)
                lines.append(f"| {action.title.rstrip('…')} | {keys} | `{action.id}` |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
