"""What a quadratic misses, as a sum of hinges: a network with one layer of rectified units.

Thresholds in a model, such as a hospital that fills up, bend its outputs along a few directions that this can find.
"""

from __future__ import annotations

import numpy as np

from petabkit._types import Array

_UNITS, _BATCH, _RATE, _DECAY = 128, 128, 5e-3, 0.2
_STEPS_FOR_A_POINT = 2


def fit_hinges(points: Array, residuals: Array, weights: Array) -> tuple[Array, Array, Array]:
    """``inner``, ``outer`` and ``straight``, such that ``max(points @ inner, 0) @ outer + points @ straight`` is near
    the residuals. The first column of ``points`` is 1 and the others are centred. It is fitted by Adam."""
    rng, size = np.random.default_rng(0), points.shape[1]
    whitening = np.linalg.inv(np.linalg.cholesky((points.T * weights) @ points + 1e-9 * np.eye(size))).T
    inputs, wanted = (points @ whitening).astype(np.float32), residuals.astype(np.float32)
    shapes = (size, _UNITS), (_UNITS, wanted.shape[1]), (size, wanted.shape[1])
    layers, means, squares = ([np.zeros(shape, np.float32) for shape in shapes] for _ in range(3))
    layers[0] += 0.1 * rng.standard_normal(shapes[0], np.float32)
    steps = _STEPS_FOR_A_POINT * len(points)
    for step, rows in enumerate(rng.choice(len(points), (steps, _BATCH), p=weights)):
        batch = inputs[rows]
        hidden = np.maximum(batch @ layers[0], 0)
        errors = hidden @ layers[1] + batch @ layers[2] - wanted[rows]
        errors /= np.sqrt((errors * errors).sum(axis=1, keepdims=True) + 0.05)  # so that wild points do not rule
        slopes = batch.T @ (errors @ layers[1].T * (hidden > 0)), hidden.T @ errors, batch.T @ errors
        for layer, mean, square, slope in zip(layers, means, squares, slopes, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope * slope - square)
            layer -= _RATE * (1 - step / steps) * (mean / (np.sqrt(square) + 1e-6) + _DECAY * layer)
    return whitening @ layers[0], layers[1].astype(float), whitening @ layers[2]
