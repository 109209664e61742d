"""An exercise: its file, its events, a trainee's run of it, and what they do to the row of ovens."""
