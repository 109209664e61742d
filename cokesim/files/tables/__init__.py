"""The one table reader: `rows` gets cells out of a file, `sheet` finds the table in them, `values` reads them."""
