"""The tie-break on circles: the same search, on a weighted sum of objective and criteria."""

from collections.abc import Sequence
from dataclasses import dataclass

from nchange._engine.arrays import Array
from nchange.roster._program import Program
from nchange.roster._solver.circle.evaluator import Evaluation
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.circle.model import CircleModel
from nchange.roster._solver.circle.search import run_on_circles
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.evaluator import precedes
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.tiebreak.repricing import weighted_sum
from nchange.roster._solver.tiebreak.ties import Criterion


@dataclass(frozen=True)
class CircleTieParams:
    circulation_seconds: float = 0.5
    """A circulation gains the most at once, and its proof can take far longer than its plan did."""
    for_search: float = 0.9
    """Of the time. The rest is for checking what was found."""


class CircleTies:
    """Lowers the criteria, the earlier before the later, and never raises the objective.

    Attributes:
        schedules: The best roster so far.
    """

    def __init__(
        self, incumbent: Incumbent, schedules: Array, start: Array | None, threads: int, seed: int
    ) -> None:
        self.schedules, self._model = schedules, incumbent.model
        self._threads, self._seed = threads, seed

    def settle(self, criteria: Sequence[Criterion], clock: Clock) -> None:
        model, params = self._model, self._model.params[CircleTieParams]
        programs = [model.program, *(criterion(self.schedules) for criterion in criteria)]
        if not any((levels := _values(programs, self.schedules))[1:]):
            return
        priced = weighted_sum(programs, levels, model.step or model.smallest_weight)
        best = CircleIncumbent(priced, clock.share(params.for_search).deadline, model.params)
        if best.is_circulation:
            best.deadline = min(best.deadline, clock.within(params.circulation_seconds).deadline)

        def tick() -> None:
            if not clock.left():
                best.over.set()

        run_on_circles(best, self.schedules, self._threads, self._seed, tick, may_cut=False)
        if best.schedules is not None and precedes(_values(programs, best.schedules), levels):
            self.schedules = best.schedules


def _values(programs: Sequence[Program], schedules: Array) -> list[float]:
    """Of a valid roster."""
    return [Evaluation(CircleModel(program), schedules, 0).objective for program in programs]
