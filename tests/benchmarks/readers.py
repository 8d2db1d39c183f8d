"""Reading a model of a usual size, and one with ten times the cells."""

import tempfile
import time
from pathlib import Path

from pyfuzzylp import Problem, read_problem, write_problem

from .models import dense_fuzzy
from .scale import in_new_process, peak_megabytes
from .timing import seconds, table


def read(warm_up, path):
    read_problem(warm_up)
    before, memory = time.perf_counter(), peak_megabytes()
    read_problem(path)
    return time.perf_counter() - before, peak_megabytes() - memory


def rows(folder):
    for suffix in ("csv", "xlsx", "json"):
        paths = []
        for height, width in ((2, 2), (100, 200), (320, 625)):
            c, A, b, t = dense_fuzzy(height, width)
            paths.append(Path(folder, f"{height}.{suffix}"))
            write_problem(Problem(c, A, "<=", b, t), paths[-1])
        usual, large = (in_new_process(read, paths[0], path) for path in paths[1:])
        sizes = [f"{seconds(elapsed)}, {memory:.0f} MB" for elapsed, memory in (usual, large)]
        yield [suffix, *sizes, f"{large[0] / usual[0]:.1f}x, {large[1] / usual[1]:.1f}x"]


def run():
    with tempfile.TemporaryDirectory() as folder:
        table(["format", "20,000 fuzzy cells", "200,000", "growth"], rows(folder))
