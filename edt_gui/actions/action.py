"""The records from which menus, the toolbar, the palette, key hints and the manual's key table are made."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from edt_gui.translation import later
from edt_gui.workspace import Workspace

if TYPE_CHECKING:
    from edt_gui.window import MainWindow

Condition = Callable[[Workspace], bool]


class Menu(Enum):
    FILE = later("File")
    EDIT = later("Edit")
    GO = later("Go")
    MENTION = later("Mention")
    CHAIN = later("Chain")
    WORDS = later("Words")
    REVIEW = later("Review")
    ENGINE = later("Engine")
    TEAM = later("Team")
    VIEW = later("View")
    HELP = later("Help")


def always(workspace: Workspace) -> bool:
    return True


def has_document(workspace: Workspace) -> bool:
    return workspace.sheet is not None


def has_mention(workspace: Workspace) -> bool:
    return bool(workspace.selection.mentions)


@dataclass(frozen=True)
class Action:
    """Something to do in an open project. Its keys are in keymap.yaml, under its id.

    Wordings are in English, marked with `later`.
    """

    id: str
    title: str
    menu: Menu
    run: Callable[[Workspace], object]
    enabled: Condition = always
    checked: Condition | None = None
    group: str = ""  # a menu keeps each group together, between separators
    in_text: bool = False  # its keys work only while the text has the focus, as keys without Ctrl must
    in_context_menu: bool = False  # of the text, while it is enabled
    button: str = ""  # its wording on the toolbar, where `features.TOOLBAR` gives it a place
    hint: str = ""  # a word to show beside its key in the status bar, while it is enabled


@dataclass(frozen=True)
class WindowAction:
    """Something that needs no project."""

    id: str
    title: str
    menu: Menu
    run: Callable[["MainWindow"], object]
    checked: Callable[["MainWindow"], bool] | None = None
    group: str = ""
