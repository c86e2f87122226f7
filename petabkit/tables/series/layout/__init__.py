"""Which rows and columns of a table hold a series: its places, its values, and its wide forms."""
