"""A blend's properties from a laboratory's table of coals."""
