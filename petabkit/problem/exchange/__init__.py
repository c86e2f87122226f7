"""Problems for other tools: PEtab's versions, counts in standard form, COMBINE archives and SED-ML."""
