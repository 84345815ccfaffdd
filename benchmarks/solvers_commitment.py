"""Unit commitment in HiGHS, with minimum times up and down, and a cap on each unit's starts."""

import math
from itertools import pairwise
from typing import NamedTuple

from solvers_runs import BY_HAND, GAP, new_highs, solve_highs

from nchange import Change, Limit, Stretch
from nchange.solvers import highs

BIG_M = "big-M"


class Unit(NamedTuple):
    least: int
    most: int
    standing_cost: int
    fuel_cost: float
    up: int
    down: int
    starts: int


class Grid(NamedTuple):
    units: list[Unit]
    demand: list[int]


def grid(rng, units, hours):
    """Two peaks a day. Every unit has been off for long, and may start once in 16 hours."""

    def unit():
        most = rng.randint(50, 400)
        least, standing_cost = round(most * rng.uniform(0.25, 0.45)), most * rng.randint(1, 5)
        times = rng.randint(2, 8), rng.randint(2, 8)
        return Unit(least, most, standing_cost, rng.uniform(15, 30), *times, hours // 16)

    fleet = [unit() for _ in range(units)]
    shape = (
        0.6 - 0.15 * math.cos(hour * math.pi / 12) - 0.08 * math.cos(hour * math.pi / 6)
        for hour in range(hours)
    )
    capacity = sum(each.most for each in fleet)
    return Grid(fleet, [round(capacity * (share + rng.uniform(-0.04, 0.04))) for share in shape])


def _tight(model, unit, on):
    """Start and stop variables, with the turn-on inequalities of Rajan and Takriti.

    They come out whole by themselves, and HiGHS is faster when they are not declared so.
    """
    starts, stops = ([model.addVariable(0, 1) for _ in on] for _ in range(2))
    for hour, (before, now) in enumerate(pairwise([0, *on])):
        model.addConstr(now - before == starts[hour] - stops[hour])
        model.addConstr(model.qsum(starts[max(0, hour + 1 - unit.up) : hour + 1]) <= now)
        model.addConstr(model.qsum(stops[max(0, hour + 1 - unit.down) : hour + 1]) <= 1 - now)
    model.addConstr(model.qsum(starts) <= unit.starts)


def _big_m(model, unit, on):
    """A switch on or off fixes the hours after it, in one row whose M is their number."""
    starts = [model.addVariable(0, 1) for _ in on]
    for hour, (before, now) in enumerate(pairwise([0, *on])):
        up, down = on[hour : hour + unit.up], on[hour : hour + unit.down]
        model.addConstr(starts[hour] >= now - before)
        model.addConstr(model.qsum(up) >= len(up) * (now - before))
        model.addConstr(len(down) - model.qsum(down) >= len(down) * (before - now))
    model.addConstr(model.qsum(starts) <= unit.starts)


def _rules(model, unit, on):
    runs = Stretch({1: (unit.up, None), 0: (unit.down, None)}, open_ends=True)
    highs.require(model, on, runs, history=[0])
    highs.require(model, on, Limit(Change("<"), at_most=unit.starts), history=[0])


def commitment(grid, way, limits):
    model, costs, outputs = new_highs(), [], []
    model.setOptionValue("mip_rel_gap", GAP)
    for unit in grid.units:
        on = [model.addBinary() for _ in grid.demand]
        outputs.append([model.addVariable(0, unit.most) for _ in on])
        for is_on, output in zip(on, outputs[-1], strict=True):
            model.addConstr(output <= unit.most * is_on)
            model.addConstr(output >= unit.least * is_on)
            costs.append(unit.standing_cost * is_on + unit.fuel_cost * output)
        {BY_HAND: _tight, BIG_M: _big_m}.get(way, _rules)(model, unit, on)
    for demand, *hour in zip(grid.demand, *outputs, strict=True):
        model.addConstr(model.qsum(hour) == demand)
    return solve_highs(model, model.qsum(costs), limits)
