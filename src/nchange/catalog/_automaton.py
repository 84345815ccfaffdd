"""A finite automaton that may be non-deterministic."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from nchange._engine import limits
from nchange._errors import InputError
from nchange._rules.arguments import Value, in_order, items, sequence
from nchange.catalog._network import Constraint, Domain, Network

State = Value
Transition = tuple[State, Value, State]

TRANSITIONS = limits.SizeLimit(1_000_000, "transitions")


@dataclass(frozen=True, repr=False)
class Automaton:
    """States, and transitions `(source, label, target)`. A missing transition rejects."""

    states: tuple[State, ...]
    initial: State
    accepting: frozenset[State]
    transitions: tuple[Transition, ...]

    def __post_init__(self) -> None:
        ends = {end for source, _, target in self.transitions for end in (source, target)}
        if strays := ends.union([self.initial], self.accepting).difference(self.states):
            raise InputError(f"{strays.pop()!r} is used as a state, but is not among the states")

    def __repr__(self) -> str:
        return f"<Automaton: {len(self.states):,} states, {len(self.transitions):,} transitions>"

    @property
    def is_deterministic(self) -> bool:
        """Whether no state has two targets for one label."""
        return all(len(ends) == 1 for moves in self._moves.values() for ends in moves.values())

    def accepts(self, word: Iterable[Value]) -> bool:
        """Whether some path spells the word and ends in an accepting state."""
        reached = frozenset([self.initial])
        for label in sequence(word, "the word"):
            reached = self._after(reached, label)
        return not reached.isdisjoint(self.accepting)

    def determinised(self) -> "Automaton":
        """The same language by the subset construction, with the states numbered from 0."""
        subsets = [frozenset([self.initial])]
        number = {subsets[0]: 0}
        transitions = []
        for subset in subsets:  # The list grows as subsets are found.
            for label in in_order({label for state in subset for label in self._moves[state]}):
                target = self._after(subset, label)
                if target not in number:
                    number[target] = len(subsets)
                    subsets.append(target)
                transitions.append((number[subset], label, number[target]))
            TRANSITIONS.check(len(transitions), "the determinised automaton")
        accepting = (number[subset] for subset in subsets if not subset.isdisjoint(self.accepting))
        return Automaton(tuple(number.values()), 0, frozenset(accepting), tuple(transitions))

    def network(self, domains: Iterable[Iterable[Value]]) -> Network:
        """The reformulation: `transition(Q[i], x[i], Q[i+1])` for each letter of the word."""
        letters, states = letter_domains(domains), frozenset(self.states)
        variables = {f"x{i}": domain for i, domain in enumerate(letters)}
        variables["Q0"] = frozenset([self.initial])
        constraints = []
        for i in range(len(letters)):
            variables[f"Q{i + 1}"] = states
            step = f"Q{i}", f"x{i}", f"Q{i + 1}"
            constraints.append(Constraint(f"transition{i}", step, self._leaving))
        variables[f"Q{len(letters)}"] &= frozenset(self.accepting)
        return Network(variables, tuple(constraints))

    @cached_property
    def _moves(self) -> dict[State, dict[Value, set[State]]]:
        moves: dict[State, dict[Value, set[State]]] = {state: {} for state in self.states}
        for source, label, target in self.transitions:
            moves[source].setdefault(label, set()).add(target)
        return moves

    def _after(self, states: Domain, label: Value) -> Domain:
        return frozenset(end for state in states for end in self._moves[state].get(label, ()))

    def _leaving(self, states: Domain, labels: Domain, *_: Domain) -> list[Transition]:
        return [
            (state, label, target)
            for state in states
            for label in labels.intersection(self._moves[state])
            for target in self._moves[state][label]
        ]


def letter_domains(domains: Iterable[Iterable[Value]]) -> list[Domain]:
    """A set of labels for each letter of a word."""
    found = []
    for position, domain in enumerate(items(domains, "the domains")):
        where = f"the domain at position {position}"
        found.append(frozenset(sequence(items(domain, where, limits.VALUES), where)))
    return found
