"""Solutions as rows of cells, with a bar and a switch of colour at each change."""

from collections.abc import Iterator
from itertools import chain, islice

from nchange._draw.canvas import Canvas
from nchange._draw.markup import cell, styled, table, value_text, width_of
from nchange._errors import InputError
from nchange._problem.notebook import INK, RUN_COLOURS
from nchange._problem.problem import Problem
from nchange._problem.solution import Solution
from nchange._rules.base import PairRule

_MOST_SOLUTIONS = 100
_ROWS_IN_A_BLOCK = 20
_CELLS_ACROSS = 48


def draw_solutions(problem: Problem, limit: int | None, notes: list[str]) -> str:
    positions = len(problem.domains)
    found, title = _first_solutions(problem, limit)
    width = round(width_of((value_text(value) for each in found for value in each.values), 28))
    blocks = min(-(-len(found) // _ROWS_IN_A_BLOCK), max(1, _CELLS_ACROSS // (positions + 4)))
    height = -(-len(found) // blocks)
    heading = [cell(), *(c for i in range(positions) for c in (cell(), cell(styled(str(i)))))]
    heading.append(cell(styled("count"), width=52))
    rows = [list(_row(problem, each, number, width)) for number, each in enumerate(found, 1)]
    rows_across = [[*chain(*rows[first::height])] for first in range(height)]
    marked = "counted pair" if isinstance(problem.rule, PairRule) else "position that is counted"
    canvas = Canvas(title, [*notes, f"A bar and a switch of colour mark each {marked}."])
    canvas.note(table(_spaced([heading * blocks, *rows_across])), 0)
    return canvas.source


def _first_solutions(problem: Problem, limit: int | None) -> tuple[list[Solution], str]:
    wanted = min(limit or _MOST_SOLUTIONS, _MOST_SOLUTIONS)
    found = list(islice(problem.solutions(), wanted + 1))
    if not found:
        raise problem._infeasible()
    if len(found) <= wanted:
        return found, f"All {len(found)} solutions" if len(found) > 1 else "The only solution"
    if limit != wanted:
        raise InputError(
            f"too large to read: there are more than {_MOST_SOLUTIONS} solutions; "
            "draw the first few with --limit"
        )
    return found[:wanted], f"The first {wanted} solutions" if wanted > 1 else "The first solution"


def _row(problem: Problem, solution: Solution, number: int, width: int) -> Iterator[str]:
    changes, run = problem.rule._changes(solution.values, problem.history), 0
    yield cell(styled(f"{number} "), align="right", width=44)
    for position, value in enumerate(solution.values):
        run += position in changes
        colour = RUN_COLOURS[run % 2]
        yield cell(width=3, bgcolor=INK if position in changes else colour)
        yield cell(value_text(value), width=width, height=26, bgcolor=colour)
    yield cell(str(solution.nchange))


def _spaced(rows: list[list[str]]) -> Iterator[list[str]]:
    for row in rows:
        yield row
        yield [cell(height=5)]
