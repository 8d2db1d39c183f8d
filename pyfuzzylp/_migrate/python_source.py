"""Writing a script's calls as Python."""

from __future__ import annotations

import builtins
import json
import keyword
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from .._fuzzy.number import TrapezoidalFuzzyNumber, shortest_corners
from .._result.text import printable
from .calls import RankTable
from .checking import CrossCheck
from .from_r import ScriptCall

_WIDTH = 88
_DATA = ("objective", "A", "dir", "b", "t")
_IMPORTABLE = ("FCLP", "FOLP", "GFLP", "TrapezoidalFuzzyNumber", "TriangularFuzzyNumber", "crispLP")
_TAKEN = {*keyword.kwlist, *_IMPORTABLE, "dict", "error", "float", "print", "zip"}
_TAKEN |= {name for name in dir(builtins) if not name.islower()}
_HEADER = '''"""The FuzzyLP calls of an R script, in Python.

This holds the calls and their data in the order in which R ran them. It does not hold
R's control flow: loops are unrolled, and computed values appear as numbers.
"""'''


def python_source(calls: Sequence[ScriptCall], checks: Sequence[CrossCheck]) -> str:
    """Return a script that makes each call and prints its result."""
    writer = _Writer()
    blocks = [writer.block(*pair) for pair in zip(calls, checks, strict=True)]
    imports = f"from pyfuzzylp import {', '.join(sorted(writer.imports))}"
    return "\n\n".join([_HEADER, imports, *blocks]) + "\n"


class _Writer:
    """Remembers the data written so far, so that each value is written once."""

    def __init__(self) -> None:
        self.imports: set[str] = set()
        self._names: dict[tuple[str, str], str] = {}
        self._taken = set(_TAKEN)
        self._lines: list[str] = []

    def block(self, made: ScriptCall, check: CrossCheck) -> str:
        function, arguments = made.call
        self.imports.add(function.partition(".")[0])
        self._lines = [f"# {printable(made.place)}"] if made.place else []
        if check.verdict != "same":
            self._lines.append(f"# {printable(str(check))}")
        data = [name for name in _DATA if isinstance(arguments.get(name), list)]
        written = {
            name: self._variable(name, made.variables.get(name) or name, arguments[name])
            for name in data
        }
        in_order = data == list(_DATA[: len(data)])
        parts = [text if in_order else f"{name}={text}" for name, text in written.items()]
        for name, value in arguments.items():
            if isinstance(value, RankTable):
                parts.append(self._custom_ranking(value, arguments, written))
            elif name not in written:
                parts.append(f"{_identifier(name)}={self._literal(value)}")
        if check.python.error is None:
            self._lines += [_wrapped(f"result = {function}(", parts, ")"), "print(result)"]
        else:
            self._lines += [
                "try:",
                _wrapped(f"print({function}(", parts, "))", "    "),
                "except (ValueError, TypeError, RuntimeError) as error:",
                '    print("Error:", error)',
            ]
        return "\n".join(self._lines)

    def _custom_ranking(
        self, table: RankTable, arguments: dict[str, Any], written: dict[str, str]
    ) -> str:
        if "objective" not in written:
            return "FUN=None"
        self._lines.append("# FUN was an R function. These are the costs as it ranked them in R.")
        ranks = self._variable("FUN", "ranked_costs", list(map(table, arguments["objective"])))
        return f"FUN=dict(zip({written['objective']}, {ranks})).get"

    def _variable(self, argument: str, wish: str, values: list[Any]) -> str:
        items = list(map(self._literal, values))
        key = argument, ", ".join(items)
        if key not in self._names:
            stem = _identifier(wish) if _identifier(wish).isascii() else argument
            name, copy = stem, 1
            while name in self._taken or name == "result":
                copy += 1
                name = f"{stem}_{copy}"
            self._taken.add(name)
            self._names[key] = name
            by_row = len(values) > 1 and isinstance(values[0], list)
            self._lines.append(_wrapped(f"{name} = [", items, "]", one_a_line=by_row))
        return self._names[key]

    def _literal(self, value: Any) -> str:
        if isinstance(value, TrapezoidalFuzzyNumber):
            corners = shortest_corners(value.corners)
            kind = "TriangularFuzzyNumber" if len(corners) == 3 else "TrapezoidalFuzzyNumber"
            self.imports.add(kind)
            return f"{kind}({', '.join(map(self._literal, corners))})"
        if isinstance(value, Mapping):
            pairs = (f"{self._literal(key)}: {self._literal(one)}" for key, one in value.items())
            return f"{{{', '.join(pairs)}}}"
        if isinstance(value, list):
            return f"[{', '.join(map(self._literal, value))}]"
        if isinstance(value, float):
            return (
                repr(value + 0.0).removesuffix(".0")
                if math.isfinite(value)
                else f'float("{value}")'
            )
        return json.dumps(value) if isinstance(value, str) else repr(value)


def _identifier(name: str) -> str:
    word = re.sub(r"\W", "_", name).strip("_") or "data"
    word = word if word.isidentifier() else f"data_{word}"
    return f"{word}_" if keyword.iskeyword(word) else word


def _wrapped(
    opening: str, items: list[str], closing: str, indent: str = "", *, one_a_line: bool = False
) -> str:
    """Put the items on one line if they fit, and else fill indented lines with them."""
    line = f"{indent}{opening}{', '.join(items)}{closing}"
    if len(line) <= _WIDTH and not one_a_line:
        return line
    lines: list[str] = []
    for item in items:
        if lines and not one_a_line and len(lines[-1]) + len(item) + 2 <= _WIDTH:
            lines[-1] += f" {item},"
        else:
            lines.append(f"{indent}    {item},")
    return "\n".join([indent + opening, *lines, indent + closing])
