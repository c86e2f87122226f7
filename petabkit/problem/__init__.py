"""Estimation problems: loading, checking, priors, noise, building from tables, and export."""
