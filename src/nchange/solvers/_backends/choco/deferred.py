"""Redundant constraints on a count, put off until the search shows whether they are needed.

Reading the domains for them takes several times as long as Choco needs to meet a loose limit. A
call cannot tell how its count will be used, so they are posted as the model's next search begins,
unless that only looks for a solution and the count has plenty of room.
"""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, NamedTuple

import pychoco
from pychoco import backend
from pychoco.parallel_portfolio import ParallelPortfolio
from pychoco.solver import Solver

from nchange.solvers._backends.choco.host import ChocoHost
from nchange.solvers._encodings.count import plain_count, tighten
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.number import Number

_SATISFYING = "solve", "find_solution"
_EXHAUSTIVE = "find_all_solutions", "find_optimal_solution", "find_all_optimal_solutions"


class _Deferred(NamedTuple):
    count: Number
    post: Callable[[], None]


def count_by_deferred_sum(counting: Counting) -> Number:
    host = counting.host
    assert isinstance(host, ChocoHost)
    count, amounts = plain_count(counting)
    _waiting(host.model).append(_Deferred(count, partial(tighten, counting, amounts, count)))
    if host.learns_clauses() or vars(host.model).get("_nchange_posts_at_once"):
        _post_all(host.model)
    return count


def _waiting(model: pychoco.Model) -> list[_Deferred]:
    """Kept on the model: they refer to it, so a weak dictionary would never let it go."""
    waiting: list[_Deferred] = vars(model).setdefault("_nchange_deferred", [])
    return waiting


def _post_all(model: pychoco.Model) -> None:
    while waiting := _waiting(model):
        waiting.pop(0).post()


def _post_from_now_on(model: pychoco.Model) -> None:
    vars(model)["_nchange_posts_at_once"] = True
    _post_all(model)


def _post_if_tight(solver: Solver) -> None:
    model = solver.model
    if _waiting(model) and solver.get_search_state() == "NEW":
        is_consistent = backend.propagate(solver._handle)
        if not is_consistent:  # Choco would forget the failure, and search on.
            ChocoHost(model).post_clause([])
        _waiting(model)[:] = filter(_is_tight, _waiting(model) if is_consistent else ())
    _post_all(model)


def _is_tight(deferred: _Deferred) -> bool:
    """Whether propagation has left the count less than half of its range."""
    count = deferred.count
    left: int = count.variable.get_ub() - count.variable.get_lb()
    return 2 * left < count.high - count.low


def watch_searches() -> None:
    """pychoco has no hook on the start of a search, so its methods are wrapped."""
    for name in _SATISFYING:
        _precede(Solver, name, lambda solver, *_, **__: _post_if_tight(solver))
    for name in _EXHAUSTIVE:
        _precede(Solver, name, lambda solver, *_, **__: _post_all(solver.model))
    _precede(pychoco.Model, "set_objective", lambda model, *_, **__: _post_from_now_on(model))
    _precede(ParallelPortfolio, "add_model", lambda _, model, *__, **___: _post_from_now_on(model))


def _precede(owner: type, name: str, first: Callable[..., None]) -> None:
    method = getattr(owner, name)

    @wraps(method)
    def both(*arguments: Any, **options: Any) -> Any:
        first(*arguments, **options)
        return method(*arguments, **options)

    setattr(owner, name, both)
