"""Diving (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, 2019), in large neighbourhood search.

A dive leads from the LP to a roster: it fixes the heaviest schedule, prices again, and repeats.
Large neighbourhood search (Shaw, 1998) frees a part of the best roster, and dives on that part.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nchange.roster._solver.colgen.column_generation import generate
from nchange.roster._solver.colgen.master import WHOLE, RestrictedMaster, Unsolved
from nchange.roster._solver.incumbent import Incumbent


@dataclass(frozen=True)
class DivingParams:
    slack: float = 0.05
    """In smallest weights. So small a rise of the LP in a dive is not worth more pricing."""
    shapes: tuple[int, ...] = (7, 14, 28)
    """The fewest days in a part, in turn: some gains take many people, and some many days."""
    first_size: float = 200
    """The cells in a part, which take some tens of milliseconds."""
    growth: float = 1.05
    shrinkage: float = 0.9
    """A part grows while its LP shows nothing to gain, and shrinks while dives miss the gain."""


def dive(master: RestrictedMaster, ceiling: float) -> Iterator[None]:
    """Offer the roster that the dive ends in, unless the LP rises past `ceiling` on the way."""
    model = master.incumbent.model
    slack = model.params[DivingParams].slack * model.smallest_weight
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
        for bound in generate(master, enough=master.value + slack):
            if bound > ceiling:
                return
            yield None
        yield None


def large_neighbourhood_search(incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    """For ever, free some people on some days of the best roster, and dive on that part."""
    model, params = incumbent.model, incumbent.params[DivingParams]
    staff, days = model.people, len(model.days)
    cells = dict.fromkeys(params.shapes, params.first_size)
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
                    cells[shortest] = min(size * params.growth, staff * days)
                else:
                    yield from dive(master, current + model.margin(current))
                    cells[shortest] *= 1 if incumbent.objective < objective else params.shrinkage
            except Unsolved:
                pass
            yield None
