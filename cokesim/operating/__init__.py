"""What to set and what it costs: the heating chart, remedies for a change, days, cases and their report."""
