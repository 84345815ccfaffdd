"""Counters over a number of positions, as the arrays that the kernels read.

A window that can be judged one step at a time becomes a cost on the arcs. The others are laid in
*resources*: the windows of one resource do not overlap, so one running total, reset as each closes,
serves them all.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER, Automaton, number_rows
from nchange._engine.automata.counter import Counter, Window
from nchange._engine.rcsp.product import product_of

PLENTY = 1 << 40
"""More than any path counts."""

STOP, LEAST, MOST, UNIT, RESOURCE, CAPACITY = range(6)
"""The columns of `Network.windows`. The capacity is no less than any total there."""


class ResourceNetwork(NamedTuple):
    """A product of automata with its costs and resources. `Product` explains the kinds of arc.

    Attributes:
        letter: For each value, its letter. Values that no counter tells apart may share one.
        letter_of: For each kind, its letter.
        cost: For each position and kind, what the arc costs; infinite where it is forbidden.
        phase: For each position, the part of `use` that applies.
        use: For each phase, resource and kind, what the arc adds.
        window: For each position and resource, the window that holds it, or NEVER.
        remaining: For each position and resource, no less than that window can gain afterwards.
        weights: For each window, the cost of a unit of miss; infinite if it is hard.
    """

    letter: Array
    target: Array
    kind: Array
    letter_of: Array
    cost: Array
    phase: Array
    use: Array
    window: Array
    remaining: Array
    windows: Array
    weights: Array


class Resources(NamedTuple):
    """What the choice of a grid needs to know of the resources, and the kernels do not.

    Attributes:
        counter: For each resource, the index of its counter.
        grain, longest: For each resource, the common divisor of its amounts, and the largest in
            grains.
        plain: For each resource, whether the value alone decides the amount.
        shape: As in `Product`.
    """

    counter: Array
    grain: Array
    longest: Array
    plain: Array
    shape: Array


def network_of(
    counters: Sequence[Counter], positions: int, values: int
) -> tuple[ResourceNetwork, Resources]:
    automata = dict.fromkeys(term.automaton for counter in counters for term in counter.terms)
    stateful = tuple(automaton for automaton in automata if not automaton.is_memoryless)
    letter, spelling = _letters(list(automata), values)
    product = product_of(stateful, tuple(spelling.tolist()), positions)
    adds = {automaton: automaton.add[0, spelling[product.letter]] for automaton in automata}
    adds |= zip(stateful, product.adds.T, strict=True)

    cost = np.zeros((positions, len(product.letter)))
    resources: list[tuple[int, list[Window]]] = []
    for index, counter in enumerate(counters):
        stepwise = [window for window in counter.windows if _is_stepwise(window, counter)]
        if stepwise:
            _charge(cost, _amounts(counter, adds, np.arange(positions)), stepwise, counter)
        resources += [(index, resource) for resource in _resources_of(counter)]

    window = np.full((positions, len(resources)), NEVER, np.int32)
    table: list[list[int]] = []
    for resource, (index, windows) in enumerate(resources):
        for start, stop, least, most in windows:
            window[start:stop, resource] = len(table)
            most = PLENTY if most is None else min(most, PLENTY)
            table.append([stop, min(least, PLENTY), most, counters[index].unit, resource, 0])
    owners = [counters[index] for index, _ in resources]
    masks = [lands for counter in owners for _, lands in counter.terms if lands is not None]
    phase, examples = number_rows(np.column_stack([window != NEVER, *masks]))
    use = np.zeros((len(examples), len(resources), len(product.letter)), np.int64)
    for resource, counter in enumerate(owners):
        is_open = window[examples, resource, None] != NEVER
        use[:, resource] = _amounts(counter, adds, examples) * is_open

    bounds = np.array(table, np.int64).reshape(-1, CAPACITY + 1)
    weight = np.array([math.inf if c.weight is None else c.weight for c in owners], float)
    weights, grain = weight[bounds[:, RESOURCE]], np.gcd.reduce(use, axis=(0, 2)).clip(1)
    step = np.where(np.isinf(weights), grain[bounds[:, RESOURCE]], 1)
    bounds[:, LEAST] += -bounds[:, LEAST] % step
    bounds[:, MOST] -= bounds[:, MOST] % step * (bounds[:, MOST] < PLENTY)

    greatest = use.max(axis=2, initial=0)[phase]
    so_far, inside = greatest.cumsum(axis=0), window != NEVER
    remaining = (so_far[bounds[window, STOP] - 1, np.arange(len(resources))] - so_far) * inside
    np.add.at(bounds[:, CAPACITY], window[inside], greatest[inside])
    arcs = letter, product.target, product.kind, product.letter, cost
    return ResourceNetwork(*arcs, phase, use, window, remaining, bounds, weights), Resources(
        counter=np.array([index for index, _ in resources], int),
        grain=grain,
        longest=greatest.max(axis=0) // grain,
        plain=np.array([all(a.is_memoryless for a, _ in c.terms) for c in owners], bool),
        shape=product.shape,
    )


def _letters(automata: list[Automaton], values: int) -> tuple[Array, Array]:
    """Each value's letter, and a value for each letter.

    Where little is saved, every value is a letter, so that more networks share one product.
    """
    tables = [table for automaton in automata for table in (automaton.target, automaton.add)]
    letter, spelling = number_rows(np.vstack([np.zeros((1, values), np.int32), *tables]).T)
    own = np.arange(values, dtype=np.int32)
    return (letter, spelling) if 2 * len(spelling) <= values else (own, own)


def _amounts(counter: Counter, adds: dict[Automaton, Array], positions: Array) -> Array:
    """By position and kind."""
    everywhere = np.ones(len(positions), np.int64)
    parts = [np.outer(everywhere if m is None else m[positions], adds[a]) for a, m in counter.terms]
    amounts: Array = np.sum(parts, axis=0)
    return amounts


def _is_stepwise(window: Window, counter: Counter) -> bool:
    """A window with no bounds gets a resource all the same: its total is what is wanted."""
    is_bounded = window.least > 0 or window.most is not None
    allows_none = window.most == 0 >= window.least and (counter.weight is None or counter.unit == 1)
    return allows_none or (is_bounded and window.stop - window.start == 1)


def _charge(cost: Array, amounts: Array, windows: list[Window], counter: Counter) -> None:
    for start, stop, least, most in windows:
        inside = amounts[start:stop]
        over = 0 if most is None else (inside - min(most, PLENTY)).clip(0)
        units = -(-((min(least, PLENTY) - inside).clip(0) + over) // counter.unit)
        hard = np.where(units, np.inf, 0)
        cost[start:stop] += hard if counter.weight is None else counter.weight * units


def _resources_of(counter: Counter) -> list[list[Window]]:
    resources: list[list[Window]] = []
    for window in sorted(counter.windows, key=lambda window: window.start):
        if not _is_stepwise(window, counter):
            resource = next((each for each in resources if each[-1].stop <= window.start), None)
            if resource is None:
                resources.append(resource := [])
            resource.append(window)
    return resources
