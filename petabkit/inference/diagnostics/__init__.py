"""Whether a fit can be trusted: convergence, misfit, identifiability, a second simulator, and the verdict."""
