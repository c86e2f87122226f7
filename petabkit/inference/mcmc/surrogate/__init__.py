"""Surrogate transitions on an emulator of the simulation: the default kernel for costly models."""
