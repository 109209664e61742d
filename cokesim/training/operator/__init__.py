"""Operators to compare a trainee with. Each gets only the control room's view."""
