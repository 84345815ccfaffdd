"""An automaton on a solver's rows, in the smallest formulation that its shape allows."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.graph import graph_of
from nchange._rules.arguments import Value
from nchange.solvers._encodings.flow import flow
from nchange.solvers._encodings.switches import Switches
from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.logic import Clause, Letters, negated
from nchange.solvers._modelling.number import Number
from nchange.solvers._modelling.one_hot import OneHot


class Use(NamedTuple):
    """What is to be done with a rule, and so how much of it need be posted."""

    may_break: bool = False
    """What the rule forbids is not posted, but handed back as conditions."""
    only_capped: bool = False
    """The amounts meet only upper limits, so they may be free to exceed their true values."""
    only_summed: bool = False
    """Only their total matters, and not the positions on which they land."""


class Unrolled(NamedTuple):
    amounts: list[Number]
    """What lands on each position."""
    conditions: list[Clause]
    """Yet to be posted. With them, the automaton accepts."""


def by_class(
    automaton: Automaton, values: Sequence[Value], rows: Sequence[OneHot]
) -> tuple[Automaton, list[Letters]]:
    """The least automaton, in which the values that it does not tell apart are one letter."""
    automaton = automaton.minimised()
    steps = np.vstack([automaton.target, automaton.add])
    _, members, letter_of = np.unique(steps, axis=1, return_index=True, return_inverse=True)
    classes = [
        frozenset(values[index] for index in np.flatnonzero(letter_of == letter).tolist())
        for letter in range(len(members))
    ]
    letters = [_letters(row, classes) for row in rows]
    target, add = automaton.target[:, members], automaton.add[:, members]
    return Automaton(target, add, automaton.final, automaton.maximum), letters


def _letters(row: OneHot, classes: list[frozenset[Value]]) -> Letters:
    if len(classes) >= len(row.truths) and all(len(each) == 1 for each in classes):
        return {k: row.truths[v] for k, (v,) in enumerate(classes) if v in row.truths}
    return OneHot.posted(row.host, dict(enumerate(map(row.among, classes)))).truths


def read_letters(host: Host, automaton: Automaton, letters: list[Letters], use: Use) -> Unrolled:
    if not automaton.add.any() and _remembers_one_value(automaton):
        nothing = [Number.of(host, 0)] * len(letters)
        return Unrolled(nothing, list(_barred_pairs(host, automaton, letters)))
    if host.is_linear and (switches := Switches.of(automaton)):
        return Unrolled(switches.amounts(host, letters, only_capped=use.only_capped), [])
    if not use.may_break:
        return Unrolled(flow(host, graph_of(automaton), letters).amounts, [])
    rejects = np.append(automaton.final == NEVER, True)
    amounts, ends = flow(host, graph_of(_with_sink(automaton)), letters)
    return Unrolled(amounts, [[negated(at)] for state, at in ends.items() if rejects[state]])


def _remembers_one_value(automaton: Automaton) -> bool:
    same_target = (automaton.target == automaton.target.max(axis=0)) | (automaton.target == NEVER)
    return bool(same_target.all() and not automaton.final.any())


def _barred_pairs(host: Host, automaton: Automaton, letters: list[Letters]) -> Iterator[Clause]:
    barred, state_after = automaton.target == NEVER, automaton.target.max(axis=0)
    yield from ([negated(truth)] for letter, truth in letters[0].items() if barred[0, letter])
    bars = barred[state_after].tolist()
    for firsts, seconds in pairwise(letters):
        pairs = {(a, b) for a in firsts for b in seconds if bars[a][b]}
        if not host.is_linear:
            yield from ([negated(firsts[a]), negated(seconds[b])] for a, b in pairs)
        # With these a value goes as soon as its last allowed neighbour does. In an LP they imply
        # the pairs.
        for a in {a for a, _ in pairs}:
            yield [negated(firsts[a]), *(seconds[b] for b in seconds if not bars[a][b])]
        for b in {b for _, b in pairs}:
            yield [negated(seconds[b]), *(firsts[a] for a in firsts if not bars[a][b])]


def _with_sink(automaton: Automaton) -> Automaton:
    """Accepts everything: a step that the automaton forbids leads to one more state."""
    sink, spare = len(automaton.final), np.zeros_like(automaton.target[:1])
    target = np.vstack([np.where(automaton.target == NEVER, sink, automaton.target), spare + sink])
    final = np.append(np.maximum(automaton.final, 0), 0)
    return Automaton(target, np.vstack([automaton.add, spare]), final)
