"""Bounds, pruning and proofs against exhaustive search, from a roster that is only second best.

A schedule that is wrongly pruned then shows as a false proof, as nothing else can find the best.
"""

import math

import numpy as np
import pytest
from steep_wards import steep_ward
from stepping import finished, until_idle
from tiny_wards import objectives

from nchange.roster import plan
from nchange.roster._compile import Terms, compile_ward, encode
from nchange.roster._solver.colgen.arc_flow import ArcFlowParams, close_gap
from nchange.roster._solver.colgen.branch_and_price import Tree
from nchange.roster._solver.incumbent import FractionalRoster, Incumbent
from nchange.roster._solver.lagrangian_bound import bound_and_prune, dual_at
from nchange.roster._solver.params import SolveParams
from nchange.roster._solver.pricing.diagrams import DiagramBuilder, DiagramParams


@pytest.fixture(scope="module")
def wards():
    """Each with its options, its least objective, and a roster of the next."""
    found = []
    for seed in range(70):
        instance, options = steep_ward(seed)
        choices, table = objectives(instance, options)
        worse = np.where(table > table.min() + 1e-6, table, math.inf)
        if worse.min() < math.inf:
            rows = zip(
                instance.staff, choices, np.unravel_index(worse.argmin(), worse.shape), strict=True
            )
            found.append((instance, options, table.min(), {p.id: own[at] for p, own, at in rows}))
    assert len(found) > 30
    return found


def second_best(instance, options, roster, *given):
    """An incumbent with this roster, whose estimate of the LP has random prices."""
    terms, rng = Terms(**options), np.random.default_rng(0)
    incumbent = Incumbent(compile_ward(instance, terms), math.inf, SolveParams(*given))
    model, builder = incumbent.model, DiagramBuilder(incumbent.model)
    incumbent.pricer = builder.pricer([builder.build(group) for group in builder.groups])
    incumbent.offer(encode(instance, terms, roster))
    slopes = model.couplings.slopes
    prices = rng.normal(0, 3, len(slopes)).clip(slopes[:, -1], slopes[:, 0])
    columns = np.arange(model.people), incumbent.schedules, np.ones(model.people)
    incumbent.estimate = FractionalRoster(prices, *columns)
    return incumbent


@pytest.mark.parametrize("cells", [1, 60, 10_000])
def test_branch_and_price_finds_the_best_among_the_pruned_diagrams(wards, cells):
    pruned = 0
    for at, (instance, options, best, roster) in enumerate(wards):
        incumbent = second_best(instance, options, roster, DiagramParams(cells, cells))
        whole = incumbent.pricer
        until_idle(bound_and_prune(incumbent))
        assert incumbent.bound <= best + 1e-6, at
        pruned += incumbent.pricer is not whole
        until_idle(Tree(incumbent).search())
        assert incumbent.proved and incumbent.objective == pytest.approx(best), at
    assert pruned > 10 or cells == 1


@pytest.mark.parametrize(("cells", "most_arcs"), [(1, 10_000), (10_000, 10_000), (10_000, 25)])
def test_the_arc_flow_mip_never_bounds_past_the_best(wards, cells, most_arcs):
    raised = 0
    for at, (instance, options, best, roster) in enumerate(wards):
        given = DiagramParams(cells, cells), ArcFlowParams(most_arcs)
        incumbent = second_best(instance, options, roster, *given)
        dual = finished(dual_at(incumbent, incumbent.estimate.prices))
        totals = [(0, math.inf)] * len(incumbent.program.shares)
        bound = finished(close_gap(incumbent, dual, totals, dual.bound, 60))
        assert bound <= best + 1e-6, at
        if most_arcs > 1000 and not totals:
            assert incumbent.objective == pytest.approx(best), at
        raised += bound > dual.bound + 1e-6
    assert raised > 5


def test_steep_wards_are_planned_and_proved(wards):
    for at, (instance, options, best, _) in enumerate(wards):
        result = plan(instance, threads=1 + at % 2, **options)
        assert (result.status, result.objective) == ("optimal", pytest.approx(best)), at
