"""Everything that plugs into the window. A new feature adds its lines here."""

from importlib import import_module
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from edt_gui.actions.action import Action, Menu, WindowAction
from edt_gui.translation import later
from edt_gui.workspace import Workspace

# Modules of edt_gui.actions, each with a list ACTIONS. Menus follow this order.
ACTION_MODULES = (
    "application",
    "storage",
    "exchange",
    "documents",
    "navigation",
    "mentions",
    "chains",
    "words",
    "review",
    "finding",
    "explaining",
    "setup",
    "team",
    "view",
)

LAST_GROUP = "last"  # a menu ends with the actions of this group

# Groups of the ids of actions that have a `button`.
TOOLBAR = (
    ("import", "export"),
    ("undo", "redo"),
    ("mode-mentions", "mode-chains", "mode-words"),
    ("find", "next-doubt"),
    ("accept-sentence", "finish-document"),
    ("retrain",),
)


class Panel(NamedTuple):
    """A tab under the text. Its module is imported, and its widget built, when it is first shown."""

    id: str
    title: str
    widget: str  # "module.Class" in edt_gui.panels; the class takes the workspace

    def build(self, workspace: Workspace) -> QWidget:
        module, _, name = self.widget.rpartition(".")
        widget: QWidget = getattr(import_module(f"edt_gui.panels.{module}"), name)(workspace)
        return widget


# Each gets an action "panel-ID" in the View menu.
PANELS = (
    Panel("why", later("Why"), "why.WhyPanel"),
    Panel("rules", later("Rules"), "rules.RulesPanel"),
    Panel("grammar", later("Grammar"), "grammar.GrammarPanel"),
    Panel("concordance", later("Concordance"), "concordance.ConcordancePanel"),
    Panel("doubts", later("Doubts"), "doubts.DoubtsPanel"),
    Panel("progress", later("Progress"), "progress.ProgressPanel"),
    Panel("comparison", later("Comparison"), "comparing.ComparingPanel"),
    Panel("checks", later("Checks"), "checks.ChecksPanel"),
    Panel("across", later("Across"), "across.AcrossPanel"),
    Panel("models", later("Models"), "models.ModelsPanel"),
    Panel("history", later("History"), "history.HistoryPanel"),
    Panel("team", later("Team"), "team.TeamPanel"),
)


def declared_actions() -> list[Action | WindowAction]:
    modules = (import_module(f"edt_gui.actions.{name}") for name in ACTION_MODULES)
    return [*(action for module in modules for action in module.ACTIONS), *map(_showing, PANELS)]


def _showing(panel: Panel) -> Action:
    def show(workspace: Workspace) -> None:
        workspace.show_panel(panel.id)

    return Action(f"panel-{panel.id}", panel.title, Menu.VIEW, show, group="panels")
