"""The time of the import, and the memory after many solves."""

import subprocess
import sys

from pyfuzzylp import FCLP, crispLP

from .scale import in_new_process, peak_megabytes
from .timing import seconds, table


def import_time(module):
    code = f"import time; t = time.perf_counter(); import {module}; print(time.perf_counter() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


def growth(solver):
    """Return the peak memory after 5,000 solves and after 100,000 more, with every verdict."""
    model = [3, 1], [[1, 2], [2, 1]]
    peaks = []
    for rounds in (1_000, 20_000):
        for _ in range(rounds):
            FCLP.sampledBeta(*model, "<=", [4, 5], 1, step=0.5, verbose=False, solver=solver)
            crispLP(*model, "<=", [-1, 5], verbose=False, solver=solver)
            crispLP(*model, ">=", [4, 5], verbose=False, solver=solver)
        peaks.append(peak_megabytes())
    return peaks


def run():
    times = [[import_time(module) for module in ("numpy", "pyfuzzylp")] for _ in range(20)]
    numpy, ours = map(min, zip(*times, strict=True))
    header = ["`import numpy`", "`import pyfuzzylp`", "ratio (target)"]
    table(header, [[seconds(numpy), seconds(ours), f"{ours / numpy:.2f} (1.5)"]])
    table(
        ["engine", "peak memory after 5,000 solves", "after 100,000 more"],
        (
            [solver, *(f"{peak:.1f} MB" for peak in in_new_process(growth, solver))]
            for solver in ("glpk", "highs")
        ),
    )
