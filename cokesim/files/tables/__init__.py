"""The one table reader.

`rows` gets cells out of a file, `finding` the table among them (its data by `blocks`, its header by `naming`),
`headers` what its columns are, and `sheet` puts these together. `values` and `clocks` read a column.
`units` knows units, `column_units` finds each column's, and `faults` the readings of a failed thermocouple.
`words` holds the headers' five languages, and `historians` reads tags and quality flags.
"""
