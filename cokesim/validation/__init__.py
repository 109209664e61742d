"""Evidence that the numbers are right. It is computed when asked for, and never stored."""
