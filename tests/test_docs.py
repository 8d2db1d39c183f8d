"""Every example in the docstrings, the README and the manual."""

import doctest
import importlib
import pkgutil
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import pyfuzzylp
from pyfuzzylp._migrate.differences import DIFFERENCES
from r_reference.catalogue import RECORDED_SEED, catalogue
from r_reference.helpers import helper_cases

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
BLOCK = re.compile(r"^```(\w+)(?: (\S+))?\n(.*?)^```$", re.DOTALL | re.MULTILINE)
NEEDS_R = re.compile(r"cross_check\(|migrate\(|pyfuzzylp migrate")


def marks_for(text):
    return [pytest.mark.live_r] * bool(NEEDS_R.search(text))


def docstring_examples():
    for module in pkgutil.walk_packages(pyfuzzylp.__path__, "pyfuzzylp."):
        for test in doctest.DocTestFinder().find(importlib.import_module(module.name)):
            if test.examples:
                yield pytest.param(test, id=test.name, marks=marks_for(test.docstring))


def assert_passes(test):
    report = []
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(
        test, out=report.append, clear_globs=False
    )
    assert outcome.attempted
    assert not outcome.failed, "".join(report)


@pytest.mark.parametrize("example", list(docstring_examples()))
def test_docstring(example, folder):
    assert_passes(example)


def runnable_pages():
    for page in PAGES:
        blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
        examples = [text for kind, _, text in blocks if kind in ("pycon", "console", "python")]
        if examples:
            yield pytest.param(blocks, id=page.name, marks=marks_for("".join(examples)))


@pytest.mark.parametrize("blocks", list(runnable_pages()))
def test_page(blocks, run):
    """Run pycon, python and console blocks in order. A block with a file name is saved first."""
    names = {}
    for kind, file, text in blocks:
        if file:
            Path(file).write_text(text, encoding="utf-8")
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, "page", None, 0)
            assert_passes(test)
            names = test.globs
        elif kind == "console":
            for command, expected in re.findall(
                r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE
            ):
                assert_prints(shlex.split(command), expected, run)
        else:
            assert kind in ("sh", "r"), "CI runs the installing commands, and the next test the R"


def assert_prints(words, expected, run):
    if words[0] == "pyfuzzylp":
        done = run(*words[1:])
        assert done.exit_code == 0, done.output
        printed = done.output
    elif words[0] == "cat":
        printed = Path(words[1]).read_text(encoding="utf-8")
    else:
        assert words[0] == "python"
        printed = subprocess.check_output([sys.executable, *words[1:]], text=True)
    assert not expected or doctest.OutputChecker().check_output(expected, printed, FLAGS), printed


@pytest.mark.live_r
def test_the_r_of_the_migration_guide_runs(folder):
    page = (ROOT / "docs" / "migrating.md").read_text(encoding="utf-8")
    Path("guide.R").write_text(
        "".join(text for kind, _, text in BLOCK.findall(page) if kind == "r")
    )
    found = pyfuzzylp.migrate("guide.R")
    assert (found.exit_code, {check.verdict for check in found.checks}) == (0, {"same"})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        text = (page.parent / (target or page.name)).read_text(encoding="utf-8")
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
        ]


def test_stated_counts_are_current():
    def page(name):
        return (ROOT / name).read_text(encoding="utf-8")

    assert all(
        f"{len(catalogue()):,} calls" in page(name) for name in ("README.md", "docs/validation.md")
    )
    assert f"{len(helper_cases(RECORDED_SEED))} values" in page("docs/validation.md")
    assert re.findall(r"^\| (\d+) \|", page("docs/migrating.md"), re.MULTILINE) == list(
        map(str, DIFFERENCES)
    )
