"""Start and stop variables between two one-hot rows, for a MILP.

With all of their rows, these are just what a flow of transitions between the two can give, so a
chain of them is as tight as that flow, with d variables in place of d².
"""

import operator

from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.logic import Letters, Literal, negated
from nchange.solvers._modelling.number import Number, sum_of


class Starts:
    """For each label, whether a run of it starts at the second row, and whether one stops there.

    At first each is only no less than the truth. `link` and `cap` together make it equal.
    """

    def __init__(self, host: Host, before: Letters, after: Letters) -> None:
        self._host, self._before, self._after = host, before, after
        self._is_binary = len(after) == 2 and before.keys() == after.keys()
        self._open: list[int] = []
        self.starts: dict[int, Number] = {}
        for label, now in after.items():
            then = before.get(label, False)
            if isinstance(then, bool) or isinstance(now, bool):
                self.starts[label] = Number.of(host, now & negated(then))
            elif self._is_binary and self._open:
                self.starts[label] = self.stop(self._open[0])
            else:
                self.starts[label] = Number.of(host, Literal(host, host.rise(then.raw, now.raw)))
                self._open.append(label)

    def stop(self, label: int) -> Number:
        then, now = self._before.get(label, False), self._after.get(label, False)
        stop = sum_of(self._host, [self.starts.get(label, 0), then, negated(now), -1])
        return Number(self._host, stop.weighted, stop.offset, [(0, 1)])

    def cap(self, allowed: Letters) -> None:
        """A run starts only where its label is allowed to."""
        for label, start in self.starts.items():
            start.post(operator.le, Number.of(self._host, allowed.get(label, False)))

    def link(self) -> None:
        """A run starts only where that of another label stops: Hall's condition for the flow."""
        if self._is_binary or not self._open:
            return
        switch = Number.of(self._host, Literal(self._host))
        switch.post(operator.eq, sum_of(self._host, self.starts.values()))
        for label in self._open:
            switch.post(operator.ge, self.starts[label] + self.stop(label))
