"""One person's rules as cheapest paths."""

import math
from collections.abc import Sequence

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.counter import Counter, Window
from nchange._engine.rcsp.network import LEAST, MOST, PLENTY, RESOURCE, ResourceNetwork
from nchange._engine.rcsp.solver import PathSolver
from nchange._errors import InputError
from nchange.roster._constraints.draft import too_large
from nchange.roster._program import Program
from nchange.roster._solver.counters import counters_of, terms_of


class Pricer(PathSolver):
    """It also counts what the person's shares are of, and bounds that only when it is told to.

    Attributes:
        rules: The rule that each resource comes from, or None for a share.
        shares: For each of the person's shares, its index in the program and their place in it.
        share_lanes: The resource of each.
    """

    def __init__(self, program: Program, person: int, domains: Mask) -> None:
        days, values = len(domains), program.values
        found = [(r, c) for r in program.rules[person] for c in counters_of(r, values, days)]
        counters, sources = [counter for _, counter in found], [rule.source for rule, _ in found]
        self.shares = [
            (index, shares.people.index(person))
            for index, shares in enumerate(program.shares)
            if person in shares.people
        ]
        for index, place in self.shares:
            shares = program.shares[index]
            terms = terms_of(shares.counts[place], values, days)
            counters.append(Counter(terms, (Window(0, days),), 0, shares.unit))
            sources.append(shares.source)
        try:
            super().__init__(counters, domains)
        except InputError as error:
            sizes = [math.prod(len(a.final) for a, _ in counter.terms) for counter in counters]
            raise too_large(sources[np.argmax(sizes)], str(error)) from None
        self.rules = [
            found[c][0] if c < len(found) else None for c in self.resources.counter.tolist()
        ]
        self.share_resources = np.flatnonzero(self.resources.counter >= len(found))
        self._share_windows = self.network.windows[:, RESOURCE].searchsorted(self.share_resources)

    def summary(self) -> dict[str, object]:
        """How this person is priced, for the statistics."""
        left = len(self.rules) - len(self._needed)
        is_whole = self.exact or self._dimensions.hopeless
        return {
            "method": "dynamic programming" if is_whole else "state-space restriction",
            "exact": "no" if not is_whole else "if the beam suffices" if left else "yes",
            "states": len(self.network.target),
            "resources in the table": len(self._needed),
            "resources left to the beam": left,
        }

    def within(self, bounds: Sequence[tuple[int, int, float]]) -> ResourceNetwork:
        """The network with this least, most and weight for each share."""
        windows, weights = self.network.windows.copy(), self.network.weights.copy()
        for window, (least, most, weight) in zip(self._share_windows.tolist(), bounds, strict=True):
            windows[window, LEAST], windows[window, MOST], weights[window] = least, most, weight
        return self.network._replace(windows=windows, weights=weights)

    def paid(self, network: ResourceNetwork, prices: Array) -> ResourceNetwork:
        """The network in which each share's count earns its price, by index in the program."""
        own = prices[[index for index, _ in self.shares]]
        earned = own @ network.use[:, self.share_resources]
        return network._replace(cost=network.cost - earned[network.phase])

    def caps(self) -> Array:
        """How often each value may be taken, going by the hard limits on it alone."""
        network, caps = self.network, np.full(len(self.network.target.T), float(PLENTY))
        for window in np.flatnonzero(
            np.isinf(network.weights) & (network.windows[:, MOST] < PLENTY)
        ):
            resource = network.windows[window, RESOURCE]
            letters = set(network.letter_of[network.use[:, resource].any(axis=0)].tolist())
            if len(letters) == 1 and (network.window[:, resource] == window).all():
                caps[list(letters)] = (
                    network.windows[window, MOST] // self.resources.grain[resource]
                )
        return caps[network.letter]


def pricer_of(program: Program, person: int) -> Pricer:
    return Pricer(program, person, domains_of(program)[person])


def domains_of(program: Program) -> Mask:
    """By person, day and value."""
    allowed = np.ones(program.costs.shape, bool)
    for person, days, values, _ in program.restrictions:
        barred = np.ones(len(program.values), bool)
        barred[list(values)] = False
        allowed[person, np.fromiter(days, int)[:, None], barred] = False
    return allowed


def sparing(pricer: Pricer) -> Array:
    """Costs that save the shifts of which only a few are allowed."""
    caps = pricer.caps().clip(1)
    return np.where(pricer.domains, np.where(caps < len(pricer.domains), 1 / caps, 0), np.inf)
