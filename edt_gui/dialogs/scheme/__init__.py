"""The scheme editor. Its pages change a draft; nothing reaches the project until Apply."""

from edt_gui.dialogs.scheme.dialog import SchemeDialog

__all__ = ["SchemeDialog"]
