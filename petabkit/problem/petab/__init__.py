"""PEtab's files, loose or in a COMBINE archive: reading, checking and writing them, with counts in standard form."""
