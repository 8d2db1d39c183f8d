"""The two usual shapes of a result."""

from __future__ import annotations

from .._fuzzy.corners import weighted_sum
from .._problem.model import Model
from .._result.table import Result
from .._types import Floats


def crisp_table(model: Model, plans: Floats, **before: Floats) -> Result:
    """Tabulate plans with their crisp objective."""
    return Result(before, plans, {"objective": plans @ model.crisp_costs()}, model.variables.names)


def fuzzy_table(model: Model, plans: Floats, **before: Floats) -> Result:
    """Tabulate plans with their fuzzy objective."""
    after = {"objective": weighted_sum(plans, model.costs.corners)}
    return Result(before, plans, after, model.variables.names)
