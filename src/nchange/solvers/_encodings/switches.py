"""The automata that a MILP can follow with start and stop variables alone."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nchange._engine.automata.automaton import NEVER, Automaton
from nchange.solvers._encodings.start_stop import Starts
from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.logic import Letters, Literal, post_parts
from nchange.solvers._modelling.number import Number, sum_of


@dataclass
class Switches:
    """Each letter sets a state of its own, or is idle and keeps the state at no cost.

    A switch adds one amount for the state that it leaves, and one for the state that it enters.
    `=` and `!=` are so, with any idle values, and so is every relation on two values.
    """

    state_of: dict[int, int]
    leaving: list[int]
    entering: dict[int, int]
    staying: dict[int, int]
    most: int

    @classmethod
    def of(cls, automaton: Automaton) -> "Switches | None":
        target, add = automaton.target, automaton.add.astype(np.int64)
        if automaton.maximum or automaton.final.any() or (target == NEVER).any():
            return None
        states = np.arange(len(target))
        setters = np.flatnonzero(((target != states[:, None]) | (add != 0)).any(axis=0))
        target, add = target[:, setters], add[:, setters]
        sets = target[0].tolist()
        if len(states) < 2 or (target != target[0]).any() or len(set(sets)) < len(sets):
            return None
        switches = target != states[:, None]
        # State 0 is left for nothing, so its row has what entering each of the others adds.
        entering, shared = add[0].copy(), switches & switches[0]
        witness = 1 + shared[1:].any(axis=1).argmax()
        offset = (add - entering)[witness, shared[witness].argmax()]
        entering[~switches[0]] = add[witness, ~switches[0]] - offset
        leaving = (add - entering)[states, switches.argmax(axis=1)]
        if (switches & (leaving[:, None] + entering != add)).any():
            return None
        return cls(
            dict(zip(setters.tolist(), sets, strict=True)),
            leaving.tolist(),
            dict(zip(sets, entering.tolist(), strict=True)),
            dict(zip(sets, add[sets, np.arange(len(sets))].tolist(), strict=True)),
            int(add.max()),
        )

    def amounts(self, host: Host, letters: list[Letters], *, only_capped: bool) -> list[Number]:
        may_exceed = only_capped and all(
            leaving + self.entering.get(state, 0) >= self.staying.get(state, 0)
            for state, leaving in enumerate(self.leaving)
        )
        amounts = []
        before: Letters = {0: True}
        for row in letters:
            chosen = {self.state_of[k]: truth for k, truth in row.items() if k in self.state_of}
            may_idle = len(chosen) < len(row)
            after = _set_ups(host, before, chosen) if may_idle else chosen
            step = Starts(host, before, after)
            if may_idle or not may_exceed:
                step.cap(chosen)
            if not may_exceed:
                step.link()
            amount = sum_of(host, self._parts(host, step, before, chosen))
            amounts.append(Number(host, amount.weighted, amount.offset, [(0, self.most)]))
            before = after
        return amounts

    def _parts(
        self, host: Host, step: Starts, before: Letters, chosen: Letters
    ) -> Iterator[Number]:
        yield from (step.stop(s) * self.leaving[s] for s in before if self.leaving[s])
        for state, truth in chosen.items():
            yield step.starts[state] * (self.entering[state] - self.staying[state])
            yield Number.of(host, truth) * self.staying[state]


def _set_ups(host: Host, before: Letters, chosen: Letters) -> Letters:
    """The state after a position that may be idle: the one chosen, if any is."""
    if not chosen:
        return before
    after = {**chosen, **{state: Literal(host) for state in before}}
    post_parts(host, True, after.values())
    for state in before.keys() & chosen.keys():
        Number.of(host, chosen[state]).post(operator.le, Number.of(host, after[state]))
    return after
