"""``pyfuzzylp migrate``."""

from __future__ import annotations

import sys
from pathlib import Path

import click

from .._migrate.script import migrate as check_script
from .failures import reported, tell
from .options import PATH


@click.command()
@click.argument("script", type=PATH)
@click.option(
    "-o", "--output", type=PATH, help="Write the calls and their data as a Python script."
)
@click.option("--echo", is_flag=True, help="Show the script's own output on standard error.")
@reported()
def migrate(script: Path, output: Path | None, echo: bool) -> None:
    """Run an R SCRIPT, and check each of its FuzzyLP calls against Python.

    The script is executed, with your rights: run only scripts that you trust. This needs R, its
    package FuzzyLP, and rpy2.

    Exit status: 0 no mismatch, 1 a mismatch, 2 the script could not run to its end.
    """
    migration = check_script(script, output, echo=echo)
    click.echo(migration)
    if output is not None and migration.python_source is not None:
        tell(f"Wrote {output}. It holds the calls and their data, not R's control flow.")
    sys.exit(migration.exit_code)
