"""A quick way to accept a clean optimum of a small program.

On a handful of numbers NumPy's calls cost more than the solve itself, so this works in plain
floats. It never rejects: whatever it does not accept goes on to the full proof in verify.py, whose
rules for an optimum it repeats. Tighten them in both places.
"""

from __future__ import annotations

from math import inf

import numpy as np

from .program import Program, Solution, Status

_MAX_SIZE = 120
"""Rows, columns and entries together. The gain fades above this, and arrays win near 220."""


def clean_optimum(
    program: Program, claim: Solution, tolerance: float, noise: float
) -> Solution | None:
    """Return what the full proof would, if plan and duals hold exactly as they are."""
    (rows, columns), row_of, column_of, values = program.matrix
    if claim.status is not Status.OPTIMAL or rows + columns + len(values) > _MAX_SIZE:
        return None
    if len(claim.duals) != rows or len(claim.x) != columns:
        return None
    x, duals = claim.x.tolist(), claim.duals.tolist()
    sense = 1.0 if program.maximum else -1.0
    used, used_size = [0.0] * rows, [0.0] * rows
    paid, paid_size = [0.0] * columns, [0.0] * columns
    for row, column, value in zip(
        row_of.tolist(), column_of.tolist(), values.tolist(), strict=True
    ):
        term = value * x[column]
        used[row] += term
        used_size[row] += abs(term)
        term = value * duals[row]
        paid[column] += term
        paid_size[column] += abs(term)

    # Each test is written so that NaN fails it.
    limits = program.row_lower.tolist(), program.row_upper.tolist()
    for total, size, dual, low, high in zip(used, used_size, duals, *limits, strict=True):
        if dual:
            excess = abs(total - (high if sense * dual > 0 else low))
        else:
            excess = total - high if total > high else low - total
        if not (excess <= tolerance * size < inf and -inf < dual < inf):
            return None

    reduced = []
    given = program.cost.tolist(), program.lower.tolist(), program.upper.tolist()
    for total, size, value, cost, low, high in zip(paid, paid_size, x, *given, strict=True):
        gain, scale = cost - total, size + abs(cost)
        at_rest = abs(gain) <= tolerance * scale or value == (high if sense * gain > 0 else low)
        if not (at_rest and scale < inf and low <= value <= high and -inf < value < inf):
            return None
        reduced.append(gain if abs(gain) > noise * scale else 0.0)
    return Solution(Status.OPTIMAL, claim.x, claim.duals, reduced_costs=np.array(reduced))
