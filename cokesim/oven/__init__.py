"""The oven: its compiled step, the cycle, the periodic state and the Result."""
