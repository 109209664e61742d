"""The one table reader.

`rows` gets cells out of a file, `finding` the table among them, `headers` what its columns are, and `sheet` puts
these together. `values` and `clocks` read a column.
"""
