"""The costs of `best` and `frontier`, checked and laid out by index."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

import numpy as np

from nchange import _engine
from nchange._engine.arrays import Array
from nchange._engine.automata.counter import Counter
from nchange._engine.automata.growth import Growth
from nchange._errors import InputError
from nchange._problem import frames
from nchange._problem.cost_table import EXACT_IN_FLOATS, LARGEST, Number, number, read_values
from nchange._problem.domains import Domains
from nchange._problem.model import Model
from nchange._problem.warning import warn
from nchange._rules.base import Setting


@dataclass(frozen=True)
class Costs:
    """What a solution costs.

    Attributes:
        values: By position and value. Python ints where float64 could not add them exactly.
        per_count: The cost of each unit of the count.
        pairs: The costs of neighbours, by their indices.
        whole: Every cost is an int, and so is every total.
    """

    model: Model
    values: Array
    per_count: Number
    pairs: dict[tuple[int, int], Number]
    whole: bool

    @classmethod
    def read(cls, costs: Any, change_cost: Any, domains: Domains, model: Model) -> "Costs":
        per_count, pairs = _read_change_cost(change_cost, model.setting)
        weighted = [(each.weight, each) for _, each in model.counters if each.weight]
        extras = [per_count, *pairs.values(), *(weight for weight, _ in weighted)]
        values, largest = read_values(costs, domains)
        whole = values.dtype.kind != "f" and all(isinstance(extra, int) for extra in extras)
        reach = len(values) * (largest + max(map(abs, pairs.values()), default=0.0))
        reach += abs(per_count) * float(model.most + 1)
        reach += sum(weight * _most_missed(counter) for weight, counter in weighted)
        if reach > LARGEST:
            raise InputError(f"the costs are too large: their sum could pass {LARGEST:g}")
        dtype = object if whole and 2 * reach > EXACT_IN_FLOATS else float
        if costs is None:
            values = np.broadcast_to(np.zeros((), dtype), values.shape)
        return cls(model, values.astype(dtype, copy=False), per_count, pairs, whole)

    def totals(self, paths: Array, counts: list[int]) -> list[Number]:
        """The cost of each column of values."""
        setting = self.model.setting
        terms, before = _engine.prices.sums(self.values, paths), setting.before
        for own, path, count in zip(terms, paths.T, counts, strict=True):
            if self.pairs:
                neighbours = pairwise(path.tolist() if before is None else [before, *path.tolist()])
                own += [self.pairs.get(pair, 0) for pair in neighbours]
            own.append(self.per_count * count)
            if weighted := [side for side in self.model.side_rules if side._weight]:
                values = tuple(map(setting.values.__getitem__, path.tolist()))
                own += [side._penalty(values, setting.history) for side in weighted]
        return [int(sum(own)) if self.whole else math.fsum(own) for own in terms]

    def warn_of_dodge(self, domains: Domains) -> None:
        """A mapping prices direct neighbours, even where the rule looks through idle values."""
        rule, values = self.model.rule, domains.values
        if not self.pairs or not getattr(rule, "_carries", False):
            return
        idle = [self.model.setting.index[v] for v in domains.own if v in getattr(rule, "_idle", ())]
        for ((a, b), cost), between in product(self.pairs.items(), idle):
            detour = self.pairs.get((a, between), 0) + self.pairs.get((between, b), 0)
            if detour < cost and a not in idle and b not in idle:
                warn(
                    f"change_cost prices direct neighbours only, so the cost of {values[a]!r} then "
                    f"{values[b]!r} is dodged by putting {values[between]!r} between them. For "
                    "costs that last through idle values, count with Changeover and pass "
                    "change_cost=1."
                )
                return


def _most_missed(counter: Counter) -> float:
    growth = Growth.of_counter(counter)
    return float(
        sum(max(least, growth.reach(stop - start)) for start, stop, least, _ in counter.windows)
    )


def _read_change_cost(
    change_cost: Any, setting: Setting
) -> tuple[Number, dict[tuple[int, int], Number]]:
    if frames.is_frame(change_cost) or frames.is_series(change_cost):
        change_cost = frames.pairs(change_cost, setting.index)
    if not isinstance(change_cost, Mapping):
        return number(0 if change_cost is None else change_cost, "change_cost"), {}
    pairs, index = {}, setting.index
    for pair, given in change_cost.items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise InputError(f"a key of change_cost must be a pair (a, b), not {pair!r}")
        cost = number(given, f"change_cost[{pair!r}]")
        if pair[0] in index and pair[1] in index:
            pairs[index[pair[0]], index[pair[1]]] = cost
    return 0, pairs
