"""Fitting a few physical factors to a plant's logs or figures."""
