"""Thermocouple logs, and how they compare with the model."""
