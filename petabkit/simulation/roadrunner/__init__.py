"""The second simulator: libRoadRunner reads the user's SBML, and works out initial values, rules and events itself."""
