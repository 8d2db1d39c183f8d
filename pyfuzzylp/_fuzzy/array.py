"""Dense arrays of fuzzy numbers."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._types import Floats
from .corners import widen
from .number import TrapezoidalFuzzyNumber


class FuzzyArray:
    """An immutable vector or matrix of fuzzy numbers, held as one block of floats.

    Indexing works as in NumPy. One entry comes out as a `TrapezoidalFuzzyNumber`.

    Parameters
    ----------
    corners : array_like
        Finite numbers whose last axis has 3 (triangles) or 4 (trapezoids) ascending corners.

    Examples
    --------
    >>> costs = FuzzyArray([[190, 210, 230], [45, 60, 80]])
    >>> costs.shape
    (2,)
    >>> costs[1]
    TrapezoidalFuzzyNumber(45.0, 60.0, 60.0, 80.0)
    """

    def __init__(self, corners: ArrayLike) -> None:
        if isinstance(corners, FuzzyArray):
            corners = corners.corners
        try:
            given = np.asarray(corners)
        except ValueError:
            raise ValueError("corners is ragged; give every entry 3 corners, or 4") from None
        if given.dtype.kind not in "fiu":
            raise TypeError(f"corners must hold real numbers, not values of type {given.dtype}")
        if given.ndim == 0 or given.shape[-1] not in (3, 4):
            raise ValueError(f"corners has shape {given.shape}; its last axis must be 3 or 4 long")
        block = widen(given.astype(float))
        faulty = first_faulty(block)
        if faulty is not None:
            raise ValueError(
                f"corners{list(faulty)} is {tuple(given[faulty].tolist())}; "
                "corners must be finite and in ascending order"
            )
        self._corners = block

    @property
    def corners(self) -> Floats:
        """A read-only array of shape ``shape + (4,)``."""
        view = self._corners.view()
        view.flags.writeable = False
        return view

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape, without the axis of corners."""
        return self._corners.shape[:-1]

    @property
    def ndim(self) -> int:
        """The number of axes, without the axis of corners."""
        return self._corners.ndim - 1

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a FuzzyArray of one number has no length")
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return (self[position] for position in range(len(self)))

    def __getitem__(self, key: Any) -> Any:
        picked = self._corners[(*(key if isinstance(key, tuple) else (key,)), slice(None))]
        return scalar(picked.tolist()) if picked.ndim == 1 else trusted_array(picked)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        objects = np.empty(math.prod(self.shape), dtype=object)
        objects[:] = [scalar(entry) for entry in self._corners.reshape(-1, 4).tolist()]
        return objects.reshape(self.shape).astype(dtype or object)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FuzzyArray):
            return NotImplemented
        return np.array_equal(self._corners, other._corners, equal_nan=True)

    def __repr__(self) -> str:
        body = np.array2string(self._corners, separator=", ", prefix="FuzzyArray(")
        return f"FuzzyArray({body})"


def trusted_array(corners: Floats) -> FuzzyArray:
    """Wrap four corners without a check or a copy. NaN marks a missing entry."""
    array = FuzzyArray.__new__(FuzzyArray)
    array._corners = corners
    return array


def first_faulty(corners: Floats) -> tuple[int, ...] | None:
    """Return the position of the first entry whose corners are not finite and ascending."""
    sound = np.isfinite(corners).all(-1) & (corners[..., :-1] <= corners[..., 1:]).all(-1)
    return None if sound.all() else tuple(np.argwhere(~sound)[0].tolist())


def scalar(corners: list[float]) -> TrapezoidalFuzzyNumber | float:
    """Return one entry. A gap in a result, or an infinite b, is a plain float."""
    return TrapezoidalFuzzyNumber(*corners) if math.isfinite(corners[0]) else corners[0]
