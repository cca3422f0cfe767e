"""Names for the kinds of array that the engines pass about."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

EPSILON = 1e-6
"""Solver noise: goals are whole numbers, so a bound is rounded up only once it is clear of this."""
