"""FFLP on 50 x 100 triangles, beside PyLexFLP on HiGHS if it is installed."""

import importlib.util

import numpy as np

from pyfuzzylp import FFLP, FuzzyArray, rank_yager3

from .models import dense_fuzzy, triangles
from .timing import best_times, seconds, table


def with_pylexflp(c, A, b):
    from pylexflp import FLP, TFN, TFN_Var, flpMaximize, getSolver

    def dot(numbers):
        terms = [TFN(a1, a2, a4) * x for (a1, a2, _, a4), x in zip(numbers, variables, strict=True)]
        return sum(terms[1:], terms[0])

    criteria = [lambda x: (x.al + 2 * x.am + x.au) / 4, lambda x: x.am, lambda x: x.al - x.au]
    model = FLP(criteria=criteria, sense=flpMaximize)
    variables = [TFN_Var(f"x{at}") for at in range(len(c))]
    for variable in variables:
        model += variable
    for row, (b1, b2, _, b4) in zip(A.corners.tolist(), b.corners.tolist(), strict=True):
        model += dot(row) == TFN(b1, b2, b4)
    model += dot(c.corners.tolist())
    model.solve(solver=getSolver("HiGHS", msg=False))
    plan = np.array([[x.al.value(), x.am.value(), x.am.value(), x.au.value()] for x in variables])
    return float((c.corners * plan).sum(axis=0).mean())


def run():
    # Equalities around a known plan: the one kind of row that both packages read alike.
    c, A, _, _ = dense_fuzzy(50, 100)
    plan = triangles(np.random.default_rng(5).uniform(1, 5, 100), seed=6)
    b = FuzzyArray((A.corners * plan.corners).sum(axis=1))
    runs = [
        lambda solver=solver: FFLP(c, A, "==", b, solver=solver) for solver in ("glpk", "highs")
    ]
    if importlib.util.find_spec("pylexflp"):
        runs.append(lambda: with_pylexflp(c, A, b))
        np.testing.assert_allclose(rank_yager3(runs[0]()[0, "objective"]), runs[2](), rtol=1e-6)
    glpk, highs, *peer = best_times(*runs)
    table(
        ["`FFLP`, 50 x 100", "time", "PyLexFLP on HiGHS", "share of its time"],
        (
            [name, seconds(own), *([seconds(peer[0]), f"{own / peer[0]:.2f}"] if peer else "--")]
            for name, own in (("glpk", glpk), ("highs", highs))
        ),
    )
