"""A program's objective in its three parts: own schedules, coupling constraints and fair shares."""

from functools import cache, lru_cache

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.counter import Counter, Window
from nchange.roster._program import Count, Program
from nchange.roster._solver.counters import counters_on, domains_of, terms_of
from nchange.roster._solver.coupling import couplings_of
from nchange.roster._solver.schedule_costs import ScheduleCosts, schedule_costs


class Objective:
    """It depends on no roster, so any number of evaluators and threads can share it.

    Attributes:
        costs: By person, day and value; infinite where the person may not take it.
        hard_weight: What each unit costs by which a hard rule between people is missed.
    """

    def __init__(self, program: Program, hard_weight: float = 0) -> None:
        self.program, self.domains, self.hard_weight = program, domains_of(program), hard_weight
        self.costs = np.where(self.domains, program.costs, np.inf)
        self.people, self.days = len(self.costs), np.arange(self.costs.shape[1])
        self.couplings = couplings_of(program, hard_weight)
        shape = self.costs.shape[1:]
        self.rule_costs = cache(lambda person: schedule_costs(counters_on(program, person), *shape))
        self._tallies = [[tally(program, c) for c in shares.counts] for shares in program.shares]
        self.share_bounds = lru_cache(1024)(self._share_bounds)

    def own_costs(self, person: int, schedules: Array) -> Array:
        """Each schedule's cells and misses; infinite if it breaks a hard rule of the person's."""
        cells: Array = self.costs[person][self.days, schedules].sum(axis=1)
        return cells + self.rule_costs(person).of(schedules)

    def share_counts(self, index: int, place: int, schedules: Array) -> Array:
        """What each schedule counts for `program.shares[index].people[place]`."""
        return self._tallies[index][place].of(schedules)

    def share_misses(self, index: int, counts: Array) -> Array:
        """For each row of everybody's counts, the units by which they miss their shares in all."""
        bounds = np.array([self.share_bounds(index, total) for total in counts.sum(1).tolist()])
        room = np.minimum(counts - bounds[..., 0], bounds[..., 1] - counts).clip(max=0)
        return np.asarray(-(room // self.program.shares[index].unit).sum(axis=1))

    def _share_bounds(self, index: int, total: int) -> Array:
        """For each place in a program's shares, the least and most that are left to count."""
        shares = self.program.shares[index]
        whole = total + sum(shares.already)
        bounds = [shares.bounds(place, whole) for place in range(len(shares.people))]
        already = np.array(shares.already, np.int64)[:, None]
        return np.array(bounds, np.int64).reshape(-1, 2) - already


def tally(program: Program, count: Count) -> ScheduleCosts:
    """Charges a schedule 1 for each unit of this count."""
    _, days, values = program.costs.shape
    counter = Counter(terms_of(count, program.values, days), (Window(0, days, most=0),), 1)
    return schedule_costs([counter], days, values)
