"""Choosing and building the pricer that suits a ward."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

from nchange._engine.diagrams.conjunction import Conjunction
from nchange._errors import InputError
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.pricing.base import Pricer
from nchange.roster._solver.pricing.diagrams import DiagramBuilder
from nchange.roster._solver.pricing.pricer import PersonSolver
from nchange.roster._solver.pricing.resources import ResourcePricer

Item = TypeVar("Item")
Built = TypeVar("Built")


@dataclass(frozen=True)
class PricerParams:
    longest_diagram: int = 100
    """In days. Over more, a diagram holds hardly any total, and resources do better."""


class _DoesNotFit(Exception):
    """A hard rule is left outside a main diagram."""


def pricer_for(model: SearchModel, threads: int, seed: int, check: Callable[[], object]) -> Pricer:
    """Diagrams where they hold every hard rule; else resources; else diagrams all the same.

    `check` is called between the steps, and may raise to end the work.

    Raises:
        InputError: If a rule is too large for both.
    """

    def each(build: Callable[[Item], Built], items: Iterable[Item]) -> Sequence[Built]:
        with ThreadPoolExecutor(threads, "nchange") as pool:
            return list(pool.map(lambda item: (check(), build(item))[1], items))

    def diagrams(must_fit: bool) -> Pricer:
        builder = DiagramBuilder(model)

        def build(group: object) -> Conjunction:
            built = builder.build(group)
            if must_fit and any(part.is_hard for part in built.rest):
                raise _DoesNotFit
            return built

        return builder.pricer(each(build, builder.groups))

    def solver(person: int) -> PersonSolver:
        return PersonSolver(model.program, person, model.domains[person], model.params)

    if len(model.days) <= model.params[PricerParams].longest_diagram:
        try:
            return diagrams(must_fit=True)
        except (_DoesNotFit, InputError):
            pass
    try:
        return ResourcePricer(model, each(solver, range(model.people)), seed)
    except InputError as refusal:
        try:
            return diagrams(must_fit=False)
        except InputError:
            raise refusal from None
