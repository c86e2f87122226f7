"""Measurement noise. ``base`` says what a family must provide, and ``families`` has one class for each."""

from petabkit.problem.noise import families
from petabkit.problem.noise.base import NOISES, CountNoise, Noise, find_noise, make_noise, noise_kinds

__all__ = ["NOISES", "CountNoise", "Noise", "families", "find_noise", "make_noise", "noise_kinds"]
