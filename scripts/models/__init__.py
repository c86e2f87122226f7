"""The sources from which models_sbml/ is written."""
