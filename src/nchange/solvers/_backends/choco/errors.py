"""Carries an error out of a propagator to whoever started the search.

pychoco drops an exception from a callback and searches on, which loses solutions silently. It
has no hook for this, so the methods of its `Solver` that search are wrapped. For a model with no
propagator of ours they do as before.

A `ParallelPortfolio` holds Python's lock while its threads search, so one that calls a propagator
waits for ever. Its `add_model` is wrapped too, to keep the two apart in either order.
"""

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

import pychoco
from pychoco.exceptions import Contradiction
from pychoco.parallel_portfolio import ParallelPortfolio
from pychoco.solver import Solver

from nchange._errors import InputError

IN_PORTFOLIO = "a ParallelPortfolio cannot run the propagator, which is written in Python"

_SEARCHES = (
    "solve",
    "find_solution",
    "find_all_solutions",
    "find_optimal_solution",
    "find_all_optimal_solutions",
    "_propagate",
)
_errors: WeakKeyDictionary[pychoco.Model, list[BaseException]] = WeakKeyDictionary()
_in_portfolios: WeakSet[pychoco.Model] = WeakSet()


def is_in_portfolio(model: pychoco.Model) -> bool:
    return model in _in_portfolios


def watch_portfolios() -> None:
    add_model = ParallelPortfolio.add_model

    @wraps(add_model)
    def checked(portfolio: Any, model: pychoco.Model, *arguments: Any, **options: Any) -> Any:
        if model in _errors:
            raise InputError(
                f"{IN_PORTFOLIO}: pass encoding='sum' to changes, or add the model first"
            )
        _in_portfolios.add(model)
        return add_model(portfolio, model, *arguments, **options)

    ParallelPortfolio.add_model = checked


def guarded(model: pychoco.Model, propagate: Callable[[], None]) -> Callable[..., None]:
    """After an error every node fails, so the search ends at once and the error is raised."""
    errors = _errors.setdefault(model, [])

    def callback(*_variables: object) -> None:
        if not errors:
            try:
                return propagate()
            except Contradiction:
                raise
            except BaseException as error:
                errors.append(error)
        raise Contradiction

    return callback


def watch_errors() -> None:
    for name in _SEARCHES:
        setattr(Solver, name, _raising(getattr(Solver, name)))


def _raising(search: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(search)
    def checked(solver: Solver, *arguments: Any, **options: Any) -> Any:
        errors = _errors.get(solver.model)
        if errors is None:
            return search(solver, *arguments, **options)
        usual_hook = sys.unraisablehook

        def keep_interrupt(dropped: Any) -> None:
            """Ctrl-C mostly lands in pychoco's own frame, outside the guard."""
            if isinstance(dropped.exc_value, KeyboardInterrupt):
                errors.append(dropped.exc_value)
            else:
                usual_hook(dropped)

        sys.unraisablehook = keep_interrupt
        try:
            found = search(solver, *arguments, **options)
        finally:
            sys.unraisablehook = usual_hook
        if errors:
            raise errors[0]
        return found

    return checked
