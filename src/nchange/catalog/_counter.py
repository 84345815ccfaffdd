"""The signature of a sequence, and the automaton that counts its ones."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import ClassVar

from nchange._problem.problem import Problem
from nchange._rules.arguments import Value
from nchange._rules.change import Change
from nchange._rules.relation import Predicate, Relation
from nchange.catalog._network import Constraint, Domain, Network


def signature(values: Iterable[Value], ctr: str | Predicate) -> tuple[int, ...]:
    """For each pair of neighbours, 1 where the relation holds and 0 where it does not.

    >>> signature([4, 4, 3, 4, 1], "!=")
    (0, 1, 1, 1)
    """
    rule = Change(ctr)._following([values])
    return tuple(rule._amounts(rule._read(values))[1:])


class CounterAutomaton:
    """One state, initial and accepting, that reads the signature and counts its ones.

    >>> CounterAutomaton("!=").run([4, 4, 3, 4, 1])
    (0, 0, 1, 2, 3)

    Attributes:
        transitions: `(state, letter)` leads to `(next state, what is added to the counter)`.
    """

    initial: ClassVar[str] = "s"
    accepting: ClassVar[frozenset[str]] = frozenset({"s"})
    states: ClassVar[tuple[str, ...]] = ("s",)

    def __init__(self, ctr: str | Predicate) -> None:
        self._relation = Relation.of(ctr)
        self.transitions = {("s", 0): ("s", 0), ("s", 1): ("s", 1)}

    def __repr__(self) -> str:
        return f"CounterAutomaton({self._relation!r})"

    def run(self, values: Iterable[Value]) -> tuple[int, ...]:
        """The counter at each position. The last is the count."""
        state, counters = self.initial, [0]
        for letter in signature(values, self._relation):
            state, added = self.transitions[state, letter]
            counters.append(counters[-1] + added)
        return tuple(counters)

    def network(
        self, domains: Iterable[Iterable[Value]], nchange: int | Iterable[int] | None = None
    ) -> Network:
        """The reformulation. For the pair that ends at position i it has the two constraints
        `signature(x[i-1], x[i], S[i])` and `transition(Q[i-1], C[i-1], S[i], Q[i], C[i])`.

        The variables are named `x0`, `S1`, `Q0`, `C0` and so on. The last `C` is the count.
        """
        problem = Problem(domains, Change(self._relation), nchange)
        last = len(problem.domains) - 1
        variables = {f"x{i}": domain for i, domain in enumerate(problem.domains)}
        variables |= {"Q0": frozenset({self.initial}), "C0": frozenset({0})}
        counts, constraints = frozenset(range(last + 1)), []
        for i in range(1, last + 1):
            variables |= {f"S{i}": frozenset({0, 1}), f"Q{i}": frozenset(self.states)}
            variables[f"C{i}"] = counts
            pair = f"x{i - 1}", f"x{i}", f"S{i}"
            step = f"Q{i - 1}", f"C{i - 1}", f"S{i}", f"Q{i}", f"C{i}"
            constraints.append(Constraint(f"signature{i}", pair, self._signature_rows))
            constraints.append(Constraint(f"transition{i}", step, self._transition_rows))
        variables[f"Q{last}"] &= self.accepting
        variables[f"C{last}"] &= problem.nchange
        return Network(variables, tuple(constraints))

    def _signature_rows(
        self, left: Domain, right: Domain, _: Domain
    ) -> Iterator[tuple[Value, ...]]:
        return ((a, b, int(self._relation(a, b))) for a, b in product(left, right))

    def _transition_rows(self, *domains: Domain) -> Iterator[tuple[Value, ...]]:
        for state, counter, letter in product(*domains[:3]):
            after, added = self.transitions[state, letter]
            yield state, counter, letter, after, counter + added
