"""A sample so small that it has one temperature (chapter 2 of Postrzednik 1981)."""
