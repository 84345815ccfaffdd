"""A level that follows a target as closely as it can, in HiGHS, with a limit on its moves.

By hand, a move is one binary with big-M, or one for each direction where a move has a least size.
A step's size is one variable above both differences, or a rise and a fall that add up to the step.
Only the forms that know the direction are *exact*, as `changes` is: the others may count too much.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from solvers_runs import CHANGES, LIMIT, new_highs, solve_highs

from nchange import Change, Limit, Variation
from nchange.solvers import highs

SLOTS = 24


@dataclass
class Tracking:
    reach: int
    """The level lies between minus this and this."""
    targets: list[float]
    at_most: int
    is_integer: bool = True
    rule: object = Change("!=")
    min_step: float = 1


def _targets(rng, reach):
    """A daily wave, with noise."""
    phase = rng.uniform(0, math.tau)
    wave = (0.6 * math.sin(phase + math.tau * slot / SLOTS) for slot in range(SLOTS))
    return [reach * (height + rng.uniform(-0.25, 0.25)) for height in wave]


def tap_moves(rng):
    """A transformer's tap, from -16 to 16, moves at most four times."""
    return Tracking(16, _targets(rng, 16), at_most=4)


def tap_steps(rng):
    """The same tap makes at most 30 steps in all."""
    return replace(tap_moves(rng), at_most=30, rule=Variation())


def output_moves(rng):
    """A continuous output, from -100 to 100, moves at most three times, by 0.5 or more."""
    return Tracking(100, _targets(rng, 100), at_most=3, is_integer=False, min_step=0.5)


def output_steps(rng):
    """The same output travels at most 200 in all."""
    return replace(output_moves(rng), at_most=200, rule=Variation())


TRACKINGS = tap_moves, tap_steps, output_moves, output_steps


def _one_binary(model, task, step):
    moves = model.addBinary()
    model.addConstr(step <= 2 * task.reach * moves)
    model.addConstr(step >= -2 * task.reach * moves)
    return moves


def _two_binaries(model, task, step):
    rises, falls = model.addBinary(), model.addBinary()
    model.addConstr(rises + falls <= 1)
    model.addConstr(step <= 2 * task.reach * rises - task.min_step * falls)
    model.addConstr(step >= task.min_step * rises - 2 * task.reach * falls)
    return rises + falls


def _one_size(model, _task, step):
    size = model.addVariable(0)
    model.addConstr(size >= step)
    model.addConstr(size >= -step)
    return size


def _two_sizes(model, _task, step):
    rise, fall = model.addVariable(0), model.addVariable(0)
    model.addConstr(rise - fall == step)
    return rise + fall


def _exact_size(model, task, step):
    rise, fall, rises = model.addVariable(0), model.addVariable(0), model.addBinary()
    model.addConstr(rise - fall == step)
    model.addConstr(rise <= 2 * task.reach * rises)
    model.addConstr(fall <= 2 * task.reach * (1 - rises))
    return rise + fall


def forms_by_hand(task):
    """The exact form is first."""
    if task.rule == Variation():
        return [_exact_size, _one_size, _two_sizes]
    return [_two_binaries, _one_binary]


def track(task, way, limits):
    """`way` is a call of nchange's, or one of the forms by hand."""
    model = new_highs()
    new_level = model.addIntegral if task.is_integer else model.addVariable
    levels = [new_level(-task.reach, task.reach) for _ in task.targets]
    errors = [model.addVariable(0) for _ in task.targets]
    for level, error, target in zip(levels, errors, task.targets, strict=True):
        model.addConstr(error >= level - target)
        model.addConstr(error >= target - level)
    if way == LIMIT:
        highs.require(model, levels, Limit(task.rule, at_most=task.at_most))
    elif way == CHANGES:
        min_step = None if task.is_integer or task.rule == Variation() else task.min_step
        model.addConstr(highs.changes(model, levels, task.rule, min_step=min_step) <= task.at_most)
    else:
        amounts = [way(model, task, after - before) for before, after in pairwise(levels)]
        model.addConstr(model.qsum(amounts) <= task.at_most)
    return solve_highs(model, model.qsum(errors), limits)
