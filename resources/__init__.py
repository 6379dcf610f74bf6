"""Data that ships with EDT Workbench: schemes, recipes, lexicons, models and samples."""
