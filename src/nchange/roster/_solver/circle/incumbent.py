"""The incumbent of a search on circles."""

from functools import cached_property

from nchange._engine.arrays import Array
from nchange.roster._program import Program
from nchange.roster._solver.circle.circulation import Circulation, CirculationParams
from nchange.roster._solver.circle.evaluator import Evaluation
from nchange.roster._solver.circle.model import CircleModel
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.params import DEFAULTS, SolveParams


class CircleIncumbent(Incumbent):
    """Until there is a roster, `nearest` is the one that misses the least, whatever it breaks."""

    def __init__(self, program: Program, deadline: float, params: SolveParams = DEFAULTS) -> None:
        super().__init__(program, deadline, params)
        self.circles, self.unplaced = CircleModel(program), set()

    @cached_property
    def circulation(self) -> Circulation | None:
        """Only a single circle has one."""
        return Circulation(self.circles, self.params) if len(self.circles.circles) == 1 else None

    @property
    def is_circulation(self) -> bool:
        """A small circulation is the whole problem, so no other model, and no kernel, is needed."""
        circulation, quick = self.circulation, self.params[CirculationParams].quick_arcs
        return circulation is not None and circulation.is_exact and len(circulation.tail) <= quick

    def evaluation(self, schedules: Array) -> Evaluation:
        return Evaluation(self.circles, schedules, self.model.hard_weight)

    def _evaluate(self, schedules: Array) -> tuple[float, bool]:
        evaluation = self.evaluation(schedules)
        return evaluation.objective, evaluation.is_valid
