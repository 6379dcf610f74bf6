"""The window of EDT Workbench. Importing this package does not import Qt."""
