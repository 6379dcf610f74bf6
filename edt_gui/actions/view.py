"""Actions that change how the text is shown."""

from edt_gui.actions.action import Action, Menu
from edt_gui.translation import later
from edt_gui.workspace import Mode


def _mode(mode: Mode, title: str, button: str) -> Action:
    return Action(
        f"mode-{mode}",
        title,
        Menu.VIEW,
        lambda workspace: workspace.set_mode(mode),
        checked=lambda workspace: workspace.mode is mode,
        group="mode",
        button=button,
    )


def _zoom(id: str, title: str, steps: int) -> Action:
    return Action(
        id, title, Menu.VIEW, lambda workspace: workspace.bench.text.change_zoom(steps), group="zoom"
    )


ACTIONS = [
    _mode(Mode.MENTIONS, later("Mentions, coloured by type"), later("Mentions")),
    _mode(Mode.CHAINS, later("Chains, coloured by entity"), later("Chains")),
    _mode(Mode.WORDS, later("Words and POS"), later("Words")),
    _zoom("zoom-in", later("Larger text"), 1),
    _zoom("zoom-out", later("Smaller text"), -1),
    _zoom("zoom-reset", later("Normal size"), 0),
    Action(
        "toggle-panels",
        later("Show or hide the lower panel"),
        Menu.VIEW,
        lambda workspace: workspace.bench.tabs.toggle(),
        group="panels",
    ),
]
