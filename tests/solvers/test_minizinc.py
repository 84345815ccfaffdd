"""The MiniZinc library against the same brute force, on Gecode."""

import itertools
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import harness
import pytest
from harness import COUNTING, SIDES, random_case

import nchange as nc

RULES = [*COUNTING, harness.changeover, harness.variation]


def output_of(*command):
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


@pytest.fixture(scope="module")
def minizinc():
    if not shutil.which("minizinc"):
        pytest.skip("minizinc is not installed")
    if "Gecode" not in output_of("minizinc", "--solvers"):
        pytest.skip("minizinc has no Gecode")
    folder = output_of(sys.executable, "-m", "nchange", "minizinc").strip()

    def solve(model, *options):
        command = ["minizinc", "-I", folder, "--solver", "gecode", "-a", "--non-unique"]
        command += ["--time-limit", "10000", *options, "-"]
        done = subprocess.run(command, input=model, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise ValueError(done.stderr)
        assert "enum2int" not in done.stderr  # The warning of MiniZinc 2.9 and later.
        assert "==========" in done.stdout or "UNSATISFIABLE" in done.stdout
        return sorted(json.loads(line) for line in done.stdout.splitlines() if line[:1] == "[")

    return solve


def as_set(values):
    return "{" + ", ".join(map(str, values)) + "}"


def as_table(rows):
    return "[|" + "|".join(", ".join(map(str, row)) for row in rows) + "|]"


def as_matrix(amounts):
    if not amounts:
        return "[| |]"
    rows, columns = (range(min(side), max(side) + 1) for side in zip(*amounts, strict=True))
    cells = [amounts.get(pair, 0) for pair in itertools.product(rows, columns)]
    return f"array2d({rows[0]}..{rows[-1]}, {columns[0]}..{columns[-1]}, {cells})"


def idle_arguments(given):
    idle = f", {as_set(given['idle'])}" if "idle" in given else ""
    return idle + ', "reset"' * (bool(idle) and given.get("on_idle") == "reset")


def counting_call(rule):
    """The catalogue's form of a rule, with `n` for the count."""
    given = rule._arguments()

    def text(relation):
        return json.dumps(relation.symbol if relation else "true")

    ctr, length = text(given.get("ctr")), given.get("cycle_length")
    amounts = as_matrix(dict(given.get("amounts", ())))
    groups = ", ".join(map(as_set, given.get("groups", ())))
    return {
        nc.Change: f"change(n, x, {ctr}{idle_arguments(given)})",
        nc.Changeover: f"changeover(n, x, {amounts}{idle_arguments(given)})",
        nc.CircularChange: f"circular_change(n, x, {ctr})",
        nc.CyclicChange: f"cyclic_change(n, {length}, x, {ctr})",
        nc.CyclicChangeJoker: f"cyclic_change_joker(n, {length}, x, {ctr})",
        nc.Smooth: f"smooth(n, {given.get('tolerance')}, x)",
        nc.ChangePartition: f"change_partition(n, x, [{groups}])",
        nc.ChangePair: f"change_pair(n, x, {text(given.get('ctr_x'))}, {text(given.get('ctr_y'))})",
        nc.ChangeVectors: f"change_vectors(n, x, [{', '.join(map(text, given.get('ctrs', ())))}])",
        nc.DistanceChange: f"distance_change(n, col(x, 1), col(x, 2), {ctr})",
        nc.LongestChange: f"longest_change(n, x, {ctr})",
        nc.SeqBin: f"seq_bin(n, x, {text(given.get('c'))}, {text(given.get('b'))})",
        nc.IncreasingNValue: "increasing_nvalue(n, x)",
        nc.Variation: "variation(n, x)",
    }[type(rule)]


def side_call(rule):
    given = rule._arguments()
    if isinstance(rule, nc.Among):
        return (
            f"among_low_up({given['at_least']}, {given['at_most']}, x, {as_set(given['values'])})"
        )
    if isinstance(rule, nc.Forbid):
        return f"forbid(x, {as_table(given['pairs'])})"
    if isinstance(rule, nc.Pattern):
        return f"pattern(x, {as_table(given['patterns'])})"
    entries = [(p, low, 99 if high is None else high) for p, low, high in given["bounds"]]
    if all(len(p) == 1 for p, _, _ in entries):
        return f"stretch_path(x, {as_table((*p, low, high) for p, low, high in entries)})"
    sets, lows, highs = zip(*entries, strict=True)
    return f"stretch_path_partition(x, [{', '.join(map(as_set, sets))}], {[*lows]}, {[*highs]})"


def cases(make, sides, count=3):
    """Those that the catalogue's forms can state. The first has one position."""
    found = (random_case(make, seed, sides=sides, most_sequences=60) for seed in itertools.count())
    plain = (case for case in found if not any(w in repr(case) for w in ("Listed(", "open_ends")))
    first, *rest = itertools.islice(plain, count)
    del first.domains[1:]
    return [first, *rest]


def check(minizinc, case, call, holds, *, reified):
    """The array starts at 0, has constants and holes, and ends with its first item again."""
    parts = case.counting.components
    domains = [part for domain in case.domains for part in (domain if parts else [domain])]
    terms = [f"v{k}" if len(domain) > 1 else str(domain[0]) for k, domain in enumerate(domains)]
    repeat = len(case.domains) > 1
    terms += terms[: (parts or 1) * repeat]
    rows = f"0..{len(case.domains) - 1 + repeat}"
    shape = f"array2d({rows}, 1..{parts}" if parts else f"array1d({rows}"
    model = [
        'include "nchange.mzn";',
        *(f"var {as_set(domain)}: v{k};" for k, domain in enumerate(domains)),
        f"array[{'int, int' if parts else 'int'}] of var int: x = {shape}, [{', '.join(terms)}]);",
        f"var 0..9: n; var {'bool' if reified else '{1}'}: b;",
        f"constraint {f'b <-> {call}' if reified else call};",
        "output [show(array1d(x) ++ [n, b + 0])];",
    ]
    expected = []
    for values, n in itertools.product(itertools.product(*case.items()), range(10)):
        values += values[:repeat]
        if (truth := holds(values, n)) or reified:
            expected.append([*(itertools.chain(*values) if parts else values), n, int(truth)])
    assert minizinc("\n".join(model)) == sorted(expected), "\n".join(model)


@pytest.mark.parametrize("make", RULES)
def test_counting_rules(minizinc, make):
    for number, case in enumerate(cases(make, [])):

        def holds(values, n, case=case):
            return case.counting.count((), values) == n

        check(minizinc, case, counting_call(case.counting.rule), holds, reified=number != 1)


@pytest.mark.parametrize("side", SIDES)
def test_side_rules(minizinc, side):
    for number, case in enumerate(cases(harness.smooth, [side])):

        def holds(values, n, case=case):
            return case.sides[0].holds((), values)

        check(minizinc, case, side_call(case.sides[0].rule), holds, reified=number != 1)


def literal(values):
    return as_table(values) if isinstance(values[0], tuple) else str(list(values))


@pytest.mark.parametrize("make", [*RULES, *SIDES])
def test_fixed_arrays_as_parameters_in_constraints_and_in_the_output(minizinc, make):
    is_side, calls, expected = make in SIDES, [], []
    for case in cases(*((harness.smooth, [make]) if is_side else (make, [])), count=8):
        call = side_call(case.sides[0].rule) if is_side else counting_call(case.counting.rule)
        sequences = list(itertools.product(*case.items()))
        for values in sequences[:: len(sequences) // 3 + 1]:
            answer = case.sides[0].holds((), values) if is_side else case.counting.count((), values)
            if answer is not None:
                calls.append(re.sub(r"\bx\b", literal(values), call.replace("(n, ", "(")))
                expected.append(int(answer))
    answers = f"[{', '.join(f'{call} + 0' for call in calls)}]"
    model = f"""
        include "nchange.mzn";
        array[int] of int: known = fix({answers});
        array[index_set(known)] of var 0..99: found;
        constraint found = {answers};
        output [show(known ++ found ++ {answers})];
    """
    assert minizinc(model) == [expected * 3]


@pytest.mark.parametrize("span", ["window", "period"])
@pytest.mark.parametrize("make", [harness.change_idle, harness.changeover, harness.variation])
def test_limits_and_their_misses(minizinc, make, span):
    for number, case in enumerate(cases(make, [], count=5)):
        least, most = [(0, 0), (0, 1), (1, 1), (1, None), (0, 2)][number]
        length, rule = 2 + number % 3, case.counting.rule
        signature = counting_call(rule).replace("(n, ", "_signature(")
        arguments = f"{signature}, {length}, {least}, {'infinity' if most is None else most}"

        def miss(values, case=case, length=length, least=least, most=most):
            amounts = case.counting.amounts((), values)
            starts = range(1 - length, len(values) + 1 - length)
            starts = starts if span == "window" else range(0, len(values), length)
            windows = [amounts[max(0, start) : start + length] for start in starts]
            short = sum(max(0, least - sum(w)) for w in windows if len(w) == length)
            return short + sum(max(0, sum(w) - most) for w in windows if most is not None)

        hard, soft = f"limit_{span}({arguments})", f"(n = limit_{span}_miss({arguments}))"
        check(minizinc, case, hard, lambda values, n: not miss(values), reified=number % 2)
        check(minizinc, case, soft, lambda values, n: miss(values) == n, reified=False)


def test_empty_arguments(minizinc):
    model = """
        include "nchange.mzn";
        array[1..2] of var 1..2: x;
        constraint stretch_path(x, [| |]) /\\ stretch_path(x, array2d(1..0, 1..3, []));
        constraint stretch_path_partition(x, [], [], []);
        constraint stretch_path_partition(x, [{}], [2], [2]);
        constraint forbid(x, [| |]) /\\ forbid(x, array2d(1..0, 1..2, []));
        constraint among_low_up(0, 0, x, {}) /\\ among_low_up(0, 0, [], {1});
        constraint stretch_path([], [|1, 2, 2|]) /\\ pattern(x, array2d(1..0, 1..3, []));
        constraint change(x, "!=", {}) = change(x, "!=") /\\ changeover(0, x, [| |], {});
        constraint change_partition(1, x, [{}, {}]);
        constraint limit_window([], 2, 1, 1) /\\ limit_period([], 2, 1, 1);
        output [show(x)];
    """
    assert minizinc(model) == [[1, 1], [1, 2], [2, 1], [2, 2]]


@pytest.mark.parametrize("make", RULES)
def test_a_count_of_no_positions_is_refused(minizinc, make):
    case = cases(make, [])[0]
    empty = (
        f"array2d(1..0, 1..{case.counting.components}, [])" if case.counting.components else "[]"
    )
    call = re.sub(r"col\(x, .\)", "[]", counting_call(case.counting.rule))
    with pytest.raises(ValueError, match="no positions"):
        minizinc('include "nchange.mzn"; var 0..9: n; constraint ' + re.sub(r"\bx\b", empty, call))


@pytest.mark.parametrize("kind", ["enum", "bool", "unbounded"])
def test_other_types_count_as_integers_do(minizinc, kind):
    def solutions(declaration, a, b):
        search = "bool_search(x" if declaration == "bool" else "int_search(nchange_ints(x)"
        return minizinc(f"""
            include "nchange.mzn";
            enum Shift = {{E, L}}; enum Day = {{Mon, Tue, Wed, Thu}};
            array[Day] of var {declaration}: x;
            constraint forall(v in x)(v = {a} \\/ v = {b});
            array[1..2, 1..2] of var {declaration}: rows = array2d(1..2, 1..2, x);
            array[int] of var int: found = [
                change(x, "<"), change(x, "=", {{{a}}}), change(x, "=", {{{a}}}, "reset"),
                circular_change(x, "!="), longest_change(x, "!="), smooth(0, x), variation(x),
                cyclic_change(3, x, "="), cyclic_change_joker(2, x, "!="), seq_bin(x, "=", "true"),
                change_partition(x, [{{{a}}}, {{{b}}}]),
                distance_change(x, [x[Tue], x[Mon], x[Thu], x[Wed]], "<"),
                change_pair(rows, "<", ">"), change_vectors(rows, ["!=", "="]),
                changeover(x, [|1, 2|3, 4|]), changeover(x, [|1, 2|3, 4|], {{{b}}}),
                change(1, x, "!="), increasing_nvalue(2, x), among_low_up(1, 2, x, {{{a}}}),
                forbid(x, [|{a}, {b}|]), pattern(x, [|{a}, {b}|]),
                stretch_path_partition(x, [{{{a}}}], [2], [3]),
                limit_window(change_signature(x, "!="), 2, 0, 1),
            ];
            solve :: {search}, input_order, indomain_min) satisfy;
            output [show(found)];
        """)

    other, same = {
        "enum": (("Shift", "E", "L"), ("1..2", 1, 2)),
        "bool": (("bool", 0, 1), ("0..1", 0, 1)),
        "unbounded": (("int", 1, 2), ("1..2", 1, 2)),
    }[kind]
    assert len(found := solutions(*other)) == 16 and found == solutions(*same)


def test_the_catalogues_examples_beside_the_standard_globals(minizinc):
    model = """
        include "globals.mzn"; include "nchange.mzn";
        enum Shift = {E, L};
        constraint stretch_path([6,6,3,1,1,1,6,6], [|1,2,4|2,2,3|3,1,6|6,2,2|]);
        constraint pattern([1,1,2,2,2,1,3,3], [|1,2,1|1,2,3|2,1,3|]);
        int: longest = longest_change([8,8,3,4,1,1,5,5,2], "!=");
        constraint longest_change(4, [8,8,3,4,1,1,5,5,2], "!=") /\\ longest = 4;
        constraint not cyclic_change(0, 4, [3, 4], "!=");
        constraint not cyclic_change_joker(0, 4, [-1, 0], "!=");
        output [show([
            change([4,4,3,4,1], "≠"), change([1,2,4,3,7], "gt"), change([E,L,L], "!="),
            circular_change([4,4,3,4,1], "!="), cyclic_change(4, [3,0,2,3,1], "!="),
            cyclic_change_joker(4, [3,0,2,4,4,4,3,1,4], "!="), smooth(2, [1,3,4,5,2]),
            change_partition([6,6,2,1,3,3,1,6,2,2,2], [{1,3},{4},{2,6}]),
            distance_change([3,3,1,2,2], [4,4,3,3,3], "!="), increasing_nvalue([6,6,8,8,8]),
            longest_change([8,8,3,4,1,1,5,5,2], "!="), longest_change([1,1], "!="),
            change_pair([|3,5|3,7|3,4|1,6|], "!=", ">"),
        ])];
    """
    # Debian's Gecode library does not compile with globals.mzn, so the standard one stands in.
    assert minizinc(model, "-G", "std") == [[3, 1, 1, 4, 2, 2, 1, 2, 1, 2, 4, 0, 2]]


def test_the_models_in_the_manual_find_the_same_optimum(minizinc):
    page = (Path(__file__).parents[2] / "docs" / "minizinc.md").read_text(encoding="utf-8")
    before, after, _ = re.findall(r"```minizinc\n(.*?)```", page, re.DOTALL)
    for model in before, after:
        assert min(map(nc.Change("!=").count, minizinc(model + "output [show(xs)];"))) == 3


def test_the_manuals_machine_has_the_librarys_optimum(minizinc):
    page = (Path(__file__).parents[2] / "docs" / "minizinc.md").read_text(encoding="utf-8")
    model = re.findall(r"```minizinc\n(.*?)```", page, re.DOTALL)[-1]
    rule = nc.Changeover({("R", "B"): 2, ("B", "R"): 7}, idle={"-"})
    limit = nc.Limit(nc.Change("!=", idle={"-"}), at_most=1, window=4)
    plans = ("B" + "".join(rest) + "B" for rest in itertools.product("RB-", repeat=5))
    best = min(rule.count(plan) for plan in plans if plan.count("R") == 2 and limit.holds(plan))
    assert minizinc(model + "output [show([cost])];")[0] == [best] == [9]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('change(0, [1], "~")', "unknown relation"),
        ('change(0, [1], "=", {1}, "skip")', "on_idle must be"),
        ("changeover(0, [1], [|-1|])", "at least 0"),
        ("limit_window([1], 0, 0, 1)", "window must be at least 1"),
        ("limit_period([1], 0, 0, 1)", "period must be at least 1"),
        ("limit_period([1], 1, 2, 1)", "at_least <= at_most"),
        ("stretch_path([1], [|1, 2|])", "each row of values"),
        ("pattern([1], [| |])", "two or more values"),
        ('distance_change(0, [1], [1, 2], "=")', "differ in length"),
        ("change_partition(0, [1], [{1}, {1}])", "no value in common"),
    ],
)
def test_bad_arguments(minizinc, call, message):
    with pytest.raises(ValueError, match=message):
        minizinc(f'include "nchange.mzn"; constraint {call};')
