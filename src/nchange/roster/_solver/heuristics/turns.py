"""The kernels of a Frank-Wolfe turn. `frank_wolfe` explains the method and its words."""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.diagrams.to_go import ending
from nchange._engine.runtime.jit import loop
from nchange.roster._solver.coupling import (
    Couplings,
    count,
    move_prices,
    price_at,
    priced,
    total_penalty,
)
from nchange.roster._solver.pricing.base import Columns
from nchange.roster._solver.pricing.diagram_kernels import Search, price_one


class Mixes(NamedTuple):
    """All that turns change.

    Attributes:
        sums, costs: For each person's mix: its activity on each coupling constraint and then its
            count for each fair share; and its cost.
        totals: The sum of everybody's sums.
        schedules, penalties, counts: Each person's latest cheapest schedule, as in `Columns`.
    """

    sums: Array
    costs: Array
    totals: Array
    multipliers: Array
    schedules: Array
    penalties: Array
    counts: Array


class TurnSetting(NamedTuple):
    """All that turns only read.

    Attributes:
        costs, terms: For each person, those of their cells and of their fair shares.
        coefficients: For each person and constraint, what one of their cells adds to it.
        noise: Rows of random numbers around 0, of which a turn takes one.
        least_gain: A new schedule must be cheaper by this much.
        least_step: The shortest step that a mix takes.
    """

    couplings: Couplings
    costs: Array
    terms: Array
    coefficients: Array
    noise: Array
    rho: float
    concavity: float
    step_size: float
    noise_width: float
    least_gain: float
    least_step: float


class Turn(NamedTuple):
    """Room for one turn: each constraint's worth, the cells' costs, and the pricer's answer."""

    worth: Array
    costs: Array
    sums: Array
    found: Columns


@loop
def take_turns(
    search: Search,
    setting: TurnSetting,
    mixes: Mixes,
    people: Array,
    draws: Array,
    width: int,
    turn: Turn,
) -> None:
    """These people's turns, one after another, priced on decision diagrams."""
    for at in range(len(people)):
        person = people[at]
        cutoff = begin_turn(setting, mixes, person, draws[at], turn)
        price_one(
            search, person, turn.costs, setting.terms[person], cutoff, width, 1, turn.found, 0
        )
        end_turn(setting, mixes, person, turn.found, turn)


@loop
def begin_turn(setting: TurnSetting, mixes: Mixes, person: int, draw: int, turn: Turn) -> float:
    """Set the person's prices, and give the cost that a new schedule must beat."""
    couplings, rho, own = setting.couplings, setting.rho, mixes.sums[person]
    for at in range(len(turn.worth)):
        discount, multiplier = own[at] - setting.coefficients[person, at] / 2, mixes.multipliers[at]
        if setting.concavity < 1:
            worth = price_at(couplings, at, multiplier, rho, mixes.totals[at])
            worth += setting.concavity * rho * discount
        else:  # This form agrees between the slopes, and tends to the true penalty as rho grows.
            worth = price_at(couplings, at, multiplier, rho, mixes.totals[at] - discount)
        turn.worth[at] = worth + setting.noise_width * setting.noise[draw, at]
    days, values = turn.costs.shape
    for day in range(days):
        for value in range(values):
            turn.costs[day, value] = setting.costs[person, day, value]
    priced(couplings, person, turn.worth, turn.costs)
    cost = mixes.penalties[person] + ending(mixes.counts, person, setting.terms[person])
    for day in range(days):
        cost += turn.costs[day, mixes.schedules[person, day]]
    return float(cost - setting.least_gain)


@loop
def end_turn(setting: TurnSetting, mixes: Mixes, person: int, found: Columns, turn: Turn) -> None:
    """Move the person's mix towards their cheapest schedule, and then the multipliers.

    An exact line search finds the step: on the way, the augmented Lagrangian is a parabola.
    """
    schedule, own, sums = mixes.schedules[person], mixes.sums[person], turn.sums
    constraints = len(turn.worth)
    if found.penalties[0] < np.inf:
        mixes.penalties[person] = found.penalties[0]
        for day in range(len(schedule)):
            schedule[day] = found.schedules[0, day]
        for share in range(found.counts.shape[1]):
            mixes.counts[person, share] = found.counts[0, share]
    for at in range(len(sums)):
        sums[at] = 0 if at < constraints else mixes.counts[person, at - constraints]
    count(setting.couplings, person, schedule, 1.0, sums)
    saving = mixes.costs[person] - mixes.penalties[person]
    saving -= ending(mixes.counts, person, setting.terms[person])
    for day in range(len(schedule)):
        saving -= setting.costs[person, day, schedule[day]]
    gain, curvature = saving, 1e-9
    for at in range(constraints):
        gain += turn.worth[at] * (sums[at] - own[at])
        curvature += (1 - setting.concavity) * setting.rho * (sums[at] - own[at]) ** 2
    step = min(1.0, max(gain / curvature, setting.least_step))
    for at in range(len(sums)):
        moved = step * (sums[at] - own[at])
        own[at] += moved
        mixes.totals[at] += moved
    mixes.costs[person] -= step * saving
    move = setting.step_size * setting.rho / len(mixes.costs)
    move_prices(setting.couplings, mixes.totals, mixes.multipliers, move)


@loop
def roster_cost(couplings: Couplings, costs: Array, mixes: Mixes, activity: Array) -> float:
    """What everybody's latest schedule costs, but for fair shares. `activity` must be all 0."""
    total = 0.0
    for person in range(len(costs)):
        count(couplings, person, mixes.schedules[person], 1.0, activity)
        total += mixes.penalties[person]
        for day in range(costs.shape[1]):
            total += costs[person, day, mixes.schedules[person, day]]
    return total + total_penalty(couplings, activity)[0]
