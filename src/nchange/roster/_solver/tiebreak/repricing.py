"""The search itself as a tie-break, on a program that has small prices for the criteria."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange.roster._program import CountLimit, Program, RowRule
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.portfolio import run
from nchange.roster._solver.prover import prove
from nchange.roster._solver.tiebreak.parts import Replanned
from nchange.roster._solver.tiebreak.score import Score, precedes

_MOST_HALVINGS = 14  # From a step of the objective to the least price that tolerances let through.


def reprice(
    programs: Sequence[Program],
    schedules: Array,
    step: float,
    threads: int,
    seed: int,
    clock: Clock,
) -> Replanned:
    """Lower the last objective, and raise none. Those of the first are multiples of `step`.

    If it can be, all that a criterion could gain is worth less than one of the criterion before.
    """
    levels = [Score(program, schedules).value() for program in programs]
    halvings = [int(level).bit_length() for level in levels[1:]]
    while sum(halvings) > _MOST_HALVINGS:
        halvings[halvings.index(max(halvings))] -= 1
    priced, price = programs[0], step
    for criterion, times in zip(programs[1:], halvings, strict=True):
        price /= 1 << times
        priced = _with_price(priced, criterion, price, is_hard=not times)
    incumbent = Incumbent(priced, clock.deadline)
    prover = prove if priced.shares else None  # Without shares, the search's own bound is better.

    def tick() -> None:
        if not clock.left():
            incumbent.over.set()

    with suppress(InputError):  # With the criteria, the rows may be too large to price.
        run(incumbent, schedules, threads, seed, tick, prover)
    is_proved, found = incumbent.proved, incumbent.schedules
    if found is not None and precedes([Score(each, found).value() for each in programs], levels):
        return Replanned(found, is_proved)
    return Replanned(schedules, False)


def _with_price(
    program: Program, criterion: Program, price: float, is_hard: bool = False
) -> Program:
    """`is_hard` forbids a miss in a person's own row, which prices faster than a weight does."""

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
