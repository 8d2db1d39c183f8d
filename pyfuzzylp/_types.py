"""The arrays that every floor shares."""

import struct

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def from_floats(values: list[float]) -> Floats:
    """Return a read-only array of Python floats; on long lists this beats `numpy.array`."""
    return np.frombuffer(struct.pack(f"{len(values)}d", *values))
