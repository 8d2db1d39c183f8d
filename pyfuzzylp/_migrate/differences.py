"""Telling a documented difference from a mismatch.

No difference is an excuse for any answer. Each one predicts what the port gives, mostly as R's own
answer to a related call, and counts only if that prediction holds.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from .._fuzzy.convert import to_entries
from .._fuzzy.corners import cut, weighted_sum
from .._problem.data import LARGEST, SMALLEST
from .._ranking.formulas import FORMULAS
from .._ranking.ranker import bind_packed, full_name
from .answers import Answer, close, first_disagreement
from .calls import Call, Frame

Ask = Callable[[str], Answer]

DIFFERENCES = {
    1: '"=" means "=="; R stops',
    2: "one dir or t applies to all rows, and other wrong lengths are errors; R stops or recycles",
    3: "strat gives the plan that is optimal at both ends, with lambda = 1; R gives NA",
    4: "Werners's method gives None if the model is infeasible at beta = 1; R stops",
    5: "Tanaka's method takes abs(z0) as the tolerance; R takes a negative one",
    6: "GFLP reads named parameters by name; R reads them by position",
    7: "GFLP works with default or abbreviated rankings, and with one level left; R stops",
    8: "NaN in the data is an error; R may report an optimum",
    9: "a data frame is accepted as A, and a list of plain numbers as a vector; R stops",
    10: "doubtful input gives R's numbers, with a warning; R is silent",
    11: "strat gives NaN where an end of the costs has no optimum; R may report a plan",
    12: "GLPK's first answer fails verification and is solved again; R reports it unchecked",
    13: "an infinite t, a magnitude beyond 1e-30 or 1e30, or a ranking's t = -1 is an error",
}


def explain(call: Call, in_r: Answer, in_python: Answer, ask: Ask) -> tuple[int, ...] | None:
    """Return the differences that account for Python's answer, or None if none do."""
    if in_python.error is not None:
        return _refusal(call, in_python.error)
    used = []
    for number, respell in _RESPELLINGS:
        if changes := respell(call):
            call = call.changed(**changes)
            used.append(number)
    if used or in_r.error is not None:
        # Written out afresh, a script's list() of plain numbers becomes the vector that R needs.
        in_r = ask(call.r_code())
        if first_disagreement(in_r, in_python) is None:
            return tuple(used) or (9,)
    rule = _RULES.get(call.function)
    found = rule(call, in_r, in_python, ask) if rule else None
    return None if not found else tuple(sorted({*used, *found}))


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _numbers(value: Any) -> Iterator[float]:
    if isinstance(value, (list, Mapping)):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _numbers(item)
    elif isinstance(value, (int, float)):
        yield value
    else:
        yield from getattr(value, "corners", ())


def _refusal(call: Call, error: str) -> tuple[int, ...] | None:
    given = call.arguments
    numbers = list(_numbers(given))
    tolerances = _listed(given["t"]) if "t" in given and call.function != "FOLP.ordFun" else None
    if not error.startswith("ValueError"):
        return None
    if any(map(math.isnan, numbers)):
        return (8,)
    if tolerances is not None and len(tolerances) not in (1, len(_listed(given.get("b")))):
        return (2,)
    extreme = any(0 < abs(one) < SMALLEST or LARGEST < abs(one) < math.inf for one in numbers)
    endless = any(map(math.isinf, _numbers(tolerances)))
    return (13,) if extreme or endless or "divides by t + 1" in error else None


def _double_equals(call: Call) -> dict[str, Any]:
    words = _listed(call.arguments["dir"])
    return {"dir": ["==" if word == "=" else word for word in words]} if "=" in words else {}


def _one_for_each_row(call: Call) -> dict[str, Any]:
    rows = len(_listed(call.arguments["b"]))
    names = ["dir"] if call.function.startswith(("FOLP", "crisp")) else ["dir", "t"]
    given = {name: _listed(call.arguments[name]) for name in names}
    return {name: values * rows for name, values in given.items() if len(values) == 1 < rows}


def _parameters_in_order(call: Call) -> dict[str, Any]:
    changes = {}
    for name in ("ordf_obj_param", "ordf_res_param"):
        given = call.arguments.get(name)
        if isinstance(given, Mapping) and list(given) == ["t", "lambda"]:
            changes[name] = [given["lambda"], given["t"]]
    return changes


