"""The package's exceptions and its warning."""

from __future__ import annotations

import sys
import warnings
from types import FrameType


class SolverError(RuntimeError):
    """A valid model gave no answer. The base of the four errors below it."""


class InfeasibleError(SolverError):
    """No plan satisfies the model. Raised with ``strict=True``.

    Attributes
    ----------
    rows : tuple of int
        Positions, from 0, of rows of ``A`` that cannot hold together with the bounds and the
        goal. Empty when no row can be singled out, as when only integrality is at fault.
    """

    def __init__(self, message: str, rows: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.rows = rows


class UnboundedError(SolverError):
    """The objective improves without limit. Raised with ``strict=True``."""


class NumericalError(SolverError):
    """The engine gave no answer that passed verification."""


class TimeLimitError(SolverError, TimeoutError):
    """The call ran past its ``time_limit``."""


class ModelFileError(ValueError):
    """A model file cannot be read or written. The message names the place and the cure."""


class RUnavailableError(RuntimeError):
    """R, rpy2 or FuzzyLP is missing. The message says what to install."""


class FuzzyLPWarning(UserWarning):
    """The call ran, but part of its input or answer deserves a second look."""


def warn(message: str) -> None:
    """Issue a `FuzzyLPWarning` that points at the user's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("pyfuzzylp."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FuzzyLPWarning, stacklevel=level)
