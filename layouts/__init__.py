"""What the pages look like: the pages that are made by hand, those that follow from the catalogue, and their parts."""
