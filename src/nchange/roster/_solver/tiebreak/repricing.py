"""Lexicographic objectives as one weighted sum (Sherali, 1982), for the portfolio to search."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange.roster._program import CountLimit, Program, RowRule
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.evaluator import precedes, value_of
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.portfolio import run
from nchange.roster._solver.prover import prove
from nchange.roster._solver.tiebreak.fix_and_optimise import Replanned

_MOST_HALVINGS = 14  # A price of less than 2⁻¹⁴ steps of the objective is lost in the tolerances.


def reprice(
    programs: Sequence[Program],
    schedules: Array,
    model: SearchModel,
    threads: int,
    seed: int,
    clock: Clock,
) -> Replanned:
    """Lower the last program's objective, and raise no earlier one. The first is the model's.

    Each criterion's price is so low that all it could gain is worth less than one unit of the
    criterion before, as far as the tolerances allow.
    """
    levels = [value_of(program, schedules) for program in programs]
    priced = weighted_sum(programs, levels, model.step)
    incumbent = Incumbent(priced, clock.deadline, model.params)
    prover = prove if priced.shares else None  # Without shares, the search's own bound is better.

    def tick() -> None:
        if not clock.left():
            incumbent.over.set()

    with suppress(InputError):  # With the criteria, the schedules may be too large to price.
        run(incumbent, schedules, threads, seed, tick, prover)
    is_proved, found = incumbent.proved, incumbent.schedules
    if found is not None and precedes([value_of(each, found) for each in programs], levels):
        return Replanned(found, is_proved)
    return Replanned(schedules, False)


def weighted_sum(programs: Sequence[Program], levels: Sequence[float], step: float) -> Program:
    """The first program, with ever lower prices for the others, whose values are `levels`."""
    halvings = [int(level).bit_length() for level in levels[1:]]
    while sum(halvings) > _MOST_HALVINGS:
        halvings[halvings.index(max(halvings))] -= 1
    priced, price = programs[0], step
    for criterion, times in zip(programs[1:], halvings, strict=True):
        price /= 1 << times
        priced = _with_price(priced, criterion, price, is_hard=not times)
    return priced


def _with_price(
    program: Program, criterion: Program, price: float, is_hard: bool = False
) -> Program:
    """Add a criterion at a price. `is_hard` forbids its personal misses, which prices faster."""

    def priced(rule: RowRule) -> RowRule:
        assert isinstance(rule, CountLimit)
        return replace(rule, weight=None if is_hard else price)

    pairs = zip(program.rules, criterion.rules, strict=True)
    return replace(
        program,
        costs=program.costs + price * criterion.costs,
        rules=tuple((*own, *map(priced, added)) for own, added in pairs),
        rows=(*program.rows, *(row._replace(over=price) for row in criterion.rows)),
    )
