"""The counter-free automaton: a state for each state and count, and the count read last.

It is unrolled here. CP-SAT's `add_automaton` can leave variables of its own expansion free, and
then lists one solution several times.
"""

import numpy as np

from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.graph import graph_of
from nchange.solvers._encodings.flow import EDGES, flow
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.number import Number


def count_by_automaton(counting: Counting) -> Number:
    automaton, counts = counting.description.automaton(), counting.counts[-1][1] + 1
    EDGES.check(
        counting.sequence.positions * automaton.target.size * counts, "the automaton encoding"
    )
    count, values = counting.new_count(), automaton.target.shape[1]
    last = {values + each: truth for each, truth in count.truths.items()}
    flow(counting.host, graph_of(_without_counter(automaton, counts)), [*counting.letters(), last])
    return count


def _without_counter(automaton: Automaton, counts: int) -> Automaton:
    """A count is read as a letter past the values', which keeps the automaton deterministic."""
    states, values = automaton.target.shape
    combine, accept = np.maximum if automaton.maximum else np.add, states * counts
    state, so_far = np.divmod(np.arange(accept), counts)
    target = np.full((accept + 1, values + counts), NEVER, np.int32)

    total = combine(so_far[:, None], automaton.add[state])
    allowed = (automaton.target[state] != NEVER) & (total < counts)
    target[:accept, :values] = np.where(allowed, automaton.target[state] * counts + total, NEVER)

    total = combine(so_far, automaton.final[state])
    ends = np.flatnonzero((automaton.final[state] != NEVER) & (total < counts))
    target[ends, values + total[ends]] = accept
    return Automaton(
        target, np.zeros_like(target), np.where(np.arange(accept + 1) < accept, NEVER, 0)
    )
