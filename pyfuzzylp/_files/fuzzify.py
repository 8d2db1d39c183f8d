"""Making a crisp model fuzzy."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._fuzzy.array import FuzzyArray
from .._problem.problem import Problem, corners_of, fuzzy_fields, goal_count
from .._scalars import describe
from .._types import Floats


def fuzzified(
    problem: Problem, tolerance: Any, cost_spread: Any, *, equalities: bool = False
) -> Problem:
    """Add tolerances to the inequalities, and if asked the equalities; spread the costs."""
    changes: dict[str, Any] = {}
    if tolerance is not None:
        if problem.t is not None and corners_of(problem.t).any():
            raise ValueError("tolerance would replace the model's own t; use one or the other")
        b = corners_of(problem.b)
        middle = (b[:, b.shape[1] // 2] + b[:, (b.shape[1] - 1) // 2]) / 2
        amounts = _amounts(tolerance, np.where(np.isfinite(middle), middle, 0), "tolerance")
        changes["t"] = amounts * [equalities or word != "==" for word in problem.dir]
    if cost_spread is not None:
        if "objective" in fuzzy_fields(problem) or goal_count(problem) > 1:
            raise ValueError("cost_spread needs a model with one crisp objective; leave it out")
        costs = problem.objective
        spread = _amounts(cost_spread, costs, "cost_spread") * (costs != 0)
        changes["objective"] = FuzzyArray(np.column_stack([costs - spread, costs, costs + spread]))
    return problem.replace(**changes) if changes else problem


def _amounts(given: Any, values: Floats, name: str) -> Floats:
    text = str(given).strip()
    try:
        amount = float(text.removesuffix("%"))
    except ValueError:
        amount = math.nan
    if not 0 <= amount < math.inf:
        raise ValueError(
            f"{name} is {describe(given)}; give an amount of 0 or more, or a share: 10%"
        )
    return np.abs(values) * amount / 100 if text.endswith("%") else np.full(len(values), amount)
