"""The embedded R."""

from __future__ import annotations

import functools
import math
import threading
from importlib import resources
from typing import Any

from .._errors import RUnavailableError
from .._fuzzy.number import TrapezoidalFuzzyNumber
from .answers import Answer, as_cell

# R has one thread.
_LOCK = threading.RLock()


def ask_r(code: str) -> Answer:
    """Evaluate R code that returns a FuzzyLP table."""
    return read_answer(call_bridge("evaluate", code))


def r_versions() -> dict[str, str]:
    """Return the versions of R, FuzzyLP, FuzzyNumbers and GLPK."""
    return {name: found[0] for name, found in call_bridge("versions").items()}


def call_bridge(function: str, *arguments: str | list[str]) -> Any:
    """Call one of the package's R functions with text, and return lists and dicts."""
    with _LOCK:
        rinterface, bridge = _start()
        texts = ([one] if isinstance(one, str) else one for one in arguments)
        return _to_python(rinterface, bridge[function](*map(rinterface.StrSexpVector, texts)))


def read_answer(described: dict[str, Any]) -> Answer:
    """Convert R's description of a result."""
    if "error" in described:
        return Answer(error=described["error"][0])
    table = described["table"]
    if table["kind"] == ["null"]:
        return Answer()
    rows = as_rows([as_cell(cell) for cell in read_values(table)], table["dim"])
    return Answer(tuple(described["columns"] or [""] * len(rows[0])), tuple(map(tuple, rows)))


def read_values(described: dict[str, Any]) -> list[Any]:
    """Convert R's description of a vector or matrix into a flat list, in R's order."""
    values = described.get("values", [])
    kind = described["kind"][0]
    if kind == "flags":
        return [value if math.isnan(value) else bool(value) for value in values]
    if kind == "entries":
        return [
            read_entry(values[4 * at : 4 * at + 4], fuzzy)
            for at, fuzzy in enumerate(described["fuzzy"])
        ]
    return [f"an R object of class {values[0]}"] if kind == "other" else list(values)


def read_entry(corners: list[float], fuzzy: object) -> Any:
    """Return a fuzzy or a plain number."""
    return TrapezoidalFuzzyNumber(*corners) if fuzzy else corners[0]


def as_rows(flat: list[Any], dim: list[float]) -> list[list[Any]]:
    """Regroup R's column-major values into rows."""
    height = int(dim[0]) if dim else 1
    return [flat[row::height] for row in range(height)]


@functools.cache
def _start() -> tuple[Any, Any]:
    try:
        from rpy2 import rinterface

        rinterface.initr(interactive=False)
    except ModuleNotFoundError as error:
        raise RUnavailableError(
            'rpy2 is not installed. Install R, then the r extra: pip install ".[r]" in the '
            'pyfuzzylp folder, or pip install "rpy2>=3.5.17,<3.6"'
        ) from error
    except Exception as error:
        # A missing R, or one too old for this rpy2, fails with errors of many types.
        raise RUnavailableError(
            f"rpy2 cannot start R ({error}). Install R, put it on the PATH or set R_HOME, and "
            'on R 4.2 use pip install "rpy2>=3.5.17,<3.6"'
        ) from error
    base = rinterface.baseenv
    bridge = base["new.env"](parent=base)
    for name in ("bridge.R", "watch.R"):
        text = resources.files(__package__).joinpath(name).read_text(encoding="utf-8")
        base["eval"](base["str2expression"](text), bridge)
    if not bridge["has_fuzzylp"]()[0]:
        raise RUnavailableError(
            'R has no FuzzyLP package. Install it from CRAN: in R, install.packages("FuzzyLP")'
        )
    return rinterface, bridge


def _to_python(rinterface: Any, value: Any) -> Any:
    if value is rinterface.NULL:
        return []
    if isinstance(value, rinterface.StrSexpVector):
        return [text if isinstance(text, str) else "NA" for text in value]
    if isinstance(value, rinterface.FloatSexpVector):
        # Not memoryview(): in rpy2 3.5 it drops a reference to None, and in time kills Python.
        return list(map(float, value))
    if not isinstance(value, rinterface.ListSexpVector):
        return list(value)
    items = [_to_python(rinterface, item) for item in value]
    return items if value.names is rinterface.NULL else dict(zip(value.names, items, strict=True))
