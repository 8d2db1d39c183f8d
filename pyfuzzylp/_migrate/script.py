"""Checking a user's R script against the port."""

from __future__ import annotations

import os
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from .._files.atomic import write_whole
from .._result.text import printable
from .capture import capture
from .checking import CrossCheck, judge
from .python_source import python_source
from .r_session import ask_r


@dataclass(frozen=True)
class Migration:
    """What `migrate` found. Print it for the report.

    Attributes
    ----------
    checks : tuple of CrossCheck
        One for each FuzzyLP call, in the order R ran them.
    places : tuple of str
        The file and line of each call.
    failure : str or None
        R's message, if the script stopped early.
    python_source : str or None
        The calls as a Python script; None if there were none.
    """

    checks: tuple[CrossCheck, ...]
    places: tuple[str, ...]
    failure: str | None
    python_source: str | None

    @property
    def exit_code(self) -> int:
        """1 on a mismatch, else 2 if the script did not run to its end, else 0."""
        return 1 if not all(self.checks) else 0 if self.failure is None else 2

    def __str__(self) -> str:
        lines = [
            printable(f"{at}. {place} {check}")
            for at, (place, check) in enumerate(zip(self.places, self.checks, strict=True), 1)
        ]
        if self.checks:
            counts = Counter(check.verdict for check in self.checks)
            tally = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
            lines.append(f"Calls checked: {len(self.checks)} ({tally}).")
        else:
            lines.append("The script made no FuzzyLP call, so there is nothing to compare.")
        if self.failure is not None:
            lines.append(f"The script stopped early. R says: {printable(self.failure)}")
        return "\n".join(lines)


def migrate(
    script: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    echo: bool = False,
) -> Migration:
    """Run an R script, and repeat each FuzzyLP call that it makes in Python.

    The script is executed, with your rights. Run only scripts that you trust.

    Parameters
    ----------
    script : path
    output : path, optional
        Where to write the calls and their data as a Python script.
    echo : bool
        Show the script's own output on standard error.

    Returns
    -------
    Migration

    Raises
    ------
    RUnavailableError
        If R, rpy2 or FuzzyLP is missing.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("model.R").write_text('FuzzyLP::crispLP(c(3, 1), c(1, 1), "<=", 4)')
    >>> print(migrate("model.R"))
    1. model.R:1 crispLP: same
    Calls checked: 1 (1 same).
    """
    script = Path(script)
    if output is not None and Path(output).resolve() == script.resolve():
        raise ValueError(f"output is the script itself, {script}; name another file")
    calls, failure = capture(script, echo)
    checks = tuple(judge(made.call, made.in_r, ask_r) for made in calls)
    source = python_source(calls, checks) if calls else None
    if output is not None and source is not None:
        write_whole(output, source.encode())
    return Migration(checks, tuple(made.place for made in calls), failure, source)
