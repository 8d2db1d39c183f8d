"""Several objectives with their senses and aspirations."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._fuzzy.convert import is_collection, unwrap
from .._scalars import describe, flag, number
from .._types import Floats, Mask
from .data import check_range, crisp, one_or_each, read_costs


class Goals(NamedTuple):
    """One row of costs a goal. NaN marks an aspiration or a tolerance that is to be estimated."""

    costs: Floats
    maximum: Mask
    aspirations: Floats
    tolerances: Floats


def read_goals(objectives: Any, maximum: Any, z0: Any, t0: Any, name: str = "objectives") -> Goals:
    """Validate the goals."""
    objectives = unwrap(objectives)
    if not is_collection(objectives) or not len(objectives):
        raise ValueError(f"{name} is {describe(objectives)}; give one row of costs per goal")
    if not any(is_collection(unwrap(row)) for row in objectives):
        objectives = [objectives]
    rows = [_crisp_row(row, f"{name}[{at}]") for at, row in enumerate(objectives)]
    for at, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise ValueError(
                f"{name}[{at}] has {len(row)} costs but {name}[0] has {len(rows[0])}; "
                "give every goal one cost per variable"
            )

    def per_goal(values: Any, argument: str) -> list[Any]:
        listed = one_or_each(
            values, argument, len(rows), f"there are {len(rows)} goals", "per goal"
        )
        return listed * (len(rows) // len(listed))

    def targets(values: Any, argument: str) -> Floats:
        listed = per_goal(values, argument)
        return np.array([np.nan if v is None else read_target(v, argument) for v in listed])

    senses = np.array([flag(value, "maximum") for value in per_goal(maximum, "maximum")])
    return Goals(np.array(rows), senses, targets(z0, "z0"), targets(t0, "t0"))


def read_target(value: Any, name: str) -> float:
    """Read a goal's z0 or t0."""
    result = number(value, name)
    check_range(np.array([result]), lambda _: name)
    return result


def _crisp_row(row: Any, name: str) -> Floats:
    return crisp(read_costs(row, name), lambda at: f"{name}[{at}]")
