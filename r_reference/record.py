"""Record R's answers again: ``python -m r_reference.record``. Needs R, FuzzyLP and rpy2."""

import functools
import json
import sys

from tqdm import tqdm

from pyfuzzylp import RUnavailableError
from pyfuzzylp._files.atomic import write_whole
from pyfuzzylp._migrate.checking import judge
from pyfuzzylp._migrate.r_session import ask_r, r_versions

from .catalogue import RECORDED_SEED, catalogue
from .helpers import helper_cases
from .recording import PATH, line_of


def record():
    versions = r_versions()
    lines = {}

    def ask(name, code):
        answer = ask_r(code)
        lines.setdefault(code, line_of(name, code, answer))
        return answer

    for name, call in tqdm(catalogue().items(), disable=None):
        # Judging asks R the further questions that a documented difference needs.
        judge(call, ask(name, call.r_code()), functools.partial(ask, name))
    for name, (code, _) in helper_cases(RECORDED_SEED).items():
        ask(name, code)
    write_whole(PATH, "\n".join([json.dumps(versions), *lines.values(), ""]).encode())
    print(f"Recorded {len(lines)} answers of {versions}")


if __name__ == "__main__":
    try:
        record()
    except RUnavailableError as error:
        sys.exit(str(error))
