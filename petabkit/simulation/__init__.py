"""From parameter values to likelihood and posterior. ``amici`` is the engine; ``roadrunner`` checks it."""
