"""From exceptions and warnings to messages and exit codes."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import click

from .._errors import (
    FuzzyLPWarning,
    InfeasibleError,
    RUnavailableError,
    SolverError,
    UnboundedError,
)
from .._problem.problem import Problem
from .._result.text import printable

NO_OPTIMUM, BAD_INPUT, GAVE_UP, INTERRUPTED = 1, 2, 3, 130
_MAX_LISTED = 40


@contextmanager
def reported() -> Iterator[None]:
    """End with a message and no traceback. Also serves as a decorator."""
    with warnings.catch_warnings():
        warnings.simplefilter("default", FuzzyLPWarning)
        warnings.showwarning = lambda message, *_, **__: tell(f"Warning: {message}")
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            if isinstance(error, SolverError):
                _stop(f"Error: {error}", GAVE_UP)
            _stop(f"Error: {error.filename}: {error.strerror}; check the path", BAD_INPUT)
        except SolverError as error:
            _stop(f"Error: {error}", GAVE_UP)
        except (ValueError, TypeError, RUnavailableError) as error:
            _stop(f"Error: {error}", BAD_INPUT)
        except KeyboardInterrupt:
            _stop("Interrupted.", INTERRUPTED)


@contextmanager
def explained(problem: Problem, source: object) -> Iterator[None]:
    """Say why a problem has no optimum, in the names of its rows, and which file is at fault."""
    try:
        yield
    except InfeasibleError as error:
        names = [repr(problem.row_names[row]) for row in error.rows]
        more = f" and {len(names) - _MAX_LISTED} more" if len(names) > _MAX_LISTED else ""
        listed = f" These rows conflict: {', '.join(names[:_MAX_LISTED])}{more}." if names else ""
        if len(names) == 1:
            listed = f" The row {names[0]} conflicts with the variables' bounds or the goal."
        if not names and problem.types:
            listed = " No plan in whole numbers satisfies the rows."
        _stop(f"No solution: {error}.{listed}", NO_OPTIMUM)
    except UnboundedError as error:
        _stop(f"No solution: {error}. A row or a bound may be missing.", NO_OPTIMUM)
    except (ValueError, TypeError) as error:
        _stop(f"Error: {source}: {error}", BAD_INPUT)


def tell(message: str) -> None:
    """Write a line to standard error."""
    click.echo(printable(message), err=True)


def _stop(message: str, code: int) -> NoReturn:
    tell(message)
    sys.exit(code)
