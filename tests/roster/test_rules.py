"""The judge against the restated meanings, and the compiled program against the judge."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest
from tiny_wards import KINDS, objectives, random_circle, random_roster, random_ward, verdicts

from nchange import _rules
from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.counter import Window
from nchange.roster import check
from nchange.roster._compile import Terms, compile_ward, decode, encode
from nchange.roster._constraints import RULES
from nchange.roster._constraints.base import Clause
from nchange.roster._program import CountLimit, Side
from nchange.roster._solver.counters import counters_of

WARDS_OF_EACH_KIND = 16
ROSTERS = 4
ENDLESS = 200


def cases(word):
    """Wards of 1 to 16 days with this rule, then circles of one week or two, with some rosters."""
    shapes = [(1 + turn % 16, "no") for turn in range(WARDS_OF_EACH_KIND)]
    circles = itertools.cycle([(7, "rotating"), (7, "yes"), (14, "rotating"), (7, "rotating")])
    for turn, shape in enumerate([*shapes, *itertools.islice(circles, WARDS_OF_EACH_KIND // 2)]):
        seed = turn * len(RULES) + list(RULES).index(word)
        instance, options = random_ward(seed, *shape)
        yield seed, instance, options, [random_roster(instance, seed + k) for k in range(ROSTERS)]


@pytest.mark.parametrize("word", KINDS)
def test_the_judge_means_what_the_tables_say(word):
    missed = set()
    for seed, instance, options, rosters in cases(word):
        rows = {name: np.array([each[name] for each in rosters], object) for name in rosters[0]}
        broken, costs = verdicts(instance, options, rows)
        for at, roster in enumerate(rosters):
            report = check(instance, roster, **options)
            expected = {key for key, where in broken.items() if np.broadcast_to(where, ROSTERS)[at]}
            assert {(breach.person, breach.rule) for breach in report.broken} == expected, seed
            assert report.objective == pytest.approx(np.broadcast_to(costs, ROSTERS)[at]), seed
            assert sum(row.penalty for row in report.penalty_by_rule) == report.penalty
            missed |= {each.rule for each in (*report.broken, *report.charges)}
    assert word in missed, "no roster missed the rule, so it was not tested"


@pytest.mark.parametrize("mending", [False, True])
@pytest.mark.parametrize("word", KINDS)
def test_the_program_agrees_with_the_judge(word, mending):
    for seed, instance, options, rosters in cases(word):
        if mending and instance.repeats != "no":
            continue
        start, kept = rosters[0], random.Random(seed).randrange(instance.days) * mending
        terms = Terms(**options, start=start, move_cost=1.5 * mending, from_day=kept)
        program = compile_ward(instance, terms)
        for drawn in rosters:
            roster = decode(instance, terms, encode(instance, terms, drawn))
            assert roster == {name: start[name][:kept] + drawn[name][kept:] for name in drawn}
            if mending:
                roster = {p.id: _with_absences(p, roster[p.id], kept) for p in instance.staff}
            if (in_post := _in_post(instance, roster, kept)) != roster:
                assert run(program, encode(instance, terms, roster))[0] & {"first_day", "last_day"}
                roster = in_post
            report = check(instance, roster, **options, from_day=kept)
            broken, objective = run(program, encode(instance, terms, roster))
            moves = sum(a != b for n in roster for a, b in zip(roster[n], start[n], strict=True))
            assert broken == {breach.rule for breach in report.broken}, seed
            assert objective == pytest.approx(report.objective + terms.move_cost * moves), seed
            whole = check(instance, roster, **options).broken if mending else report.broken
            assert {b.rule for b in report.broken + report.already_broken} == {
                b.rule for b in whole
            }


@pytest.mark.parametrize("seed", range(6 * len(KINDS)))
def test_the_exhaustive_search_the_judge_and_the_program_pass_the_same_rosters(seed):
    repeats = ["no", "no", "no", "no", "yes", "rotating"][seed // len(KINDS) % 6]
    instance, options = random_ward(seed) if repeats == "no" else random_circle(seed, repeats)
    start = random_roster(instance, seed)
    kept = (seed + seed // len(KINDS)) % 2 * (instance.days // 2) * (repeats == "no")
    terms = Terms(**options, start=start, from_day=kept)
    program = compile_ward(instance, terms)
    choices, totals = objectives(instance, options, start, from_day=kept)
    for at in (totals.argmin(), *random.Random(seed).choices(range(totals.size), k=3)):
        picks = zip(start, choices, np.unravel_index(at, totals.shape), strict=True)
        roster = {name: rows[pick] for name, rows, pick in picks}
        report = check(instance, roster, **options, from_day=kept)
        broken, objective = run(program, encode(instance, terms, roster))
        assert totals.flat[at] == pytest.approx(report.objective if report.valid else np.inf)
        assert totals.flat[at] == pytest.approx(np.inf if broken else objective)


def _with_absences(person, row, kept):
    """What the kept days force depends on the absences after them being kept."""
    away = {day for day in (*person.days_off, *person.leave) if day >= kept}
    return tuple(None if day in away else cell for day, cell in enumerate(row))


def _in_post(instance, roster, kept):
    """A program counts on nobody working outside their post, which is a hard rule of its own."""
    return {
        person.id: tuple(
            cell if day < kept or day in instance.in_post(person) else None
            for day, cell in enumerate(roster[person.id])
        )
        for person in instance.staff
    }


def test_the_judge_uses_no_description(monkeypatch):
    def descendants(kind):
        return {kind}.union(*map(descendants, kind.__subclasses__()))

    for kind in descendants(_rules.base.Rule) | descendants(Clause):
        for method in ("_describe", "_describe_for", "_counters", "_compile"):
            monkeypatch.setattr(kind, method, None, raising=False)
    for seed in range(4 * len(KINDS)):
        instance, options = random_ward(seed)
        roster = random_roster(instance, seed)
        assert check(instance, roster, **options, from_day=seed % instance.days).objective >= 0


def run(program, rows):
    """The names of the hard rules that the rows break, and their objective."""
    broken, objective = set(), program.offset
    objective += np.take_along_axis(program.costs, rows[..., None].astype(int), 2).sum()
    for source, weight, miss in _misses(program, rows):
        if weight is None and miss > 0:
            broken.add(source.rule)
        objective += (weight or 0) * max(miss, 0)
    return broken, objective


def _misses(program, rows):
    days = rows.shape[1]
    for person, on, values, source in program.restrictions:
        yield source, None, sum(rows[person, day] not in values for day in on)
    for person, rules in enumerate(program.rules):
        for rule in rules:
            for counter in _counters(program, rule):
                landed = _landed(program, counter.terms, rows, person)
                yield rule.source, None, landed is None
                for start, stop, least, most in counter.windows if landed is not None else ():
                    assert (program.successor or start >= 0) and max(start, 0) < stop <= days
                    assert least >= 0
                    assert most is None or most >= 0
                    miss = _outside(
                        landed.take(range(start, stop), mode="wrap").sum(),
                        least,
                        most,
                        counter.unit,
                    )
                    yield rule.source, counter.weight, miss
    for day, terms, least, most, under, over, source in program.rows:
        assert all(0 <= day - cells.lag < days for cells in terms)
        cells = ((c, rows[person, day - c.lag]) for c in terms for person in c.people)
        total = sum(c.coefficient for c, value in cells if value in c.values)
        yield source, under, 0 if least is None else least - total
        yield source, over, 0 if most is None else total - most
    for shares in program.shares:
        counts = [
            already + int(_total(program, count, rows, person))
            for person, count, already in zip(
                shares.people, shares.counts, shares.already, strict=True
            )
        ]
        for place, count in enumerate(counts):
            miss = _outside(count, *shares.bounds(place, sum(counts)), shares.unit)
            yield shares.source, shares.weight, miss


def _outside(total, least, most, unit):
    return -(-max(least - total, 0 if most is None else total - most, 0) // unit)


def _counters(program, rule):
    """On a circle, automata are built with no end to the days, since they go round for ever."""
    days = program.costs.shape[1]
    counters = counters_of(rule, program.values, ENDLESS if program.successor else days)
    if program.successor and isinstance(rule, Side):
        return [replace(c, windows=(Window(0, days, most=0),) * len(c.windows)) for c in counters]
    return counters


def _total(program, count, rows, person):
    (counter,) = _counters(program, CountLimit(count, (), source=None))
    return _landed(program, counter.terms, rows, person)[: rows.shape[1]].sum()


def _landed(program, terms, rows, person):
    """What lands on each day of the row, or of the circle from it; None if that is refused."""
    order = [person]
    while program.successor and program.successor[order[-1]] != person:
        order.append(program.successor[order[-1]])
    cells, days = rows[order].ravel().tolist(), rows.shape[1]
    landed = np.zeros(len(cells), int)
    for automaton, lands in terms:
        amounts = (_closed_walk if program.successor else _open_walk)(automaton, cells)
        if amounts is None:
            return None
        landed += np.array(amounts) * (1 if lands is None else np.tile(lands[:days], len(order)))
    return landed


def _walk(automaton, state, cells):
    amounts = []
    for value in cells:
        amounts.append(automaton.add[state, value])
        if (state := automaton.target[state, value]) < 0:
            return None, None
    return state, amounts


def _open_walk(automaton, cells):
    state, amounts = _walk(automaton, 0, cells)
    if state is None or automaton.final[state] == NEVER:
        return None
    return [*amounts[:-1], amounts[-1] + automaton.final[state]]


def _closed_walk(automaton, cells):
    """The search may take any closed walk, so they must all add the same."""
    walks = ((start, *_walk(automaton, start, cells)) for start in range(len(automaton.final)))
    closed = {tuple(amounts) for start, end, amounts in walks if start == end}
    assert len(closed) <= 1
    return next(iter(closed), None)
