"""One person's rules as a resource-constrained shortest path problem."""

import math

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.counter import Counter, Window
from nchange._engine.diagrams import to_go
from nchange._engine.rcsp.network import LEAST, MOST, PLENTY, RESOURCE, ResourceNetwork
from nchange._engine.rcsp.params import PathParams
from nchange._engine.rcsp.solver import PathSolver
from nchange._errors import InputError
from nchange.roster._constraints.draft import too_large
from nchange.roster._program import Program
from nchange.roster._solver.counters import counters_of, domains_of, tallies_on
from nchange.roster._solver.params import DEFAULTS, SolveParams


class PersonSolver(PathSolver):
    """It also counts what the person's shares are of, and bounds that only when it is told to.

    Attributes:
        rules: The rule that each resource comes from, or None for a share.
    """

    def __init__(
        self, program: Program, person: int, domains: Mask, params: SolveParams = DEFAULTS
    ) -> None:
        days, values = len(domains), program.values
        found = [(r, c) for r in program.rules[person] for c in counters_of(r, values, days)]
        counters, sources = [counter for _, counter in found], [rule.source for rule, _ in found]
        tallies = tallies_on(program, person)
        self._shares = [index for index, terms in enumerate(tallies) if terms]
        for index in self._shares:
            shares = program.shares[index]
            counters.append(Counter(tallies[index], (Window(0, days),), 0, shares.unit))
            sources.append(shares.source)
        try:
            super().__init__(counters, domains, params[PathParams])
        except InputError as error:
            sizes = [math.prod(len(a.final) for a, _ in counter.terms) for counter in counters]
            raise too_large(sources[np.argmax(sizes)], str(error)) from None
        self.rules = [
            found[c][0] if c < len(found) else None for c in self.resources.counter.tolist()
        ]
        self._share_resources = np.flatnonzero(self.resources.counter >= len(found))
        self._share_windows = self.network.windows[:, RESOURCE].searchsorted(self._share_resources)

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

    def network_for(self, terms: Array) -> ResourceNetwork | None:
        """The network in which the person's fair shares cost what these terms say."""
        if not self._shares:
            return None
        network, own, at = self.network, terms[self._shares], self._share_windows
        windows, weights = network.windows.copy(), network.weights.copy()
        windows[at, LEAST], weights[at] = own[:, to_go.LEAST], own[:, to_go.WEIGHT]
        windows[at, MOST] = own[:, to_go.MOST].clip(max=PLENTY)
        network = network._replace(windows=windows, weights=weights)
        if own[:, to_go.PRICE].any():
            earned = own[:, to_go.PRICE] @ network.use[:, self._share_resources]
            network = network._replace(cost=network.cost - earned[network.phase])
        return network

    def measure(self, schedule: Array, counts: Array) -> float:
        """What the person's own rules charge. `counts` gets what it counts for each fair share."""
        penalty, totals = self.totals(schedule)
        counts[self._shares] = totals[-1, self._share_resources]
        return penalty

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


def solver_of(program: Program, person: int) -> PersonSolver:
    return PersonSolver(program, person, domains_of(program)[person])


def sparing(solver: PersonSolver) -> Array:
    """Costs that save the shifts of which only a few are allowed."""
    caps = solver.caps().clip(1)
    return np.where(solver.domains, np.where(caps < len(solver.domains), 1 / caps, 0), np.inf)
