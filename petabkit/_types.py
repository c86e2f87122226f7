"""The one name for an array."""

import numpy as np

Array = np.ndarray
