"""Proofs that no circular roster meets some hard constraints."""

import math

import numpy as np

from nchange.roster._program import Program
from nchange.roster._solver.circle.branch_and_bound import FlowTree
from nchange.roster._solver.circle.cutting import cut_open
from nchange.roster._solver.circle.formulation import CircleFormulation
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.circle.model import CircleModel
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.conflicts.quickxplain import (
    Constraint,
    alone_in,
    hard_constraints,
    with_only,
)
from nchange.roster._solver.conflicts.refutation import RefutationParams, refutes
from nchange.roster._solver.params import SolveParams


def refutes_on_circles(
    program: Program, constraints: list[Constraint], clock: Clock, params: SolveParams
) -> bool:
    """Whether it is proved in the time, by the smallest model that can tell."""
    if not clock.left():
        return False
    asked = CircleIncumbent(with_only(program, constraints), clock.deadline, params)
    model = asked.circles
    if (circulation := asked.circulation) is not None:
        tree = FlowTree(circulation, asked.model, np.random.default_rng(0), is_free=True)
        if all(flow is None for flow in tree.flows(clock)):
            return tree.open_bound == math.inf
        if circulation.is_exact:
            return False
    if model.columns <= params[RefutationParams].largest_mip:
        return _is_infeasible(model, clock, params)
    if circulation is None and _someone_has_no_schedule(model, clock, params):
        return True
    loose = cut_open(model, closes=model.repeats_alone)
    return refutes(loose, hard_constraints(loose), clock, params)


def _someone_has_no_schedule(model: CircleModel, clock: Clock, params: SolveParams) -> bool:
    """Where each row repeats by itself. People with the same rules are asked about once."""
    program = model.program
    kinds = {(own, model.domains[at].tobytes()): at for at, own in enumerate(program.rules)}
    alone = (CircleModel(alone_in(program, person)) for person in kinds.values() if clock.left())
    return any(_is_infeasible(each, clock, params) for each in alone)


def _is_infeasible(model: CircleModel, clock: Clock, params: SolveParams) -> bool:
    formulation = CircleFormulation(model, model.domains, params)
    return formulation.mip.minimise(formulation.post(model.program)[0], clock).bound == math.inf
