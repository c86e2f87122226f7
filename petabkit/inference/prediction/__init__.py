"""Predictions from a run: bands, scores and interventions."""
