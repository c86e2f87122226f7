"""Optimising, sampling, diagnosing and predicting, and the run folder that keeps the results."""
