"""Fuzzy linear programming, with the names, arguments and numbers of the R package FuzzyLP."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from . import FCLP, FOLP
from ._errors import (
    FuzzyLPWarning,
    InfeasibleError,
    ModelFileError,
    NumericalError,
    RUnavailableError,
    SolverError,
    TimeLimitError,
    UnboundedError,
)
from ._face.fuzzy_numbers import (
    alphacut,
    ambiguity,
    core,
    evaluate,
    expectedInterval,
    expectedValue,
    supp,
    value,
    weightedExpectedValue,
    width,
)
from ._face.matrix import matrix
from ._face.solvers import FFLP, GFLP, crispLP
from ._fuzzy.array import FuzzyArray
from ._fuzzy.number import TrapezoidalFuzzyNumber, TriangularFuzzyNumber
from ._fuzzy.sparse import SparseFuzzyMatrix
from ._problem.problem import Problem
from ._ranking.functions import (
    crispify,
    rank_adamo,
    rank_average,
    rank_campos,
    rank_centroid,
    rank_gonzalez,
    rank_yager1,
    rank_yager3,
)
from ._result.comparison import Comparison, Scenario
from ._result.table import Result

if TYPE_CHECKING:
    from . import plots
    from ._dispatch import solve
    from ._examples import example
    from ._examples.table3 import Table3, table3
    from ._files import read_problem, write_problem
    from ._migrate.checking import CrossCheck, cross_check
    from ._migrate.script import Migration, migrate
    from .plots import membership as plot

__version__ = "0.1.0"

# The spellings that rpy2 gives R's dotted names.
FCLP_classicObjective = FCLP.classicObjective
FCLP_fixedBeta = FCLP.fixedBeta
FCLP_fuzzyObjective = FCLP.fuzzyObjective
FCLP_fuzzyUndefinedNormObjective = FCLP.fuzzyUndefinedNormObjective
FCLP_fuzzyUndefinedObjective = FCLP.fuzzyUndefinedObjective
FCLP_sampledBeta = FCLP.sampledBeta
FOLP_interv = FOLP.interv
FOLP_multiObj = FOLP.multiObj
FOLP_ordFun = FOLP.ordFun
FOLP_posib = FOLP.posib
FOLP_strat = FOLP.strat

__all__ = [
    "FCLP",
    "FFLP",
    "FOLP",
    "GFLP",
    "Comparison",
    "CrossCheck",
    "FCLP_classicObjective",
    "FCLP_fixedBeta",
    "FCLP_fuzzyObjective",
    "FCLP_fuzzyUndefinedNormObjective",
    "FCLP_fuzzyUndefinedObjective",
    "FCLP_sampledBeta",
    "FOLP_interv",
    "FOLP_multiObj",
    "FOLP_ordFun",
    "FOLP_posib",
    "FOLP_strat",
    "FuzzyArray",
    "FuzzyLPWarning",
    "InfeasibleError",
    "Migration",
    "ModelFileError",
    "NumericalError",
    "Problem",
    "RUnavailableError",
    "Result",
    "Scenario",
    "SolverError",
    "SparseFuzzyMatrix",
    "Table3",
    "TimeLimitError",
    "TrapezoidalFuzzyNumber",
    "TriangularFuzzyNumber",
    "UnboundedError",
    "alphacut",
    "ambiguity",
    "core",
    "crispLP",
    "crispify",
    "cross_check",
    "evaluate",
    "example",
    "expectedInterval",
    "expectedValue",
    "matrix",
    "migrate",
    "plot",
    "plots",
    "rank_adamo",
    "rank_average",
    "rank_campos",
    "rank_centroid",
    "rank_gonzalez",
    "rank_yager1",
    "rank_yager3",
    "read_problem",
    "solve",
    "supp",
    "table3",
    "value",
    "weightedExpectedValue",
    "width",
    "write_problem",
]

# The outer floors load on first use, which keeps the import close to NumPy's own.
_ON_FIRST_USE = {
    "CrossCheck": "_migrate.checking",
    "Migration": "_migrate.script",
    "Table3": "_examples.table3",
    "cross_check": "_migrate.checking",
    "example": "_examples",
    "migrate": "_migrate.script",
    "plot": "plots",
    "plots": "plots",
    "read_problem": "_files",
    "solve": "_dispatch",
    "table3": "_examples.table3",
    "write_problem": "_files",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = importlib.import_module(f".{_ON_FIRST_USE[name]}", __name__)
        return (
            module if name == "plots" else getattr(module, {"plot": "membership"}.get(name, name))
        )


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
