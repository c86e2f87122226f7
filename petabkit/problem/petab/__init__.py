"""PEtab's files: finding, reading, checking and writing them."""
