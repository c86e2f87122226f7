"""Multistart optimisation and profile likelihoods."""
