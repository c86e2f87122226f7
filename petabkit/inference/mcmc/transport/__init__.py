"""Metropolis–Hastings with a mixture of transport maps as its proposal: the default kernel."""
