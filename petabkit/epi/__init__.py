"""Epidemiology in closed form or by small regressions. None of it needs a compiler."""
