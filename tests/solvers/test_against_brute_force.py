"""Every adapter and encoding finds the brute force's solutions, each once."""

import harness
import pytest
from harness import ALL_COUNTING, SIDES, random_case
from solver_adapters import (
    ADAPTERS,
    as_integer,
    as_row,
    as_wide,
    solutions,
    solutions_of_case,
    terms_for,
)

import nchange as nc

FORMS = [as_integer], [as_row], [as_integer, as_row]
HOSTS = ["cpsat-sum", "choco-sum", "choco-lcg", "cpmpy-ortools", "highs", "pulp", "pyomo"]
THIN = ["pulp", "pyomo", "choco-lcg", "highs-flow", "highs-sum"]
every_adapter = pytest.mark.parametrize("name", ADAPTERS)
every_host = pytest.mark.parametrize("name", HOSTS)
for_wide_domains = pytest.mark.parametrize(
    "name", ["cpsat-sum", "choco-sum", "cpmpy-ortools", "highs"]
)


def seeds(name, rounds=1):
    """A thin variant adds little of its own, so it takes only the cases that mix the forms."""
    return range(2, 3 * rounds, 3) if name in THIN else range(3 * rounds)


def small_case(make, seed, **options):
    return random_case(make, seed, most_sequences=40, **options)


def check(name, case, forms, seed):
    adapter = ADAPTERS[name]()
    xs = terms_for(adapter, case, forms, seed)
    assert solutions_of_case(adapter, case, xs) == sorted(case.solutions().items()), seed


@every_adapter
@pytest.mark.parametrize("make", ALL_COUNTING)
def test_counting_rules(name, make):
    for seed in seeds(name):
        check(name, small_case(make, f"{name} {seed}", sides=[]), FORMS[seed % 3], seed)


@pytest.mark.parametrize("name", [*HOSTS, "cpmpy-choco"])
@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("make", [harness.change, harness.pair])
def test_side_rules(name, side, make):
    for seed in seeds(name):
        case = small_case(make, f"{name} {seed}", sides=[side])
        case.nchange = None
        check(name, case, FORMS[seed % 3], seed)


@every_host
@pytest.mark.parametrize("span", ["whole", "window", "period"])
def test_limits(name, span):
    def limit(rng, values):
        return harness.limit(rng, values, spans=[span])

    for seed in seeds(name, 4):
        case = small_case(harness.total, f"{name} {span} {seed}", size=2 + seed % 2, sides=[limit])
        case.nchange = None
        check(name, case, FORMS[seed % 3], seed)


@every_host
@pytest.mark.parametrize("make", [make for make in ALL_COUNTING if make is not harness.longest])
def test_signatures(name, make):
    for seed in seeds(name):
        case, adapter = small_case(make, f"{name} {seed} lands", sides=[]), ADAPTERS[name]()
        case.nchange = None
        xs, counting = terms_for(adapter, case, FORMS[seed % 3], seed), case.counting
        if not counting.is_sum:
            case.history = ()
        found = solutions(adapter, xs, *adapter.signature(xs, counting.rule, case.history))
        assert [values for values, *_ in found] == list(case.solutions())
        for values, *amounts in found:
            if counting.is_sum:
                assert amounts == counting.amounts(case.history, values)[len(case.history) :]
            else:
                assert amounts == [k in counting.rule.where(values) for k in range(len(xs))]


@for_wide_domains
@pytest.mark.parametrize(
    "make", [make for make in ALL_COUNTING if make not in (harness.cyclic, harness.regular)]
)
def test_wide_domains(name, make):
    for seed in seeds(name):
        case = small_case(make, f"{name} {seed}")
        if "Listed" not in repr(case.counting.rule):
            check(name, case, [as_wide, as_wide, *FORMS[seed % 3]], seed)


@for_wide_domains
@pytest.mark.parametrize("side", SIDES)
def test_side_rules_on_wide_domains_with_values_that_they_do_not_name(name, side):
    for seed in seeds(name):
        case = small_case(harness.smooth, f"{name} {seed}", size=2, sides=[side])
        case.domains = [[*domain, 500, 600] for domain in case.domains[:3]]
        case.nchange, case.history = None, (*case.history, 500)[: seed % 4]
        check(name, case, [as_wide], seed)


@every_adapter
@pytest.mark.parametrize("make", ALL_COUNTING)
def test_one_position(name, make):
    case = small_case(make, name)
    del case.domains[1:]
    case.nchange = None
    check(name, case, [as_integer], 0)


@pytest.mark.parametrize("name", [name for name in ADAPTERS if name not in THIN])
@pytest.mark.parametrize("make", ALL_COUNTING)
def test_a_variable_that_appears_twice(name, make):
    for seed, forms in enumerate(FORMS[:2]):
        case, adapter = small_case(make, f"{name} {seed}"), ADAPTERS[name]()
        xs = terms_for(adapter, case, forms, seed)
        twice = -1 - seed % len(xs) if seed else 0
        xs.append(xs[twice])
        case.domains.append(case.domains[twice])
        first = twice if twice >= 0 else twice - 1
        expected = [each for each in case.solutions().items() if each[0][first] == each[0][-1]]
        assert solutions_of_case(adapter, case, xs) == sorted(expected)


@every_adapter
def test_labels_and_constants(name):
    adapter = ADAPTERS[name]()
    rows = [{label: adapter.literal() for label in "-EL"} for _ in range(2)]
    rule = nc.Change("!=", idle={"-"})
    counting = harness.Counting(rule, lambda past, values: rule.count(past[:1] + values), [])
    case = harness.Case(counting, ["-EL", "L", "-", "-EL"], history=("E", "-"))
    xs = [rows[0], "L", {"-": True, "E": False}, rows[1]]
    assert solutions_of_case(adapter, case, xs) == sorted(case.solutions().items())
