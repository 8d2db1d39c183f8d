"""HiGHS through highspy: the engine for large and integer models."""

from __future__ import annotations

from typing import Any

import highspy
import numpy as np

from .._types import Floats, Mask, from_floats
from .program import EMPTY, Effort, Program, Solution, Status

# Every other model status is an error, or a limit that is never set here.
_VERDICTS = {
    highspy.HighsModelStatus.kOptimal: Status.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: Status.INFEASIBLE,
    highspy.HighsModelStatus.kUnbounded: Status.UNBOUNDED,
    highspy.HighsModelStatus.kTimeLimit: Status.OUT_OF_TIME,
}
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_INT_MAX = 2**31 - 1


class Highs:
    """One HiGHS instance."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._highs = highspy.Highs()
        self._rejected = False
        # By default HiGHS reads large values as infinite and drops small ones.
        self._set(output_flag=False, infinite_bound=np.inf, infinite_cost=np.inf)
        self._set(small_matrix_value=1e-12, mip_rel_gap=0.0, mip_abs_gap=0.0)
        (rows, columns), row_of, column_of, values = program.matrix
        order = np.argsort(column_of, kind="stable")
        starts = np.append(0, np.bincount(column_of, minlength=columns).cumsum())
        self._note(
            self._highs.passModel(
                columns,
                rows,
                len(values),
                int(highspy.MatrixFormat.kColwise),
                int(_sense(program)),
                0.0,
                program.cost,
                program.lower,
                program.upper,
                program.row_lower,
                program.row_upper,
                starts,
                row_of[order],
                values[order],
                np.zeros(columns) if program.integer is None else program.integer,
            )
        )

    def close(self) -> None:
        """Free the model."""
        self._highs.clear()

    def update(self, program: Program) -> None:
        """Take new costs and bounds for the same matrix, and keep the basis."""
        old, self._program = self._program, program
        highs = self._highs
        same_objective = program.cost is old.cost and program.maximum == old.maximum
        self._set(simplex_strategy=_DUAL_SIMPLEX if same_objective else _PRIMAL_SIMPLEX)
        if not same_objective:
            self._note(highs.changeObjectiveSense(_sense(program)))
            self._change_all(highs.changeColsCost, program.cost)
        if program.lower is not old.lower or program.upper is not old.upper:
            self._change_all(highs.changeColsBounds, program.lower, program.upper)
        if program.row_lower is not old.row_lower or program.row_upper is not old.row_upper:
            self._change_all(highs.changeRowsBounds, program.row_lower, program.row_upper)

    def solve(self, effort: Effort, seconds: float) -> Solution:
        """Solve from the basis at hand."""
        if self._rejected:
            return Solution(Status.FAILED)
        highs = self._highs
        continuous = self._program.integer is None
        # The limit is compared with a clock that runs on across solves.
        self._set(time_limit=highs.getRunTime() + seconds)
        if continuous:
            size = sum(self._program.matrix.shape)
            self._set(simplex_iteration_limit=min(_INT_MAX, 5000 + 100 * size))
        if effort is not Effort.PLAIN:
            self._set(primal_feasibility_tolerance=1e-10, dual_feasibility_tolerance=1e-10)
            self._set(mip_feasibility_tolerance=1e-9, presolve="off")
        if effort is Effort.UTMOST:
            self._set(simplex_strategy=_PRIMAL_SIMPLEX)
        status = self._run()
        if status not in (Status.OPTIMAL, Status.OUT_OF_TIME) and effort is Effort.PLAIN:
            # Presolve leaves no ray, may say "unbounded or infeasible", and may be wrong.
            self._set(presolve="off")
            status = self._run()
        if status is Status.INFEASIBLE and continuous:
            return Solution(status, duals=-self._ray(highs.getDualRay))
        if status not in (Status.OPTIMAL, Status.UNBOUNDED):
            return Solution(status)
        found = highs.getSolution()
        x = from_floats(found.col_value)
        if status is Status.UNBOUNDED:
            return Solution(status, x, ray=self._ray(highs.getPrimalRay))
        return Solution(status, x, from_floats(found.row_dual))

    def basis(self) -> tuple[Mask, Mask]:
        """Mark the basic rows and the basic columns."""
        found, basic = self._highs.getBasis(), highspy.HighsBasisStatus.kBasic
        return (
            np.array([status == basic for status in found.row_status], dtype=bool),
            np.array([status == basic for status in found.col_status], dtype=bool),
        )

    def _change_all(self, setter: Any, *values: Floats) -> None:
        count = len(values[0])
        self._note(setter(count, np.arange(count), *values))

    def _run(self) -> Status:
        if self._highs.run() == highspy.HighsStatus.kError:
            return Status.FAILED
        return _VERDICTS.get(self._highs.getModelStatus(), Status.FAILED)

    def _ray(self, getter: Any) -> Floats:
        if not len(self._program.matrix.values):
            # HiGHS settles such a model without a basis, and has no ray to give.
            return EMPTY
        _, exists, ray = getter()
        return np.array(ray) if exists else EMPTY

    def _note(self, code: Any) -> None:
        self._rejected |= code == highspy.HighsStatus.kError

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._note(self._highs.setOptionValue(name, value))


def _sense(program: Program) -> Any:
    return highspy.ObjSense.kMaximize if program.maximum else highspy.ObjSense.kMinimize
