"""A network with one hidden layer of ReLUs, for what a quadratic misses.

Thresholds in a model, such as a hospital that fills up, bend its outputs along a few directions that this can find.
"""

from __future__ import annotations

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.surrogate import tuning


def fit_network(points: Array, residuals: Array, weights: Array) -> tuple[Array, Array, Array]:
    """``inner``, ``outer`` and ``straight``, such that ``max(points @ inner, 0) @ outer + points @ straight`` is near
    the residuals. The first column of ``points`` is 1 and the others are centred. It is fitted by AdamW."""
    rng, size = np.random.default_rng(0), points.shape[1]
    whitening = np.linalg.inv(np.linalg.cholesky((points.T * weights) @ points + 1e-9 * np.eye(size))).T
    inputs, wanted = (points @ whitening).astype(np.float32), residuals.astype(np.float32)
    shapes = (size, tuning.UNITS), (tuning.UNITS, wanted.shape[1]), (size, wanted.shape[1])
    layers, means, squares = ([np.zeros(shape, np.float32) for shape in shapes] for _ in range(3))
    layers[0] += tuning.FIRST_WEIGHTS * rng.standard_normal(shapes[0], np.float32)
    steps = tuning.STEPS_PER_POINT * len(points)
    for step, rows in enumerate(rng.choice(len(points), (steps, tuning.BATCH), p=weights)):
        batch, rate = inputs[rows], tuning.LEARNING_RATE * (1 - step / steps)
        hidden = np.maximum(batch @ layers[0], 0)
        errors = hidden @ layers[1] + batch @ layers[2] - wanted[rows]
        errors /= np.sqrt((errors * errors).sum(axis=1, keepdims=True) + tuning.HUBER)
        slopes = batch.T @ (errors @ layers[1].T * (hidden > 0)), hidden.T @ errors, batch.T @ errors
        for layer, mean, square, slope in zip(layers, means, squares, slopes, strict=True):
            mean += tuning.MEAN_RATE * (slope - mean)
            square += tuning.SQUARE_RATE * (slope * slope - square)
            layer -= rate * (mean / (np.sqrt(square) + 1e-6) + tuning.WEIGHT_DECAY * layer)
    return whitening @ layers[0], layers[1].astype(float), whitening @ layers[2]
