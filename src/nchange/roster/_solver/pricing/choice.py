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
from nchange.roster._solver.pricing.person_solver import PersonSolver
from nchange.roster._solver.pricing.resources import ResourcePricer

Item = TypeVar("Item")
Built = TypeVar("Built")


@dataclass(frozen=True)
class PricerParams:
    longest_diagram: int = 100
    """In days. Over more, a diagram holds hardly any total, and resources do better."""
    hard_outside: int = 6
    """So many hard rules may be left to the beam. With more, it meets too many dead ends."""
    effort: int = 4
    """With which the beam must then settle whether each person has a schedule."""


class _DoesNotFit(Exception):
    """The beam could not cope with the hard rules that a main diagram lacks."""


def pricer_for(model: SearchModel, threads: int, seed: int, check: Callable[[], object]) -> Pricer:
    """Diagrams where they hold nearly every hard rule; else resources; else diagrams all the same.

    `check` is called between the steps, and may raise to end the work.

    Raises:
        InputError: If a rule is too large for both.
    """
    params = model.params[PricerParams]

    def each(build: Callable[[Item], Built], items: Iterable[Item]) -> Sequence[Built]:
        with ThreadPoolExecutor(threads, "nchange") as pool:
            return list(pool.map(lambda item: (check(), build(item))[1], items))

    def diagrams(must_fit: bool) -> Pricer:
        builder = DiagramBuilder(model)

        def build(group: object) -> Conjunction:
            built = builder.build(group)
            if must_fit and sum(part.is_hard for part in built.rest) > params.hard_outside:
                raise _DoesNotFit
            return built

        pricer, terms = builder.pricer(each(build, builder.groups)), model.share_terms()
        for person in filter(pricer.has_dead_ends, range(model.people if must_fit else 0)):
            if not pricer.some(person, model.costs[person], terms[person], params.effort).is_answer:
                raise _DoesNotFit
        return pricer

    def solver(person: int) -> PersonSolver:
        return PersonSolver(model.program, person, model.domains[person], model.params)

    if len(model.days) <= params.longest_diagram:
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
