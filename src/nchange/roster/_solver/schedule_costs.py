"""What some counters charge each of many schedules, by running their automata one by one."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.counter import Counter
from nchange._engine.runtime.jit import loop

_UNBOUNDED = 1 << 60


class ScheduleCosts(NamedTuple):
    """Counters as flat arrays, the hard ones first.

    Attributes:
        target, add, final: The states of every term, one automaton after another.
        first_state, lands: For each term.
        windows: Start, stop, least and most.
        counters: Where each one's terms and windows end, and its unit.
        weights: For each counter; infinite for a hard one.
    """

    target: Array
    add: Array
    final: Array
    first_state: Array
    lands: Mask
    windows: Array
    counters: Array
    weights: Array

    def of(self, schedules: Array) -> Array:
        """Infinite for a schedule that breaks a hard counter."""
        costs, landed = np.zeros(len(schedules)), np.zeros(schedules.shape[1] + 1, np.int64)
        _charge(*self, np.ascontiguousarray(schedules, np.int16), landed, costs)
        return costs


def schedule_costs(counters: Sequence[Counter], days: int, values: int) -> ScheduleCosts:
    counters = sorted(counters, key=lambda counter: counter.weight is not None)
    terms = [term for counter in counters for term in counter.terms]
    automata, no_states = [term.automaton for term in terms], np.zeros((0, values), np.int32)
    windows = [
        (start, stop, least, _UNBOUNDED if most is None else most)
        for counter in counters
        for start, stop, least, most in counter.windows
    ]
    ends = np.cumsum([(len(c.terms), len(c.windows)) for c in counters], axis=0).reshape(-1, 2)
    lands = [np.ones(days, bool) if term.lands is None else term.lands for term in terms]
    return ScheduleCosts(
        np.ascontiguousarray(np.vstack([no_states, *(a.target for a in automata)]), np.int32),
        np.ascontiguousarray(np.vstack([no_states, *(a.add for a in automata)]), np.int64),
        np.concatenate([no_states[:, 0], *(a.final for a in automata)], dtype=np.int64),
        np.cumsum([0, *(len(a.final) for a in automata)]),
        np.array(lands, bool).reshape(-1, days),
        np.array(windows, np.int64).reshape(-1, 4),
        np.ascontiguousarray(np.column_stack([ends, [c.unit for c in counters]]), np.int64),
        np.array([math.inf if c.weight is None else c.weight for c in counters], float),
    )


@loop
def _charge(
    target: Array,
    add: Array,
    final: Array,
    first_state: Array,
    lands: Mask,
    windows: Array,
    counters: Array,
    weights: Array,
    schedules: Array,
    landed: Array,
    costs: Array,
) -> None:
    """`landed[d]` is what a counter has counted before day d."""
    days = schedules.shape[1]
    for schedule in range(len(schedules)):
        term = window = 0
        for counter in range(len(counters)):
            for day in range(days + 1):
                landed[day] = 0
            while term < counters[counter, 0]:
                first, state, count = first_state[term], 0, 0
                for day in range(days):
                    count += add[first + state, schedules[schedule, day]] * lands[term, day]
                    landed[day + 1] += count
                    state = target[first + state, schedules[schedule, day]]
                    if state == NEVER:
                        break
                if state == NEVER or final[first + state] == NEVER:
                    costs[schedule] = math.inf
                else:
                    landed[days] += final[first + state] * lands[term, days - 1]
                term += 1
            while window < counters[counter, 1]:
                count = landed[windows[window, 1]] - landed[windows[window, 0]]
                miss = max(0, windows[window, 2] - count) + max(0, count - windows[window, 3])
                if miss:
                    costs[schedule] += weights[counter] * -(-miss // counters[counter, 2])
                window += 1
            if costs[schedule] == math.inf:
                break