def _rankings_in_full(call: Call) -> dict[str, Any]:
    names = ("ordf_obj", "ordf_res") if call.function == "GFLP" else ()
    return {
        name: full_name(call.arguments.get(name, "Yager1"), name)
        for name in names
        if call.arguments.get(name) not in FORMULAS
    }


def _plain_matrix(call: Call) -> dict[str, Any]:
    matrix = call.arguments["A"]
    return {"A": list(matrix)} if isinstance(matrix, Frame) else {}


def _werners(call: Call, in_r: Answer, in_python: Answer, ask: Ask) -> set[int] | None:
    if in_r.error is None or not in_python.is_null:
        return None
    return {4} if ask(call.on_same_model("FCLP.fixedBeta", beta=1).r_code()).is_null else None


def _tanaka(call: Call, in_r: Answer, in_python: Answer, ask: Ask) -> set[int] | None:
    loose = ask(call.on_same_model("FCLP.fixedBeta", beta=0).r_code())
    if not loose.rows or (z0 := loose.rows[0][-1]) >= 0:
        return None
    expected = ask(call.on_same_model("FCLP.fuzzyObjective", z0=z0, t0=-z0).r_code())
    return {5} if first_disagreement(expected, in_python) is None else None


def _one_level_left(call: Call, in_r: Answer, in_python: Answer, ask: Ask) -> set[int] | None:
    if in_r.error is None or len(in_python.rows) != 1:
        return None
    given = call.arguments

    def ranked(name: str, by: str) -> Any:
        ranking = given[by]
        packed = given.get(f"{by}_param") if FORMULAS[ranking].required else None
        return bind_packed(ranking, packed, by)(to_entries(given[name], name)).tolist()

    crisp = {name: ranked(name, "ordf_res") for name in ("A", "b", "t")}
    twin = call.on_same_model(
        "FCLP.sampledBeta", objective=ranked("objective", "ordf_obj"), **crisp
    )
    rows = ask(twin.r_code()).rows
    if len(rows) != 1:
        return None
    return {7} if close((*rows[0][:-1], _benefit(call, rows[0][1:-1])), in_python.rows[0]) else None


def _benefit(call: Call, plan: tuple[float, ...]) -> tuple[float, ...]:
    costs = to_entries(_listed(call.arguments["objective"]), "objective").corners
    return tuple(weighted_sum(np.array(plan), costs).tolist())


def _stratified(call: Call, in_r: Answer, in_python: Answer, ask: Ask) -> set[int] | None:
    if not in_r.rows or (in_python.rows and len(in_python.rows) != len(in_r.rows)):
        return None
    costs = to_entries(_listed(call.arguments["objective"]), "objective").corners
    gaps = [(row[0], *[math.nan] * (len(row) - 1)) for row in in_r.rows]
    # R leaves its columns unnamed when its first row is NA.
    found = {3} if math.isnan(in_r.rows[0][1]) else set()
    if not found and in_python.rows and in_r.columns != in_python.columns:
        return None
    for r_row, python_row, gap in zip(in_r.rows, in_python.rows or gaps, gaps, strict=True):
        if close(r_row, python_row):
            continue
        ends = cut(costs, r_row[0])
        low, high = (
            ask(call.on_same_model("crispLP", objective=end.tolist()).r_code()) for end in ends
        )
        if low.is_null or high.is_null:
            expected, number = gap, 11
        elif low.rows and high.rows and close(ends[1] @ low.rows[0][:-1], high.rows[0][-1]):
            plan = low.rows[0][:-1]
            expected, number = (r_row[0], *plan, 1.0, _benefit(call, plan)), 3
        else:
            return None
        if not close(expected, python_row):
            return None
        found.add(number)
    return found


_RESPELLINGS = (
    (1, _double_equals),
    (2, _one_for_each_row),
    (6, _parameters_in_order),
    (7, _rankings_in_full),
    (9, _plain_matrix),
)
_RULES = {
    "FCLP.fuzzyUndefinedObjective": _werners,
    "FCLP.fuzzyUndefinedNormObjective": _tanaka,
    "FOLP.strat": _stratified,
    "GFLP": _one_level_left,
}
