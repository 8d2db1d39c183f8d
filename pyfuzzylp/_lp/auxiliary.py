"""Programs that always have an optimum, from which a missing proof can be read."""

from __future__ import annotations

import numpy as np

from .program import Program
from .triplets import Triplets


def elastic(program: Program) -> Program:
    """Let every row be broken at a price. The duals are Farkas multipliers, if there are any."""
    rows, columns = program.matrix.shape
    stretch = Triplets(
        (rows, 2 * rows),
        np.tile(np.arange(rows), 2),
        np.arange(2 * rows),
        np.repeat([1.0, -1.0], rows),
    )
    return program._replace(
        cost=np.append(np.zeros(columns), -np.ones(2 * rows)),
        maximum=True,
        matrix=program.matrix.beside(stretch),
        lower=np.append(program.lower, np.zeros(2 * rows)),
        upper=np.append(program.upper, np.full(2 * rows, np.inf)),
    )


def best_direction(program: Program) -> Program:
    """Search the unit box for a direction of endless improvement."""
    cone = program.recession_cone()
    return cone._replace(lower=np.maximum(cone.lower, -1), upper=np.minimum(cone.upper, 1))
