"""Lot sizing on one machine, whose set-up lasts through idle slots (CSPLib 58).

The peer is the set-up flow of Pochet and Wolsey's textbook: a set-up variable for each product and
slot, and a flow of changeovers between one slot's set-ups and the next's.
"""

from itertools import pairwise, permutations
from typing import NamedTuple

from ortools.sat.python import cp_model
from solvers_runs import BY_HAND, new_highs, solve_cpsat, solve_highs

from nchange import Changeover
from nchange.solvers import cpsat, highs

IDLE = "-"
HOLDING = 20
LOAD = 0.5
SLACK = 2  # An order is due up to so many slots after its place in one feasible plan.


class Plant(NamedTuple):
    slots: int
    due: list[list[int]]
    """For each product, the slots by which its units are due, in order."""
    costs: dict[tuple[int, int], int]


def plant(rng, products, slots):
    """No cost is over twice another, so a set-up by way of a third product never pays."""
    made = sorted(rng.sample(range(slots), round(LOAD * slots)))
    orders = [*range(products), *rng.choices(range(products), k=len(made) - products)]
    rng.shuffle(orders)
    due = [[] for _ in range(products)]
    for slot, product in zip(made, orders, strict=True):
        due[product].append(min(slots - 1, slot + rng.randint(0, SLACK)))
    costs = {pair: rng.randint(20, 40) for pair in permutations(range(products), 2)}
    return Plant(slots, [sorted(each) for each in due], costs)


def _plan(plant, binary, add):
    """The one-hot rows, with every order made in time, and the cost of holding stock."""
    products = range(len(plant.due))
    rows = [{label: binary() for label in [*products, IDLE]} for _ in range(plant.slots)]
    for row in rows:
        add(sum(row.values()) == 1)
    holding = 0
    for product, due in enumerate(plant.due):
        made = [row[product] for row in rows]
        for units, slot in enumerate(due, 1):
            add(sum(made[: slot + 1]) >= units)
        add(sum(made) == len(due))
        holding += HOLDING * (sum(due) - sum(slot * each for slot, each in enumerate(made)))
    return rows, holding


def _set_up_flow(plant, rows, binary, arc, add, total):
    products, cost = range(len(plant.due)), []
    set_ups = [[binary() for _ in products] for _ in rows]
    for row, set_up in zip(rows, set_ups, strict=True):
        add(total(set_up) == 1)
        for product in products:
            add(row[product] <= set_up[product])
    for before, after in pairwise(set_ups):
        arcs = {(a, b): arc() for a in products for b in products}
        for product in products:
            add(total([arcs[product, b] for b in products]) == before[product])
            add(total([arcs[a, product] for a in products]) == after[product])
        cost += [amount * arcs[pair] for pair, amount in plant.costs.items()]
    return total(cost)


def lot_sizing_in_cpsat(plant, way, limits):
    model = cp_model.CpModel()

    def binary():
        return model.new_bool_var("")

    rows, holding = _plan(plant, binary, model.add)
    if way == BY_HAND:
        set_ups = _set_up_flow(plant, rows, binary, binary, model.add, cp_model.LinearExpr.sum)
    else:
        set_ups = cpsat.changes(model, rows, Changeover(plant.costs, idle={IDLE}))
    model.minimize(holding + set_ups)
    return solve_cpsat(model, limits)


def lot_sizing_in_highs(plant, way, limits):
    model = new_highs()
    rows, holding = _plan(plant, model.addBinary, model.addConstr)
    if way == BY_HAND:
        set_ups = _set_up_flow(
            plant, rows, model.addBinary, model.addVariable, model.addConstr, model.qsum
        )
    else:
        set_ups = highs.changes(model, rows, Changeover(plant.costs, idle={IDLE}))
    return solve_highs(model, holding + set_ups, limits)
