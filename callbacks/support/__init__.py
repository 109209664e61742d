"""What callbacks stand on: the cache, long jobs, and the guards around every request."""
