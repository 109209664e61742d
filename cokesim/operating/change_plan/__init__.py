"""How to get from today's running to a new one, day by day."""
