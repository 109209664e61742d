"""Small helpers that every floor may use. Nothing here knows of an oven."""
