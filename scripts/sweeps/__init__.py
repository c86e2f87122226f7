"""Sweeps that compare petabkit with answers found without it. They use only its public functions."""
