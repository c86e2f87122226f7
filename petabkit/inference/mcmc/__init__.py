"""Markov chain Monte Carlo. Begin with ``protocols.py``, which says what a sampler is, and ``driver.py``."""
