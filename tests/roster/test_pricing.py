"""The evaluator and the pricer, against every roster and schedule that the restated rules pass."""

import math

import numpy as np
import pytest
from steep_wards import steep_ward
from stepping import finished
from tiny_wards import objectives, random_ward

from nchange._engine.diagrams.to_go import PRICE
from nchange.roster._compile import Terms, compile_ward, encode
from nchange.roster._solver.evaluator import Evaluator
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.model import SearchModel, share_penalties
from nchange.roster._solver.objective import Objective
from nchange.roster._solver.params import SolveParams
from nchange.roster._solver.pricing.choice import PricerParams, pricer_for
from nchange.roster._solver.pricing.diagrams import DiagramBuilder, DiagramParams


def test_the_search_costs_rosters_as_the_restated_rules_do():
    rng, valid = np.random.default_rng(0), 0
    for seed in range(150):
        instance, options = random_ward(seed)
        terms, (rows, true) = Terms(**options), objectives(instance, options)
        incumbent = Incumbent(compile_ward(instance, terms), math.inf)
        good = rng.permutation(np.flatnonzero(np.isfinite(true)))[:10]
        for index in [*good, *rng.integers(true.size, size=10)]:
            choice = np.unravel_index(index, true.shape)
            roster = {
                p.id: own[at] for p, own, at in zip(instance.staff, rows, choice, strict=True)
            }
            cost = incumbent.cost(encode(instance, terms, roster))
            assert cost == pytest.approx(true[choice]), seed
        valid += len(good)
    assert valid > 500


def test_the_evaluator_follows_exhaustive_search_through_changes_to_blocks():
    finite = 0
    for seed in range(90):
        (instance, options), rng = random_ward(seed), np.random.default_rng(seed)
        choices, table = objectives(instance, options)
        terms, names = Terms(**options), [person.id for person in instance.staff]
        program = compile_ward(instance, terms)
        # A value's mark follows from the whole row, so blocks of marked rows cannot be mixed.
        if table.min() == math.inf or any(value.mark for value in program.values):
            continue
        cells = np.array([encode(instance, terms, dict.fromkeys(names, r))[0] for r in choices[0]])
        number = {row.tobytes(): at for at, row in enumerate(cells)}

        def objective(rows):
            return table[tuple(number[row.tobytes()] for row in rows)]  # noqa: B023

        rows = cells[rng.choice(np.argwhere(table < math.inf))]
        evaluator = Evaluator(Objective(program), rows)
        for _ in range(5):
            people = rng.permutation(len(rows))[: rng.integers(1, 4)]
            other, blocks = rng.choice(cells, len(people)), rng.random((6, instance.days)) < 0.4
            outcomes = np.tile(rows, (len(blocks), 1, 1))
            outcomes[:, people] = np.where(blocks[:, None], other, rows[people])
            after = evaluator.value() + evaluator.rises(people, outcomes.swapaxes(0, 1)[people])
            assert after == pytest.approx([objective(each) for each in outcomes]), seed
            for outcome in outcomes[after < math.inf][:1]:
                evaluator.become(outcome)
                rows, finite = outcome, finite + 1
    assert finite > 100


PRICERS = {
    "one diagram": [],
    "a diagram for each counter": [DiagramParams(small=1, large=1)],
    "resources": [PricerParams(longest_diagram=0)],
}


def built(seed, given):
    """A ward's model and pricer, every schedule, and what the first person's rules charge each."""
    instance, options = steep_ward(seed) if seed % 2 else random_ward(seed)
    model = SearchModel(compile_ward(instance, Terms(**options)), SolveParams(*given))
    if any(isinstance(each, DiagramParams) for each in given):
        builder = DiagramBuilder(model)  # The choice would fall on resources.
        pricer = builder.pricer([builder.build(group) for group in builder.groups])
    else:
        pricer = pricer_for(model, 1, 0, lambda: None)
    days, values = model.costs[0].shape
    rows = np.indices([values] * days, np.int16).reshape(days, -1).T.copy()
    return model, pricer, rows, model.rule_costs(0).of(rows)


def at_random_prices(model, rows, own, rng):
    """Everybody's costs and terms, and what each schedule costs the first person at them."""
    costs = model.costs + rng.integers(-90, 30, model.costs.shape) / 4
    totals = [sorted(rng.integers(8, size=2) * shares.unit) for shares in model.program.shares]
    terms = model.share_terms(totals)
    each = own + costs[0, model.days, rows].sum(axis=1)
    for index, shares in enumerate(model.program.shares):
        if 0 in shares.people:
            terms[0, index, PRICE] = price = rng.integers(-4, 5) / shares.unit
            counts = model.share_counts(index, shares.people.index(0), rows)
            each += share_penalties(terms[0, [index]], counts[:, None]) - price * counts
    return costs, terms, each


@pytest.mark.parametrize("kind", PRICERS)
def test_the_cheapest_schedule_and_its_bound(kind):
    rng, solved, first = np.random.default_rng(0), 0, np.zeros(1, int)
    for seed in range(100):
        model, pricer, rows, own = built(seed, PRICERS[kind])
        costs, terms, each = at_random_prices(model, rows, own, rng)
        near, least = rows[None, own.argmin()], each.min()
        for width in 1, 2, 4096:
            found = pricer.cheapest(first, costs[:1], terms[:1], near, np.full(1, np.inf), width)
            assert found.bounds[0] <= least + 1e-6, seed
        if (own + model.costs[0, model.days, rows].sum(axis=1)).min() == math.inf:
            assert pricer.some(0, costs[0], model.share_terms()[0], 8).bound == math.inf, seed
        elif least < math.inf:
            assert found.bounds[0] == pytest.approx(least, abs=0.01), seed
            (at,) = np.flatnonzero((rows == found.schedules).all(axis=1))
            assert (each[at], found.penalties[0]) == pytest.approx((least, own[at])), seed
            assert (found.counts == model.penalties_of(first, found.schedules)[1]).all(), seed
            solved += 1
    assert solved > 50


@pytest.mark.parametrize("given", [[], [DiagramParams(small=40, large=40)]], ids=["whole", "parts"])
def test_pruning_keeps_every_schedule_under_the_ceiling_at_its_cost(given):
    rng, kept, dropped = np.random.default_rng(1), 0, 0
    for seed in range(70):
        model, pricer, rows, own = built(seed, given)
        costs, terms, each = at_random_prices(model, rows, own, rng)
        if each.min() == math.inf:
            continue
        pricer.lower_bound(0, costs[0], terms[0], rows[0])  # It moves the multipliers.
        ceiling = np.quantile(each[each < math.inf], rng.random() / 2, method="lower")
        smaller = finished(pricer.pruned(costs, terms, np.full(model.people, ceiling + 1e-6)))
        for at in rng.permutation(np.flatnonzero(each < math.inf))[:40]:
            alone = np.where(rows[at, :, None] == np.arange(costs.shape[2]), costs[0], np.inf)
            bound = smaller.lower_bound(0, alone, terms[0], rows[at])
            assert bound == pytest.approx(each[at]) or (bound == math.inf and each[at] > ceiling)
            kept, dropped = kept + (each[at] <= ceiling), dropped + (bound == math.inf)
    assert min(kept, dropped) > 100
