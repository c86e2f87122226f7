"""Measurement noise. ``base`` says what a family must provide, and each family is one class."""

from petabkit.problem.noise import families

# isort: split
from petabkit.problem.noise import beta_binomial  # after the others, in the registry too
from petabkit.problem.noise.base import NOISES, CountNoise, Noise, find_noise, make_noise, noise_kinds

__all__ = ["NOISES", "CountNoise", "Noise", "beta_binomial", "families", "find_noise", "make_noise", "noise_kinds"]
