"""The lists beside the text and the tabs under it."""
