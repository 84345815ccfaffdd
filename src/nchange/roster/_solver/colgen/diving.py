"""From the LP to a roster: fix the schedule with the greatest share, price again, and repeat."""

import math
from collections.abc import Iterator

import numpy as np

from nchange.roster._solver.colgen.column_generation import generate
from nchange.roster._solver.colgen.master import RestrictedMaster, Unsolved
from nchange.roster._solver.incumbent import Incumbent

WHOLE = 1 - 1e-6

_SLACK = 0.05  # A rise of the LP by this part of the smallest weight is not worth pricing away.
_SHAPES = 7, 14, 28  # The least number of days in a part.
_FIRST_SIZE = 200.0  # The cells in a part, which then grows and shrinks by these factors.
_GROWTH, _SHRINKAGE = 1.05, 0.9


def dive(master: RestrictedMaster, ceiling: float) -> Iterator[None]:
    """Offer the roster that the dive ends in, unless the LP rises past `ceiling` on the way."""
    model = master.incumbent.model
    while master.value <= ceiling:
        heaviest = master.heaviest()
        shares = np.where(master.weights[heaviest] < WHOLE, master.weights[heaviest], 0)
        if not shares.any():
            master.incumbent.offer(master.schedules[heaviest], master.people)
            return
        place = shares.argmax()
        kept = master.schedules[heaviest[place], :, None] == np.arange(master.costs.shape[2])
        master.costs[place, ~kept] = np.inf
        master.restrict(for_good=True)
        for bound in generate(master, enough=master.value + _SLACK * model.smallest_weight):
            if bound > ceiling:
                return
            yield None
        yield None


def large_neighbourhood_search(incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    """For ever, free some people on some days of the best roster, and dive on that part.

    A part grows while its LP shows nothing to gain, and shrinks while its dives miss the gain.
    """
    model = incumbent.model
    staff, days = model.people, len(model.days)
    cells = dict.fromkeys(_SHAPES, _FIRST_SIZE)
    while True:
        for shortest, size in cells.items():
            length = min(days, max(shortest, int(size / staff)))
            first = np.clip(rng.integers(-length // 2, days - length // 2 + 1), 0, days - length)
            people = rng.permutation(staff)[: max(2, int(size / length))]
            before, free = incumbent.nearest, (model.days >= first) & (model.days < first + length)
            assert before is not None
            objective, master = (
                incumbent.objective,
                RestrictedMaster(incumbent, before, people, free),
            )
            try:
                master.solve()
                current, bound = master.value, -math.inf
                for bound in generate(master):
                    if bound > current - model.step:
                        break
                    yield None
                if max(bound, master.value) > current - model.step + model.margin(current):
                    cells[shortest] = min(size * _GROWTH, staff * days)
                else:
                    yield from dive(master, current + model.margin(current))
                    cells[shortest] *= 1 if incumbent.objective < objective else _SHRINKAGE
            except Unsolved:
                pass
            yield None
