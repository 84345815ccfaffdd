"""What decides between rosters with the same objective, each as a program on the same cells."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.counter import Window
from nchange.roster._compile import Terms, changes_alone, encode, hour_shares
from nchange.roster._instance import Instance
from nchange.roster._program import (
    Cells,
    CountLimit,
    LinearRow,
    Program,
    RowRule,
    Shares,
)
from nchange.roster._solver.conflicts.quickxplain import with_only
from nchange.roster._solver.objective import tally
from nchange.roster._solver.tiebreak.ties import Criterion

_KNOTS = 0, 1, 2, 4, 8, 16, 32, 64, 128
"""The distances from a share, in steps, at which each further step costs more, as in a square."""


def criteria_of(instance: Instance, terms: Terms, program: Program) -> list[Criterion]:
    """Fewer moved cells, fewer shifts that no cover asks for, fairer hours, fewer changes."""
    blank, shares = with_only(program, []), hour_shares(instance, terms)
    unasked = replace(blank, costs=1.0 * uncovered(program), rows=tuple(_surpluses(program)))
    step = math.gcd(*(int(shift.minutes) for shift in instance.shifts)) or 1
    changes = replace(changes_alone(instance, terms), offset=0)
    criteria: list[Criterion] = [
        lambda schedules: unasked,
        lambda schedules: _uneven_hours(blank, replace(shares, unit=step, tolerance=0), schedules),
        lambda schedules: changes,
    ]
    if instance.repeats == "rotating":
        del criteria[1]  # Everyone works every row, and so the same hours.
    if terms.start is None:
        return criteria
    moves = replace(blank, costs=moved(program, encode(instance, terms, terms.start)))
    return [lambda schedules: moves, *criteria]


def moved(program: Program, start: Array) -> Array:
    """By person, day and value: 1 for a move."""
    cells = [value.cell for value in program.values]
    shown = np.array([cells.index(cell) for cell in cells])
    moves: Array = 1.0 * (shown[start][..., None] != shown)
    return moves


def uncovered(program: Program) -> Mask:
    """By person, day and value: a shift that no cover counts, or a role that none asks for."""
    people, days, values = program.costs.shape
    bare = [program.values.index(value._replace(role=None)) for value in program.values]
    counted = defaultdict[frozenset[int], Mask](lambda: np.zeros((days, values), bool))
    for row in _cover(program):
        for cells in row.terms:
            asked = [v for v in cells.values if bare[v] == v or bare[v] not in cells.values]
            counted[cells.people][row.day - cells.lag, asked] = True
    found = np.ones((people, days, values), bool)
    found[..., [value.shift is None for value in program.values]] = False
    for group, mask in counted.items():
        found[list(group)] &= ~mask
    return found


def _cover(program: Program) -> Iterator[LinearRow]:
    return (row for row in program.rows if row.source.rule == "cover")


def _surpluses(program: Program) -> Iterator[LinearRow]:
    """A cost of 1 for each person beyond the cover, if that is free and no wider row counts it."""
    by_day = defaultdict[int, dict[tuple[Cells, ...], list[LinearRow]]](dict)
    for row in _cover(program):
        by_day[row.day].setdefault(row.terms, []).append(row)
    for needs in by_day.values():
        for terms, rows in needs.items():
            is_priced = any(row.most is not None and row.over for row in rows)
            if not is_priced and not any(
                _is_within(terms, each) for each in needs if each != terms
            ):
                asked = max(row.least or 0 for row in rows)
                yield rows[0]._replace(least=None, most=asked, under=0, over=1)


def _is_within(terms: tuple[Cells, ...], wider: tuple[Cells, ...]) -> bool:
    return all(
        any(a.lag == b.lag and a.people <= b.people and a.values <= b.values for b in wider)
        for a in terms
    )


def _uneven_hours(blank: Program, shares: Shares, schedules: Array) -> Program:
    """A program that charges for each person's distance from their share of this roster's hours."""
    if not any(shares.parts):
        return blank
    counters = zip(shares.counts, shares.people, strict=True)
    counts = np.array(
        [tally(blank, own).of(schedules[[person]])[0] for own, person in counters], int
    )
    total = sum(shares.already) + int(counts.sum())
    fair = np.array([shares.bounds(place, total) for place in range(len(counts))])
    fair = np.maximum(fair - np.array(shares.already)[:, None], 0)
    farthest = np.maximum(fair[:, 0] - counts, counts - fair[:, 1]).max(initial=0)
    spans = [knot * shares.unit for knot in _KNOTS if knot * shares.unit <= farthest]
    rules: list[tuple[RowRule, ...]] = list(blank.rules)
    for person, count, (least, most) in zip(
        shares.people, shares.counts, fair.tolist(), strict=True
    ):
        windows = tuple(Window(0, schedules.shape[1], max(least - s, 0), most + s) for s in spans)
        rules[person] = (CountLimit(count, windows, 1, shares.unit, source=shares.source),)
    return replace(blank, rules=tuple(rules))
