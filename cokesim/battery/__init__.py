"""A row of ovens, each with its own wall, charged and pushed in turn."""
