"""What a network's paths count: one path's totals, and the extremes over all of them."""

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER
from nchange._engine.rcsp.network import LEAST, MOST, PLENTY, STOP, UNIT, ResourceNetwork
from nchange._engine.runtime.jit import inline, kernel, loop


@inline
def units_missed(windows: Array, window: int, total: int) -> int:
    miss = max(windows[window, LEAST] - total, 0) + max(total - windows[window, MOST], 0)
    return int(-(-miss // windows[window, UNIT])) if miss else 0


@loop
def follow(network: ResourceNetwork, path: Array, totals: Array) -> float:
    """What a path costs, or infinity. `totals` gets each resource's total after each position."""
    state, cost = 0, 0.0
    for position in range(len(path)):
        letter = network.letter[path[position]]
        kind = network.kind[int(position == len(path) - 1), state, letter]
        if kind == NEVER:
            return np.inf
        state, cost = network.target[state, letter], cost + network.cost[position, kind]
        for resource in range(totals.shape[1]):
            window = network.window[position, resource]
            total = network.use[network.phase[position], resource, kind]
            if position and network.window[position - 1, resource] == window:
                total += totals[position - 1, resource]
            totals[position, resource] = total
            if window != NEVER and network.windows[window, STOP] == position + 1:
                missed = units_missed(network.windows, window, total)
                cost += missed * network.weights[window] if missed else 0.0
    return cost


@kernel
def extremes(
    network: ResourceNetwork, allowed: Mask, resource: int, spans: Array, found: Array
) -> None:
    """A resource's extremes over the paths of allowed kinds, if no window had bounds.

    `found[p]` gets the least total after position p and the greatest, then the same for what its
    window gains afterwards. The greatest are negated, so that both merge by taking the minimum.
    `spans[backward, p, state]` gets those of each state before position p, or PLENTY if none gets
    there. Both come full of PLENTY. A resource of NEVER counts nothing.
    """
    positions, (states, letters) = len(allowed), network.target.shape
    window = network.window
    spans[0, 0, 0, 0] = spans[0, 0, 0, 1] = 0
    for backward in range(2):
        for count in range(positions):
            position = positions - 1 - count if backward else count
            last, neighbour = int(position == positions - 1), position + 2 * backward - 1
            goes_on, phase = resource != NEVER and count > 0, network.phase[position]
            goes_on = goes_on and window[position, resource] == window[neighbour, resource]
            for state in range(states):
                for letter in range(letters if spans[0, position, state, 0] < PLENTY else 0):
                    kind, to = network.kind[last, state, letter], network.target[state, letter]
                    if kind == NEVER or not allowed[position, kind]:
                        continue
                    if backward and not last and spans[1, position + 1, to, 0] == PLENTY:
                        continue
                    use = 0 if resource == NEVER else network.use[phase, resource, kind]
                    known = to if backward else state
                    for end in range(2):
                        old = spans[backward, position + backward, known, end] * goes_on
                        new = backward, position + 1 - backward, state if backward else to, end
                        spans[new] = min(spans[new], old + use * (1 - 2 * end))
                        if backward:
                            before = spans[0, position + 1, to, end]
                            found[position, end] = min(found[position, end], before)
                            found[position, 2 + end] = min(found[position, 2 + end], old)
