"""Flue surveys: a reading of every heating wall on both sides, several times a day."""
