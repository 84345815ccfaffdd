"""What the commands on problem files share."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from nchange._cli.printing import print_json
from nchange._errors import Infeasible, InputError
from nchange.files._problem.file import ProblemFile, read_problem

ProblemPath = Annotated[Path, typer.Argument(metavar="PROBLEM", help="A problem file, in JSON.")]


@contextlib.contextmanager
def working_on(path: Path, json: bool, **if_infeasible: object) -> Iterator[ProblemFile]:
    """Read the file, name it in any later error, and tell `--json` when there is no solution."""
    file = read_problem(path)
    try:
        yield file
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except Infeasible as error:
        if json:
            print_json({"status": "infeasible", "reason": str(error), **if_infeasible})
        raise Infeasible(f"{path}: {error}") from None
