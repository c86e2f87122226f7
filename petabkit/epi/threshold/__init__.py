"""The reproduction number of any SBML model, by the next-generation method (van den Driessche and Watmough 2002)."""
