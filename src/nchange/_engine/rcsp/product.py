"""The product of several automata (Rabin and Scott, 1959), keeping apart what each of them adds."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER, Automaton, number_rows
from nchange._engine.limits import SizeLimit

ARCS = SizeLimit(100_000_000, "arcs (positions × states × values)")


class Product(NamedTuple):
    """Arcs that read the same letter and add the same amounts are of one *kind*.

    Attributes:
        target: For each state and letter, the next state.
        kind: The same arcs' kinds, or NEVER; and then as they are at the last position, where the
            final amounts land.
        letter, adds: For each kind, its letter and what it adds in each automaton.
        shape: The same for two kinds if and only if their arcs join the same states.
    """

    target: Array
    kind: Array
    letter: Array
    adds: Array
    shape: Array


@lru_cache(256)
def product_of(automata: tuple[Automaton, ...], values: tuple[int, ...], positions: int) -> Product:
    """The least product within so many positions. Its letters stand for these values."""
    letters = len(values)
    states, target = _reachable(automata, list(values), positions)
    rows = np.zeros((2, *target.shape, 1 + len(automata)), np.int64)
    rows[..., 0] = np.arange(letters)
    allowed = np.stack([target != NEVER] * 2)
    for index, automaton in enumerate(automata):
        final = automaton.final[states[target, index]]
        rows[..., 1 + index] = automaton.add[states[:, index]][:, values]
        rows[1, ..., 1 + index] += final
        allowed[1] &= final != NEVER
    kinds = np.full(allowed.shape, NEVER, np.int64)
    kinds[allowed], firsts = number_rows(rows[allowed])
    table, base = rows[allowed][firsts], len(firsts) + 1

    both = (kinds[0] + 1) * base + kinds[1] + 1
    least = Automaton(target, both, np.zeros(len(target), np.int32)).minimised()
    kind = (np.stack(np.divmod(least.add, base)) - 1).astype(np.int32)
    shapes: list[list[tuple[int, int, int]]] = [[] for _ in table]
    for last, state, letter in np.argwhere(kind != NEVER).tolist():
        shapes[kind[last, state, letter]].append((last, state, least.target[state, letter]))
    numbers: dict[tuple[object, ...], int] = {}
    shape = np.array([numbers.setdefault(tuple(arcs), len(numbers)) for arcs in shapes], np.int64)
    return Product(least.target, kind, table[:, 0].astype(np.int32), table[:, 1:], shape)


def _reachable(
    automata: tuple[Automaton, ...], values: list[int], positions: int
) -> tuple[Array, Array]:
    """Each state of the product as the automata's own, and its targets."""
    frontier = np.zeros((1, len(automata)), np.int32)
    numbers, states, targets = {frontier.tobytes(): 0}, [frontier], list[Array]()
    while len(frontier) and len(targets) < positions:
        moved = np.zeros((len(frontier), len(values), len(automata)), np.int32)
        for index, automaton in enumerate(automata):
            moved[..., index] = automaton.target[frontier[:, index]][:, values]
        allowed, known = (moved != NEVER).all(axis=2), len(numbers)
        found = np.array([numbers.setdefault(s.tobytes(), len(numbers)) for s in moved[allowed]])
        ARCS.check(positions * len(numbers) * len(values), "the product of the rules")
        targets.append(np.full(allowed.shape, NEVER, np.int32))
        targets[-1][allowed] = found
        distinct, firsts = np.unique(found, return_index=True)
        frontier = moved[allowed][firsts[distinct >= known]]
        states.append(frontier)
    targets.append(np.full((len(frontier), len(values)), NEVER, np.int32))
    return np.concatenate(states), np.concatenate(targets)
