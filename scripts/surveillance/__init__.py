"""Synthetic surveillance data, with their truth computed without petabkit."""
