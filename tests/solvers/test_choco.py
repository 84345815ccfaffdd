import itertools
import random
import signal
import subprocess
import sys

import harness
import pychoco
import pytest
from harness import ALL_COUNTING, SIDES, random_case
from solver_adapters import Choco, solutions

import nchange as nc
from nchange._problem.model import Model
from nchange.solvers._backends.choco import propagator
from nchange.solvers.choco import changes


def check_every_node(adapter, variables, allowed, seed):
    """Search at random: at each node, the domains hold just the values of the solutions left."""
    rng, nodes = random.Random(seed), []

    def choose(_variables):
        domains = [set(variable.get_domain_values()) for variable in variables]
        nodes.append(domains)
        open_ = [variable for variable in variables if not variable.is_instantiated()]
        return rng.choice(open_) if open_ else None

    solver = adapter.model.get_solver()
    solver.set_custom_search(variables, choose, lambda x: rng.choice(x.get_domain_values()))
    found = []
    while solver.solve():
        found.append(tuple(variable.get_value() for variable in variables))
    assert sorted(found) == sorted(allowed)
    assert not allowed or (nodes and solver.get_fail_count() == 0)
    for domains in nodes:
        left = [each for each in allowed if all(map(set.__contains__, domains, each))]
        assert domains == [set(column) for column in zip(*left, strict=True)]


def variables_of(adapter, case):
    """As the rule takes them, and in one list."""
    if not case.counting.components:
        return (xs := list(map(adapter.integer, case.domains))), xs
    xs = [tuple(map(adapter.integer, domain)) for domain in case.domains]
    return xs, list(itertools.chain(*xs))


def flat(case, values):
    return tuple(itertools.chain(*values)) if case.counting.components else values


@pytest.mark.parametrize("make", ALL_COUNTING)
def test_the_count_is_exact_at_every_node(make):
    for seed in range(8):
        case, adapter = random_case(make, seed, sides=[], most_sequences=100), Choco()
        xs, variables = variables_of(adapter, case)
        count = adapter.changes(xs, case.counting.rule, case.history)
        adapter.restrict(count, sorted(case.nchange or range(99)))
        allowed = [(*flat(case, values), each) for values, each in case.solutions().items()]
        check_every_node(adapter, [*variables, count], allowed, seed)


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("make", [harness.smooth, harness.pair])
def test_a_side_rule_is_exact_at_every_node(make, side):
    for seed in range(8):
        case, adapter = random_case(make, seed, sides=[side], most_sequences=100), Choco()
        case.nchange = None
        xs, variables = variables_of(adapter, case)
        adapter.require(xs, case.sides[0].rule, case.history)
        check_every_node(adapter, variables, [flat(case, each) for each in case.solutions()], seed)


def test_bounded_variables_views_and_more_than_64_values():
    adapter, rule = Choco(), nc.Change("<")
    x, y = adapter.wide(0, 69), adapter.integer([1, 68])
    xs = [x, y, x + 1, -y, y == 1]
    found = solutions(adapter, xs, adapter.changes(xs, rule))
    assert len(set(found)) == len(found) == 140
    assert all(rule.count(values) == count for values, count in found)


def searchable():
    """The solver is taken before the rule is posted."""
    model = pychoco.Model()
    solver = model.get_solver()
    return solver, changes(model, model.intvars(6, 0, 3), nc.Change("!="))


@pytest.mark.parametrize("error", [MemoryError, KeyboardInterrupt])
@pytest.mark.parametrize("method", ["solve", "find_solution", "find_all_solutions", "optimal"])
def test_an_error_in_the_propagator_reaches_the_caller(monkeypatch, method, error):
    supports, calls = Model.supports, itertools.count()

    def failing(*arguments):
        if next(calls) == 2:
            raise error
        return supports(*arguments)

    monkeypatch.setattr(Model, "supports", failing)
    solver, count = searchable()
    for _ in range(2):
        with pytest.raises(error):
            solver.find_optimal_solution(count, True) if method == "optimal" else getattr(
                solver, method
            )()
    assert searchable()[0].solve()


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
def test_an_interrupt_during_the_search_is_not_lost():
    model = pychoco.Model()
    changes(model, model.intvars(40, 0, 9), nc.Change("!="), encoding="propagator")
    solver = model.get_solver()
    usual = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            solver.find_all_solutions(time_limit="20s")
    finally:
        signal.signal(signal.SIGALRM, usual)


