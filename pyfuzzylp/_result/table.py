"""The table of solutions."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._fuzzy.array import trusted_array
from .._scalars import describe
from .._types import Floats
from .text import format_column, layout

if TYPE_CHECKING:
    import pandas

_MAX_SHOWN = 120
_SHOWN_AT_EACH_END = 10
_GAP = "..."


class Result:
    """A read-only table with one row for each solution. The solvers make it.

    Index it as an R script would, but count rows from 0. A crisp selection is a float or a NumPy
    array, a fuzzy one a `TrapezoidalFuzzyNumber` or a `FuzzyArray`, and a mixed one an array of
    objects.

    Examples
    --------
    >>> from pyfuzzylp import FOLP
    >>> sol = FOLP.ordFun([(0, 2, 3), (1, 3, 4, 5)], [[1, 3], [1, 1]], "<=", [6, 4])
    >>> sol
       x1  x2       objective
    0   3   1  (1, 9, 10, 14)
    >>> sol[0, "objective"].a4
    14.0
    >>> sol[:, ["x1", "x2"]]
    array([[3., 1.]])
    """

    def __init__(
        self,
        before: Mapping[str, Floats],
        x: Floats,
        after: Mapping[str, Floats],
        names: tuple[str, ...] | None,
    ) -> None:
        # A fuzzy column has one more axis, of corners.
        self._before, self._x, self._after, self._names = dict(before), x, dict(after), names
        if names is not None and (clash := {*before, *after}.intersection(names)):
            raise ValueError(f"names must not contain {clash.pop()!r}, a column of this result")

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return list(self._positions)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of solutions and of columns."""
        return len(self._x), len(self._before) + self._x.shape[1] + len(self._after)

    @property
    def x(self) -> Any:
        """The plans, solutions by variables: an array, or for `FFLP` a `FuzzyArray`."""
        return self._x + 0.0 if self._x.ndim == 2 else trusted_array(self._x)

    def to_pandas(self) -> pandas.DataFrame:
        """Return the table as a data frame, with fuzzy numbers as objects.

        Returns
        -------
        pandas.DataFrame

        Examples
        --------
        >>> from pyfuzzylp import crispLP
        >>> crispLP([3], [1], "<=", 4, verbose=False).to_pandas()
            x1  objective
        0  4.0       12.0
        """
        try:
            import pandas
        except ImportError as error:
            raise ImportError("to_pandas() needs pandas: pip install pandas") from error
        return pandas.DataFrame(np.asarray(self), columns=self.columns).infer_objects()

    def __len__(self) -> int:
        return len(self._x)

    def __iter__(self) -> Iterator[Any]:
        return (self[row] for row in range(len(self)))

    def __contains__(self, name: object) -> bool:
        return name in self._positions

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self[:, :], dtype=dtype)

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, tuple):
            by_name = not isinstance(key, slice) and any(isinstance(k, str) for k in np.ravel(key))
            key = (slice(None), key) if by_name else (key, slice(None))
        if len(key) != 2:
            raise IndexError(f"a Result has rows and columns, but {len(key)} indices were given")
        rows, wanted = key
        if isinstance(rows, str):
            raise TypeError(f"the row comes before the column: write sol[0, {rows!r}]")
        positions = self._locate(wanted)
        picked = self._column(positions) if isinstance(positions, int) else self._block(positions)
        value = picked[rows]
        return float(value) if isinstance(value, np.floating) else value

    def __repr__(self) -> str:
        return layout(self._texts(shorten=True))

    def _repr_html_(self) -> str:
        from html import escape

        head, *body = (list(map(escape, row)) for row in zip(*self._texts(True), strict=True))
        lines = [f"<tr><th>{row[0]}</th><td>{'</td><td>'.join(row[1:])}</td></tr>" for row in body]
        header = f"<tr><th>{'</th><th>'.join(head)}</th></tr>"
        return f"<table><thead>{header}</thead><tbody>{''.join(lines)}</tbody></table>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._before, self._x, self._after, self._names)

    @functools.cached_property
    def _positions(self) -> dict[str, int]:
        variables = self._names or [f"x{at + 1}" for at in range(self._x.shape[1])]
        return {name: at for at, name in enumerate([*self._before, *variables, *self._after])}

    def _locate(self, wanted: Any) -> int | list[int]:
        if isinstance(wanted, str):
            if wanted not in self._positions:
                raise KeyError(f"no column {wanted!r}; the columns are {describe(self.columns)}")
            return self._positions[wanted]
        if not isinstance(wanted, slice) and np.ndim(wanted) == 1:
            wanted = [self._locate(one) if isinstance(one, str) else one for one in wanted]
        positions: int | list[int] = np.arange(self.shape[1])[wanted].tolist()
        return positions

    def _raw(self, position: int) -> Floats:
        variable = position - len(self._before)
        if 0 <= variable < self._x.shape[1]:
            return self._x[:, variable]
        others = [*self._before.values(), *self._after.values()]
        return others[position if variable < 0 else position - self._x.shape[1]]

    def _column(self, position: int) -> Any:
        raw = self._raw(position)
        return raw + 0.0 if raw.ndim == 1 else trusted_array(raw)

    def _block(self, positions: list[int]) -> Any:
        raws = [self._raw(position) for position in positions]
        kinds = {raw.ndim for raw in raws}
        if kinds == {2}:
            return trusted_array(np.stack(raws, axis=1))
        block = np.empty((len(self), len(raws)), dtype=object if 2 in kinds else float)
        for slot, position in enumerate(positions):
            block[:, slot] = self._column(position)
        return block

    def _texts(self, shorten: bool) -> list[list[str]]:
        """Return columns of text, each under its heading; the first numbers the rows."""
        rows, positions = (_shown(count, shorten) for count in self.shape)
        names = self.columns
        present = [row for row in rows if row is not None]
        texts = [["", *(_GAP if row is None else str(row) for row in rows)]]
        for position in positions:
            if position is None:
                texts.append([_GAP] * (len(rows) + 1))
                continue
            cells = iter(format_column(list(self._column(position)[present])))
            texts.append([names[position], *(_GAP if row is None else next(cells) for row in rows)])
        return texts


def _shown(count: int, shorten: bool) -> list[int | None]:
    """Return the positions to print, with None where the middle is left out."""
    if count <= _MAX_SHOWN or not shorten:
        return list(range(count))
    return [*range(_SHOWN_AT_EACH_END), None, *range(count - _SHOWN_AT_EACH_END, count)]


def without_last_variable(result: Result) -> Result:
    """Drop a variable that only served the method."""
    names = result._names and result._names[:-1]
    return Result(result._before, result._x[:, :-1], result._after, names)


def full_text(result: Result) -> str:
    """Print every row and column, turned on its side if that is the shorter way."""
    labels, *columns = result._texts(shorten=False)
    if len(columns) <= max(_SHOWN_AT_EACH_END, len(result)):
        return layout([labels, *columns])
    return layout(list(zip(*columns, strict=True)))
