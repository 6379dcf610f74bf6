"""What a user can do. Each action is declared once, and listed in `edt_gui.features`."""