def test_pychocos_table_of_propagators_is_not_overrun(monkeypatch):
    monkeypatch.setattr(propagator, "MOST_PROPAGATORS", propagator._Propagator.posted + 1)
    adapter, rule = Choco(), nc.Change("!=")
    xs = [adapter.integer([0, 1]), 0]
    first = adapter.changes(xs, rule)
    with pytest.warns(RuntimeWarning, match="posting the sum"):
        second = adapter.changes(xs, rule)
    assert solutions(adapter, xs, first, second) == [((0, 0), 0, 0), ((1, 0), 1, 1)]
    with pytest.raises(nc.InputError, match="propagators in a process"):
        Choco("propagator").changes([0], rule)


def test_a_model_that_learns_clauses_gets_the_sum():
    for seed in range(10):
        rng, adapter, rule = random.Random(seed), Choco(lcg=True), nc.Change("!=")
        domains = [sorted(rng.sample(range(4), 3)) for _ in range(6)]
        xs = list(map(adapter.integer, domains))
        adapter.restrict(adapter.changes(xs, rule), [2, 3])
        expected = [(each,) for each in itertools.product(*domains) if rule.count(each) in (2, 3)]
        assert solutions(adapter, xs) == expected
    with pytest.raises(nc.InputError, match=r"lcg=True.* use encoding='sum'"):
        Choco("propagator", lcg=True).changes([0], rule)


PORTFOLIO = """
import pychoco, pytest
from pychoco.parallel_portfolio import ParallelPortfolio
from nchange import Change, InputError
from nchange.solvers.choco import changes

def filled(model, **options):
    xs = model.intvars(6, 0, 3)
    model.arithm(changes(model, xs, Change("!="), **options), "=", 4).post()
    return model

portfolio, first = ParallelPortfolio(), pychoco.Model()
with pytest.raises(InputError, match="ParallelPortfolio.* pass encoding='sum'"):
    portfolio.add_model(filled(pychoco.Model()))
portfolio.add_model(first)
with pytest.raises(InputError, match="ParallelPortfolio.* use encoding='sum'"):
    filled(first, encoding="propagator")
filled(first)
portfolio.add_model(filled(pychoco.Model(), encoding="sum"))
long = pychoco.Model()
changes(long, [long.intvar(k % 3, k % 3 + 1) for k in range(20)], Change("!="))
portfolio.add_model(long)
assert portfolio.solve()
"""


def test_a_parallel_portfolio_never_meets_the_propagator():
    """In a process of its own, as the fault is a hang."""
    done = subprocess.run([sys.executable, "-c", PORTFOLIO], capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr


def searched(model, xs, count, how):
    """The sequences that one way of searching finds."""
    solver, found = model.get_solver(), []
    if how == "find_all_solutions":
        return [tuple(map(each.get_int_val, xs)) for each in solver.find_all_solutions()]
    if how == "set_objective":
        model.set_objective(count, False)
    while solver.solve():
        found.append(tuple(x.get_value() for x in xs))
    return found


@pytest.mark.parametrize("how", ["solve", "find_all_solutions", "set_objective"])
@pytest.mark.parametrize("make", [harness.change, harness.change_idle, harness.variation])
def test_the_default_on_a_long_sequence_loses_no_solution(make, how):
    for seed in range(12):
        case, adapter = random_case(make, seed, sides=[], most_sequences=60), Choco(lcg=seed == 0)
        case.domains += [domain[:1] for domain in case.domains * 13][:13]
        case.nchange = None
        counts = sorted(case.solutions().values())
        case.nchange = set(range(max(1, counts[0] + [0, 1, 2, 99][seed % 4])))
        xs = list(map(adapter.integer, case.domains))
        count = adapter.changes(xs, case.counting.rule, case.history)
        adapter.model.arithm(count, "<=", max(case.nchange)).post()
        found, expected = searched(adapter.model, xs, count, how), case.solutions()
        if how == "set_objective":
            assert [expected[each] for each in found[-1:]] == sorted(expected.values())[:1], seed
        else:
            assert sorted(found) == sorted(expected), seed


@pytest.mark.parametrize("search", ["optimise", "tight", "too tight"])
def test_the_default_proves_the_fewest_changes_over_200_positions(search):
    rng, model, rule = random.Random(0), pychoco.Model(), nc.Change("!=")
    domains = [rng.sample(range(20), 10) for _ in range(200)]
    solver, fewest = model.get_solver(), nc.Problem(domains, rule).best().nchange
    count = changes(model, list(map(model.intvar, domains)), rule)
    if search == "optimise":
        best = solver.find_optimal_solution(count, False, node_limit=20_000)
        assert best.get_int_val(count) == fewest
    else:
        model.arithm(count, "<=", fewest - (search == "too tight")).post()
        assert solver.solve(node_limit=20_000) == (search == "tight")
    assert solver.get_search_state() != "STOPPED"
