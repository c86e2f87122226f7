"""SBML models and formulas: reading them, and the equations that they state."""
