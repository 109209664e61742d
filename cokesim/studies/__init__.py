"""Questions that take many runs of the oven."""
