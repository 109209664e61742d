"""Everything that is read from a file or a link, and the stored form of a scenario."""
