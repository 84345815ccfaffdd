"""Ending a search before its deadline, once it has stopped gaining."""

import math
import time
from dataclasses import dataclass

from nchange.roster._solver.incumbent import Incumbent


@dataclass(frozen=True)
class PatienceParams:
    seconds: float = 2.5
    """The least wait for a gain. It is also at least as long as the gains so far have taken."""
    cells_a_second: float = 2500
    """A ward with many cells gets longer, since its search gains in longer strides."""
    narrowing: float = 0.9
    """A better bound is a gain if it leaves no more than this part of the gap: a proof is near."""


class Patience:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._params = incumbent, incumbent.params[PatienceParams]
        self._started = self._gained = time.monotonic()
        self._objective = self._gap = math.inf

    def end_if_stalled(self) -> None:
        """Call it a few times a second. It never ends a search that has no roster yet."""
        incumbent, params, now = self._incumbent, self._params, time.monotonic()
        objective, cells = incumbent.objective, incumbent.model.costs[..., 0].size
        gap = objective - max(incumbent.bound, incumbent.program.offset)
        if (
            objective == math.inf
            or objective < self._objective
            or gap < params.narrowing * self._gap
        ):
            self._gained, self._objective, self._gap = now, objective, gap
        wait = max(params.seconds, cells / params.cells_a_second, self._gained - self._started)
        if now - self._gained > wait:
            incumbent.over.set()
