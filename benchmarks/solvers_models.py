"""Small models, each with the count as the reified sum that a modeller writes, or as one call."""

from dataclasses import dataclass, field
from itertools import pairwise

import pychoco
from ortools.sat.python import cp_model
from solvers_runs import BY_HAND, CHANGES, LIMIT, solve_cpsat

from nchange import Change, Limit, Problem
from nchange.solvers import choco, cpsat


@dataclass
class Task:
    """Minimise the prices; with none, the count, unless it has a limit."""

    domains: list[list[int]]
    relation: str = "!="
    at_most: int | None = None
    prices: list[dict[int, int]] = field(default_factory=list)
    quotas: dict[int, int] = field(default_factory=dict)
    """How many positions must take each of these values."""


def _domains(rng, positions, values, chance):
    return [[v for v in range(values) if rng.random() < chance] or [0] for _ in range(positions)]


def fewest_changes(rng):
    """200 positions and 20 values, each forbidden with probability 1/2."""
    return Task(_domains(rng, 200, 20, 0.5))


def loose_limit(rng):
    """Any solution on the same domains, under a limit that is easy to meet."""
    return Task(_domains(rng, 200, 20, 0.5), at_most=150)


def priced(rng):
    """The cheapest of 30 positions and 6 values, with 3 more changes than the fewest."""
    domains = _domains(rng, 30, 6, 0.8)
    limit = Problem(domains, Change("!=")).best().nchange + 3
    prices = [{value: rng.randint(0, 20) for value in domain} for domain in domains]
    return Task(domains, at_most=limit, prices=prices)


def line(rng):
    """The fewest changeovers for 5 products of 6 slots each; a fifth of the slots bar each."""
    domains = _domains(rng, 30, 5, 0.8)
    return Task(domains, quotas=dict.fromkeys(range(5), 6))


def pump(rng):
    """The cheapest 10 hours of 24, with at most 3 starts."""
    prices = [{0: 0, 1: rng.randint(1, 40)} for _ in range(24)]
    return Task([[0, 1]] * 24, "<", at_most=3, prices=prices, quotas={1: 10})


MODELS = fewest_changes, priced, line, pump, loose_limit


def solve_with_cpsat(task, way, limits):
    """The best objective, and whether it is proved."""
    model = cp_model.CpModel()
    xs = [model.new_int_var_from_domain(cp_model.Domain.from_values(d), "") for d in task.domains]

    def reified(holds, fails):
        literal = model.new_bool_var("")
        model.add(holds).only_enforce_if(literal)
        model.add(fails).only_enforce_if(~literal)
        return literal

    if way == LIMIT:
        cpsat.require(model, xs, Limit(Change(task.relation), at_most=task.at_most))
    elif way == CHANGES:
        count = cpsat.changes(model, xs, Change(task.relation))
    elif task.relation == "<":
        count = sum(reified(a < b, a >= b) for a, b in pairwise(xs))
    else:
        count = sum(reified(a != b, a == b) for a, b in pairwise(xs))
    if task.at_most is not None and way != LIMIT:
        model.add(count <= task.at_most)
    for value, quota in task.quotas.items():
        model.add(sum(reified(x == value, x != value) for x in xs) == quota)
    prices = [
        price * reified(x == value, x != value)
        for x, row in zip(xs, task.prices, strict=False)
        for value, price in row.items()
    ]
    if task.prices or task.at_most is None:
        model.minimize(sum(prices) if prices else count)
    return solve_cpsat(model, limits)


def solve_with_choco(task, way, limits):
    model = pychoco.Model()
    xs = [model.intvar(domain) for domain in task.domains]
    if way == BY_HAND:
        count = model.intvar(0, len(xs) - 1)
        signature = [model.arithm(a, task.relation, b).reify() for a, b in pairwise(xs)]
        model.sum(signature, "=", count).post()
    elif way == CHANGES:
        count = choco.changes(model, xs, Change(task.relation))
    else:
        choco.require(model, xs, Limit(Change(task.relation), at_most=task.at_most))
    if task.at_most is not None and way != LIMIT:
        model.arithm(count, "<=", task.at_most).post()
    for value, quota in task.quotas.items():
        model.count(value, xs, model.intvar(quota)).post()
    if task.at_most is not None and not task.prices:
        return 0, model.get_solver().solve(time_limit=f"{limits.seconds}s")
    if not task.prices:
        objective = count
    else:
        paid = [model.intvar(sorted(set(row.values()))) for row in task.prices]
        for x, price, row in zip(xs, paid, task.prices, strict=True):
            model.element(price, [row.get(value, 0) for value in range(max(row) + 1)], x).post()
        objective = model.intvar(0, sum(max(row.values()) for row in task.prices))
        model.sum(paid, "=", objective).post()
    solver = model.get_solver()
    best = solver.find_optimal_solution(objective, False, time_limit=f"{limits.seconds}s")
    return best and best.get_int_val(objective), solver.get_search_state() == "TERMINATED"
