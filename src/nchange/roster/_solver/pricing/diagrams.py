"""Pricing on decision diagrams: each person's rules are folded into one, as far as they fit.

A cheapest schedule is then a shortest path. Real wards have dozens of soft rules a person, with a
few weights far above the rest. Their diagrams are small once every arc has gone that no better
roster can use (reduced-cost fixing: Irnich, Desaulniers, Desrosiers and Hadjar, 2010).
"""

import math
import threading
from collections import defaultdict
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER, number_rows
from nchange._engine.automata.counter import Counter, Term
from nchange._engine.diagrams.conjunction import (
    Ceiling,
    Conjunction,
    RankedPart,
    conjunction,
    folded,
    pruned,
)
from nchange._engine.diagrams.diagram import Diagram
from nchange._engine.diagrams.forest import forest_of
from nchange._engine.diagrams.shortest_path import workspace_for
from nchange._engine.rcsp.found import Found, width_for
from nchange._errors import InputError
from nchange.roster._solver.counters import counters_on, tallies_on
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.pricing.base import Columns, Pricer, no_columns
from nchange.roster._solver.pricing.diagram_kernels import Search, price_each

_Rules = tuple[tuple[Counter, ...], tuple[tuple[Term, ...], ...]]


@dataclass(frozen=True)
class DiagramParams:
    """Sizes are in *cells*: a diagram's nodes times the values that its rules tell apart."""

    small: int = 60_000
    """A main diagram takes rules up to this size. Beyond it, a beam finds paths more quickly."""
    large: int = 600_000
    """It may grow to this size if it then holds every rule, or every hard one."""
    in_all: int = 12_000_000
    """For all the main diagrams of a ward, and as much for the rest. A cell takes 35 bytes."""
    worth_keeping: float = 0.7
    """People keep sharing a diagram until pruning leaves less than this part of it."""
    bound_width: int = 256
    """The beam of a search whose bound matters."""
    tries: int = 6
    """Subgradient steps in a search that is at least so wide. A narrower one takes a single step,
    since later calls go on from the last."""


class DiagramBuilder:
    """People with the same rules share a conjunction. Threads may build different ones."""

    def __init__(self, model: SearchModel) -> None:
        self._model, self._params = model, model.params[DiagramParams]
        self._people: dict[object, tuple[_Rules, list[int]]] = {}
        for person in range(model.people):
            rules = tuple(counters_on(model.program, person)), tallies_on(model.program, person)
            key = rules[0], tuple(map(id, rules[1]))
            self._people.setdefault(key, (rules, []))[1].append(person)
        self._letter, self._spelling = _letters(
            [rules for rules, _ in self._people.values()], model
        )
        self._known: dict[Counter, list[RankedPart]] = {}
        self.groups = list(self._people)

    def build(self, group: object) -> Conjunction:
        """Raises InputError if the rules have too many states."""
        (counters, tallies), people = self._people[group]
        model, letters = self._model, len(self._spelling)
        spelling = tuple(self._spelling.tolist())
        whole = conjunction(counters, tallies, len(model.days), spelling, self._known)
        if whole.cells_outside > self._params.in_all // len(self.groups):
            raise InputError("the rules have too many states together")
        prices = _by_letter(model.costs[people].min(axis=0), self._letter)
        ceiling = Ceiling(prices, model.share_terms()[0])
        return folded(whole, ceiling, *_node_limits(self._params, letters, len(self.groups)))

    def pricer(self, built: Sequence[Conjunction]) -> "DiagramPricer":
        """From the conjunction of each group."""
        own = {
            p: each for each, (_, ps) in zip(built, self._people.values(), strict=True) for p in ps
        }
        return DiagramPricer(self._model, self._letter, [own[person] for person in sorted(own)])


