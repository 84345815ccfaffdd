"""`nchange solve`: the best solution, all of them, their number, a sample or the frontier."""

import sys
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain, islice
from json import dumps
from typing import Annotated

import typer

from nchange._cli.options import Json
from nchange._cli.printing import print_json, print_notice
from nchange._cli.problems import ProblemPath, working_on
from nchange._errors import InputError
from nchange._problem.problem import Problem
from nchange._problem.solution import Solution
from nchange.files._problem.file import ProblemFile


def command(
    path: ProblemPath,
    every: Annotated[
        bool, typer.Option("--all", help="List every solution, each as soon as it is found.")
    ] = False,
    limit: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="With --all, stop after N solutions.")
    ] = None,
    count: Annotated[
        bool, typer.Option("--count", help="Print the exact number of solutions.")
    ] = False,
    sample: Annotated[bool, typer.Option("--sample", help="Draw one solution, uniformly.")] = False,
    seed: Annotated[
        int | None, typer.Option(metavar="S", help="With --sample, draw the same one each time.")
    ] = None,
    frontier: Annotated[
        bool, typer.Option("--frontier", help="List the cheapest solution for each count.")
    ] = False,
    json: Json = False,
) -> None:
    """Solve a problem file: the cheapest solution, or with no costs the one with the lowest count.

    A bar between two values marks a change.
    """
    if every + count + sample + frontier > 1:
        raise InputError("choose one of --all, --count, --sample and --frontier")
    if limit is not None and not every:
        raise InputError("--limit needs --all")
    if seed is not None and not sample:
        raise InputError("--seed needs --sample")
    if count:
        with working_on(path, json, count=0) as file:
            _print_number(file.problem, json)
    elif every or frontier:
        with working_on(path, json, solutions=[], complete=True) as file:
            found = map(file.priced, file.problem.solutions()) if every else iter(file.frontier())
            _print_many(file, found, limit, json)
    else:
        with working_on(path, json) as file:
            solution = file.priced(file.problem.sample(seed)) if sample else file.best()
        if json:
            status = "feasible" if sample else "optimal"
            print_json({"status": status, **_fields(file.problem, solution)})
        else:
            _print_lines(file, [solution])


def _print_number(problem: Problem, json: bool) -> None:
    # Python will not turn an int of more than 4,300 digits into text, but Decimal will, exactly.
    number = Decimal(problem.count_solutions())
    if not json:
        print(number)
    if not number:
        raise problem._infeasible()
    if json:
        print(f'{{"status": "feasible", "count": {number}}}')


def _print_many(
    file: ProblemFile, found: Iterator[Solution], limit: int | None, json: bool
) -> None:
    if (first := next(found, None)) is None:
        raise file.problem._infeasible()
    shown = islice(chain([first], found), limit and min(limit, sys.maxsize))
    if json:
        opening = '{"status": "feasible", "solutions": [\n'
        for solution in shown:
            print(opening + dumps(_fields(file.problem, solution)), end="", flush=True)
            opening = ",\n"
        print(f'\n], "complete": {dumps(next(found, None) is None)}}}')
    else:
        _print_lines(file, shown)
        if next(found, None) is not None:
            print_notice(f"stopped at the limit of {limit}; there are more solutions")


def _print_lines(file: ProblemFile, solutions: Iterable[Solution]) -> None:
    from nchange._cli.sequences import solution_lines

    for line in solution_lines(file.problem, solutions, file.has_costs):
        print(line, flush=True)


def _fields(problem: Problem, solution: Solution) -> dict[str, object]:
    return {
        **solution._asdict(),
        "changes": problem.rule._changes(solution.values, problem.history),
    }
