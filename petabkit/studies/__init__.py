"""Published studies: their data, a recipe over the rest of the package, and their targets."""
