"""The time of the import, and the memory after many solves."""

import compileall
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pyfuzzylp
from pyfuzzylp import FCLP, crispLP

from .scale import in_new_process, peak_megabytes
from .timing import seconds, table

IMPORTS = ("import pyfuzzylp", "from pyfuzzylp import FCLP, FOLP, GFLP")


def import_time(statement, folder):
    code = f"import time; t = time.perf_counter(); {statement}; print(time.perf_counter() - t)"
    return float(subprocess.check_output([sys.executable, "-B", "-c", code], cwd=folder))


def import_ratios(compiled):
    """Time a copy of the package, so that it has bytecode or not whatever the checkout holds."""
    with tempfile.TemporaryDirectory() as folder:
        source, skipped = Path(pyfuzzylp.__file__).parent, shutil.ignore_patterns("__pycache__")
        shutil.copytree(source, Path(folder, "pyfuzzylp"), ignore=skipped)
        if compiled:
            compileall.compile_dir(folder, quiet=1)
        times = [
            [import_time(one, folder) for one in ("import numpy", *IMPORTS)] for _ in range(20)
        ]
    numpy, *ours = map(min, zip(*times, strict=True))
    return [seconds(numpy), *(f"{one / numpy:.2f}" for one in ours)]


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
    table(
        ["bytecode", "`import numpy`", *(f"`{one}`" for one in IMPORTS)],
        [["cached", *import_ratios(True)], ["none", *import_ratios(False)]],
    )
    table(
        ["engine", "peak memory after 5,000 solves", "after 100,000 more"],
        (
            [solver, *(f"{peak:.1f} MB" for peak in in_new_process(growth, solver))]
            for solver in ("glpk", "highs")
        ),
    )
