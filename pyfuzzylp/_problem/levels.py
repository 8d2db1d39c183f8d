"""The levels of a sweep."""

from __future__ import annotations

import math

from .._scalars import fraction, number

MAX_LEVELS = 100_001
MAX_CELLS = 200_000_000
"""Levels times variables: a result of 1.6 GB."""


def read_levels(lowest: float, highest: float, step: float, variables: int) -> list[float]:
    """Return min, min + step, ... up to max, as R's seq() does."""
    lowest, highest, step = fraction(lowest, "min"), fraction(highest, "max"), number(step, "step")
    if lowest > highest:
        raise ValueError(f"min is {lowest:g} but max is {highest:g}; min must not exceed max")
    if step <= 0:
        raise ValueError(f"step must be above 0, not {step:g}")
    steps = (highest - lowest) / step + 1e-10
    limit = min(MAX_LEVELS, max(1, MAX_CELLS // variables))
    if steps >= limit:
        raise ValueError(
            f"step={step:g} gives more levels than the limit of {limit:,} for this model; use a "
            "larger step, or FCLP.exactBeta for the whole curve over beta"
        )
    return [min(lowest + k * step, highest) for k in range(math.floor(steps) + 1)]
