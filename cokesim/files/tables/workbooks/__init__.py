"""Workbooks of three formats, each read as sheets of `cells.Block`s."""
