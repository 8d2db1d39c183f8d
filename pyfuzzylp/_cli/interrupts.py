"""Ctrl-C during an integer search, where the engines do not return to Python."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .._problem.problem import Problem


@contextmanager
def interruptible(problem: Problem) -> Iterator[None]:
    """Let Ctrl-C end the process at once if the problem has integers. Write no file inside."""
    previous = signal.getsignal(signal.SIGINT)
    ours = threading.current_thread() is threading.main_thread()
    if not (problem.types and ours and previous is signal.default_int_handler):
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
