"""Charts as data, and their renderers."""
