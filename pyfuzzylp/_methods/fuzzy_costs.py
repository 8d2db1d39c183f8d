"""Methods that replace each fuzzy cost by one crisp cost.

The order of each sum is the one that gives R's result to the last bit, which can decide a tie.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .._fuzzy.convert import Entries
from .._fuzzy.corners import unpack
from .._lp.program import Program
from .._lp.session import Session
from .._problem.model import Model
from .._result.table import Result
from .._types import Floats
from .sweep import sweep
from .tables import fuzzy_table


def by_ranking(session: Session, model: Model, rank: Callable[[Entries], Floats]) -> Result:
    """Solve with the ranked costs."""
    model.require_symmetry(rank, model.costs)
    program = model.region().program(rank(model.costs), model.maximum)
    return fuzzy_table(model, session.optimum(program).x[None])


def possibilistic(session: Session, model: Model, weight: float) -> Result:
    """Weigh the two ends of each support."""

    def rank(costs: Entries) -> Floats:
        return weight * costs.corners[..., 0] + (1 - weight) * costs.corners[..., -1]

    return by_ranking(session, model, rank)


def multiobjective(session: Session, model: Model, levels: Sequence[float]) -> Result:
    """Use the midpoint of each interval, which grows from the core at alpha 0 to the support."""

    def midpoint(costs: Entries, alpha: float) -> Floats:
        a1, a2, a3, a4 = unpack(costs.corners)
        return ((a2 - alpha * (a2 - a1)) + (a3 + alpha * (a4 - a3))) / 2

    return _at_levels(session, model, midpoint, levels)


def interval(session: Session, model: Model, weight: float, levels: Sequence[float]) -> Result:
    """Weigh the left end of each such interval against its midpoint."""

    def blend(costs: Entries, alpha: float) -> Floats:
        a1, a2, a3, a4 = unpack(costs.corners)
        midpoint = (a2 + a3 - alpha * (a2 - a1) + alpha * (a4 - a3)) / 2
        return weight * (a2 - alpha * (a2 - a1)) + (1 - weight) * midpoint

    return _at_levels(session, model, blend, levels)


def _at_levels(
    session: Session,
    model: Model,
    cost_at: Callable[[Entries, float], Floats],
    levels: Sequence[float],
) -> Result:
    base = model.region().program(model.costs.corners[:, 0], model.maximum)

    def program_at(alpha: float) -> Program:
        model.require_symmetry(lambda costs: cost_at(costs, alpha), model.costs)
        return base._replace(cost=cost_at(model.costs, alpha))

    solved, plans = sweep(session, levels, program_at)
    return fuzzy_table(model, plans, alpha=solved)
