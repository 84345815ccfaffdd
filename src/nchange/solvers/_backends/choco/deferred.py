"""The sum at once, and stronger filtering only when the search shows that it is needed.

Even reading the domains takes longer than Choco needs to meet a loose limit. A call cannot tell how
its count will be used. So the redundant constraints wait until the model's next search begins, and
are dropped if that only looks for a solution and the count has plenty of room.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any

import pychoco
from pychoco import backend
from pychoco.parallel_portfolio import ParallelPortfolio
from pychoco.solver import Solver

from nchange.solvers._backends.choco.errors import is_in_portfolio
from nchange.solvers._backends.choco.host import ChocoHost
from nchange.solvers._backends.choco.propagator import (
    count_by_propagator,
    has_room,
    why_no_propagator,
)
from nchange.solvers._encodings.count import is_forced, plain_count, tighten
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.number import Number


@dataclass
class _PlainSum:
    host: ChocoHost
    counting: Counting
    total: Number
    amounts: list[Number]

    def is_tight(self) -> bool:
        """Whether propagation has left the count less than half of its range."""
        left: int = self.total.variable.get_ub() - self.total.variable.get_lb()
        return 2 * left < self.total.high - self.total.low

    def strengthen(self) -> None:
        """The propagator repays its calls into Python only where the domains force changes."""
        tighten(self.counting, self.amounts, self.total)
        if is_forced(self.counting) and has_room() and not why_no_propagator(self.host):
            self.total.post(operator.eq, count_by_propagator(self.counting))


@dataclass
class _Waiting:
    sums: list[_PlainSum] = field(default_factory=list)
    has_objective: bool = False

    @staticmethod
    def of(model: pychoco.Model) -> "_Waiting":
        """Kept on the model: the sums refer to it, so a weak dictionary would never let it go."""
        waiting: _Waiting = vars(model).setdefault("_nchange_waiting", _Waiting())
        return waiting

    def strengthen(self) -> None:
        while self.sums:
            self.sums.pop(0).strengthen()


def count_by_deferred_sum(counting: Counting) -> Number:
    host = counting.host
    assert isinstance(host, ChocoHost)
    (waiting := _Waiting.of(host.model)).sums.append(
        plain := _PlainSum(host, counting, *plain_count(counting))
    )
    if host.learns_clauses() or is_in_portfolio(host.model):
        waiting.strengthen()
    return plain.total


def watch_searches() -> None:
    """pychoco has no hook on the start of a search, so its methods are wrapped."""
    for name in "solve", "find_solution":
        _precede(Solver, name, _before_one_solution)
    for name in "find_all_solutions", "find_optimal_solution", "find_all_optimal_solutions":
        _precede(Solver, name, _before_a_whole_search)
    _precede(pychoco.Model, "set_objective", _note_objective)
    _precede(ParallelPortfolio, "add_model", _before_a_portfolio)


def _before_one_solution(solver: Solver, *_: Any, **__: Any) -> None:
    waiting = _Waiting.of(solver.model)
    if waiting.sums and not waiting.has_objective and solver.get_search_state() == "NEW":
        if backend.propagate(solver._handle):
            waiting.sums = [each for each in waiting.sums if each.is_tight()]
        else:  # Choco would forget the failure, and search on.
            waiting.sums.clear()
            ChocoHost(solver.model).post_clause([])
    waiting.strengthen()


def _before_a_whole_search(solver: Solver, *_: Any, **__: Any) -> None:
    _Waiting.of(solver.model).strengthen()


def _note_objective(model: pychoco.Model, *_: Any, **__: Any) -> None:
    _Waiting.of(model).has_objective = True


def _before_a_portfolio(_portfolio: Any, model: pychoco.Model, *_: Any, **__: Any) -> None:
    _Waiting.of(model).strengthen()


def _precede(owner: type, name: str, first: Callable[..., None]) -> None:
    method = getattr(owner, name)

    @wraps(method)
    def both(*arguments: Any, **options: Any) -> Any:
        first(*arguments, **options)
        return method(*arguments, **options)

    setattr(owner, name, both)