class DiagramPricer(Pricer):
    """Values that no rule tells apart, such as the roles of one shift, share a *letter*."""

    sees_all = True

    def __init__(self, model: SearchModel, letter: Array, own: Sequence[Conjunction]) -> None:
        self._model, self._params = model, model.params[DiagramParams]
        self.letter, self._own, self._threads = letter, own, threading.local()
        self._forest = forest_of(own)

    @property
    def search(self) -> Search:
        """The kernels' view, with this thread's own workspace."""
        if not hasattr(self._threads, "search"):
            work, days = workspace_for(self._forest), len(self._model.days)
            for row, each in zip(work.multipliers, self._own, strict=True):
                known = np.concatenate([np.zeros(0), *each.multipliers])
                row[: len(known)] = known
            prices = np.zeros((days, self.letter.max() + 1))
            self._threads.search = Search(self._forest, work, self.letter, prices)
        search: Search = self._threads.search
        return search

    def has_dead_ends(self, person: int) -> bool:
        """Whether a hard rule of theirs is left to the beam."""
        return any(part.is_hard for part in self._own[person].rest)

    def diagrams_of(self, person: int) -> list[Diagram]:
        return [self._own[person].main, *(part.diagram for part in self._own[person].rest)]

    @property
    def arcs(self) -> int:
        """Summed over the people."""
        everyone = (each for person in range(len(self._own)) for each in self.diagrams_of(person))
        return sum(int(np.count_nonzero(each.target != NEVER)) for each in everyone)

    @property
    def nodes(self) -> int:
        """Those of the main diagrams, summed over the people."""
        return sum(each.main.nodes for each in self._own)

    def sizes(self) -> dict[str, int]:
        """Summed over the people, for the statistics."""
        return {
            "nodes in diagrams": self.nodes,
            "counters left to the beam": sum(len(each.rest) for each in self._own),
        }

    def cheapest(
        self, people: Array, costs: Array, terms: Array, near: Array, cutoffs: Array, width: int
    ) -> Columns:
        columns = no_columns(len(people), near.shape[1], terms.shape[1])
        tries = self._params.tries if width >= self._params.bound_width else 1
        price_each(self.search, people, costs, terms, cutoffs, width, tries, columns)
        return columns

    def lower_bound(self, person: int, costs: Array, terms: Array, near: Array) -> float:
        return self._one(person, costs, terms, self._params.bound_width).bound

    def some(self, person: int, costs: Array, terms: Array, effort: int) -> Found:
        return self._one(person, costs, terms, width_for(effort))

    def _one(self, person: int, costs: Array, terms: Array, width: int) -> Found:
        near, cutoff = np.zeros((1, len(costs)), np.int16), np.full(1, math.inf)
        found = self.cheapest(np.array([person]), costs[None], terms[None], near, cutoff, width)
        path = found.schedules[0] if found.penalties[0] < math.inf else None
        return Found(path, bound=float(found.bounds[0]))

    def summary(self, person: int) -> Mapping[str, object]:
        main, rest, _ = self._own[person]
        return {
            "method": "decision diagram",
            "exact": "if the beam suffices" if rest else "yes",
            "nodes": main.nodes,
            "counters left to the beam": len(rest),
        }

    def pruned(
        self, costs: Array, terms: Array, ceilings: Array
    ) -> Generator[None, None, "DiagramPricer"]:
        """A pricer of the schedules that cost each person at most their ceiling, and maybe others.

        It yields now and then, so that other work can go on.
        """
        params, own, alike = self._params, list(self._own), defaultdict[object, list[int]](list)
        for person, before in enumerate(own):
            alike[id(before), costs[person].tobytes(), terms[person].tobytes()].append(person)
        limits = _node_limits(params, self._forest.target.shape[1], len(alike))
        for people in alike.values():
            first, highest = people[0], float(ceilings[people].max())
            ceiling = Ceiling(_by_letter(costs[first], self.letter), terms[first], highest)
            after = self._under(first, ceiling)
            fits = after.main.nodes <= limits[1] and after.cells_outside <= params.in_all / len(
                alike
            )
            if fits and after.main.nodes <= params.worth_keeping * own[first].main.nodes:
                after = pruned(folded(after, ceiling, *limits), ceiling) if after.rest else after
                for person in people:
                    own[person] = after
            yield None
        is_new = any(new is not old for new, old in zip(own, self._own, strict=True))
        return DiagramPricer(self._model, self.letter, own) if is_new else self

    def nodes_under(self, person: int, costs: Array, terms: Array, ceiling: float) -> int:
        """How many nodes pruning would leave in one person's main diagram."""
        return self._under(
            person, Ceiling(_by_letter(costs, self.letter), terms, ceiling)
        ).main.nodes

    def _under(self, person: int, ceiling: Ceiling) -> Conjunction:
        multipliers = self.search.work.multipliers[person]
        return pruned(self._own[person].with_multipliers(multipliers), ceiling)


def _node_limits(params: DiagramParams, letters: int, diagrams: int) -> tuple[int, int]:
    most = params.in_all // diagrams
    return min(params.small, most) // letters, min(params.large, most) // letters


def _letters(rules: Sequence[_Rules], model: SearchModel) -> tuple[Array, Array]:
    """Each value's letter, and a value for each letter."""
    terms = (
        t
        for counters, tallies in rules
        for own in (*(c.terms for c in counters), *tallies)
        for t in own
    )
    automata = {term.automaton for term in terms}
    tables = [table for automaton in automata for table in (automaton.target, automaton.add)]
    return number_rows(np.vstack([np.zeros((1, model.costs.shape[2]), np.int32), *tables]).T)


def _by_letter(costs: Array, letter: Array) -> Array:
    prices = np.full((letter.max() + 1, len(costs)), np.inf)
    np.minimum.at(prices, letter, costs.T)
    return np.ascontiguousarray(prices.T)
