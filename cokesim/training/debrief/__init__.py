"""After a run: its score, what happened in it, and a class of runs side by side."""
