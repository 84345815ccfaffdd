"""Any ward as a plain Boolean CP-SAT model.

It starts from the ward's `Program`, and states each kind of constraint as OR-Tools' own rostering
example does: a literal for each cell, clauses on spans for runs, and linear sums with slack.
"""

from collections import defaultdict
from functools import cache

import numpy as np

from nchange import Change, Forbid, Matches, Regular, Stretch, Total
from nchange.roster._program import CountLimit

LARGE = 10**6  # More than any count or miss, even in minutes.


def negated(literal):
    return not literal if isinstance(literal, bool) else ~literal


class WardModel:
    """`cells[person][day]` maps each value that is open to its literal. Constants are bools."""

    def __init__(self, model, program):
        self.model, self.program, self.costs = model, program, [program.offset]
        people, self.days, _ = program.costs.shape
        self.takes, self.counted = cache(self.takes), cache(self.counted)
        allowed = np.ones(program.costs.shape, bool)
        for person, days, values, _ in program.restrictions:
            allowed[person, sorted(days)] &= np.isin(range(len(program.values)), list(values))
        self.cells = [
            [self.cell(p, d, allowed[p, d]) for d in range(self.days)] for p in range(people)
        ]
        for person, rules in enumerate(program.rules):
            for rule in rules:
                (self.limit if isinstance(rule, CountLimit) else self.side)(person, rule)
        for row in program.rows:
            self.linear_row(row)
        for shares in program.shares:
            self.shares(shares)
        model.minimize(sum(self.costs))

    def cell(self, person, day, allowed):
        cell = {value: self.model.new_bool_var("") for value in np.flatnonzero(allowed).tolist()}
        self.model.add_exactly_one(cell.values())
        costs = self.program.costs[person, day]
        self.costs += [int(costs[value]) * x for value, x in cell.items() if costs[value]]
        return cell

    def takes(self, person, day, values):
        """The literal for one of these values."""
        cell = self.cells[person][day]
        inside = [x for value, x in cell.items() if value in values]
        outside = [x for value, x in cell.items() if value not in values]
        if not inside or not outside:
            return bool(inside)
        if len(inside) == 1 or len(outside) == 1:
            return inside[0] if len(inside) == 1 else ~outside[0]
        literal = self.model.new_bool_var("")
        self.model.add_exactly_one([~literal, *inside])
        return literal

    def labels(self, on_roles=False):
        return [value.role if on_roles else value.shift for value in self.program.values]

    def line(self, person, wanted, history=(), on_roles=False):
        """Whether the shift, or the role, is a wanted one: through the history, then each day."""
        values = frozenset(v for v, label in enumerate(self.labels(on_roles)) if label in wanted)
        planned = [self.takes(person, day, values) for day in range(self.days)]
        return [label in wanted for label in history] + planned

    def all_of(self, literals):
        if any(x is False for x in literals):
            return False
        literals = [x for x in literals if x is not True]
        if len(literals) < 2:
            return literals[0] if literals else True
        every = self.model.new_bool_var("")
        self.model.add_bool_and(literals).only_enforce_if(every)
        self.model.add_bool_or([every, *map(negated, literals)])
        return every

    def any_of(self, literals):
        return negated(self.all_of([negated(x) for x in literals]))

    def avoid(self, literals, weight):
        """Forbid that all of these hold, or charge for it."""
        if not any(x is False for x in literals):
            excuse = [] if weight is None else [self.model.new_bool_var("")]
            self.model.add_bool_or([*excuse, *map(negated, literals)])
            self.costs += [int(weight) * x for x in excuse]

    def at_most(self, amount, most, weight, unit=1):
        if weight is None:
            self.model.add(amount <= most)
        elif weight:
            miss = self.model.new_int_var(0, LARGE, "")
            self.model.add(amount <= most + unit * miss)
            self.costs.append(int(weight) * miss)

    def counted(self, person, count):
        """What lands on each day."""
        landing = [0] * self.days
        kinds = {Total: self.total, Matches: self.matches, Change: self.changes, Regular: self.flow}
        for rule, lands in count.terms:
            days = range(self.days) if lands is None else sorted(lands)
            for day, amount in kinds[type(rule)](person, rule, count, days):
                landing[day] = landing[day] + amount
        return landing

    def total(self, person, rule, count, days):
        amounts = dict(rule._arguments()["amounts"])
        for amount in sorted(set(amounts.values())):
            line = self.line(
                person, {v for v in amounts if amounts[v] == amount}, (), count.on_roles
            )
            yield from ((day, amount * line[day]) for day in days)

    def matches(self, person, rule, count, days):
        lines = [self.line(person, step, count.history, count.on_roles) for step in rule._steps]
        for day in days:
            if (start := len(count.history) + day + 1 - len(lines)) >= 0:
                yield day, self.all_of([line[at] for at, line in enumerate(lines, start)])

    def changes(self, person, rule, count, days):
        """Where the last shift carries over days off, a literal for each shift remembers it."""
        given, history = rule._arguments(), count.history
        idle = given.get("idle", frozenset())
        labels = sorted({*self.labels(count.on_roles), *history} - idle, key=str)
        lines = [self.line(person, {label}, history, count.on_roles) for label in labels]
        idles = self.line(person, idle, history, count.on_roles)
        carries = given.get("on_idle", "carry") == "carry"
        last, begun = [False] * len(labels), False
        for at, is_idle in enumerate(idles):
            now, kept = [line[at] for line in lines], is_idle if carries else False
            if at - len(history) in days:
                same = self.any_of([self.all_of(pair) for pair in zip(last, now, strict=True)])
                yield at - len(history), self.all_of([begun, negated(is_idle), negated(same)])
            last = [
                self.any_of([x, self.all_of([kept, was])]) for x, was in zip(now, last, strict=True)
            ]
            begun = self.any_of([negated(is_idle), self.all_of([kept, begun])])

    def flow(self, person, rule, count, days):
        """An automaton as a unit flow, with an arc for each state and label."""
        start, step = rule._arguments()["start"], rule._arguments()["step"]
        lines = {label: self.line(person, {label}) for label in dict.fromkeys(self.labels())}
        arriving = {start: [1]}
        for day in range(self.days):
            states, arriving, by_label = arriving, defaultdict(list), defaultdict(list)
            for state, inflow in states.items():
                arcs = {label: self.model.new_bool_var("") for label in lines if step(state, label)}
                self.model.add(sum(arcs.values()) == sum(inflow))
                for label, arc in arcs.items():
                    following, amount = step(state, label)
                    arriving[following].append(arc)
                    by_label[label].append(arc)
                    if amount and day in days:
                        yield day, amount * arc
            for label, line in lines.items():
                self.model.add(sum(by_label[label]) == line[day])

    def limit(self, person, limit):
        landing = self.counted(person, limit.count)
        for start, stop, least, most in limit.windows:
            amount = sum(landing[start:stop])
            if least > 0:
                self.at_most(-amount, -least, limit.weight, limit.unit)
            if most is not None:
                self.at_most(amount, most, limit.weight, limit.unit)

    def side(self, person, side):
        {Stretch: self.runs, Forbid: self.successions, Regular: self.accepts}[type(side.rule)](
            person, side
        )

    def accepts(self, person, side):
        list(self.flow(person, side.rule, None, ()))

    def successions(self, person, side):
        barred = defaultdict(set)
        for before, after in sorted(side.rule._pairs, key=str):
            barred[before].add(after)
        history = side.history[-1:]
        for before, afters in barred.items():
            first, second = (self.line(person, each, history) for each in ({before}, afters))
            for pair in zip(first, second[1:], strict=False):
                self.avoid(pair, None)

    def runs(self, person, side):
        """A ward's runs are open at both ends."""
        weight, known = side.rule._arguments().get("weight"), len(side.history)
        for values, shortest, longest in side.rule._entries:
            line = self.line(person, values, side.history)
            for end in range(known, len(line)):
                if longest is not None and end >= longest:
                    self.avoid(line[end - longest : end + 1], weight)
                for length in range(1, min(shortest, end)):
                    edges = negated(line[end - length - 1]), negated(line[end])
                    self.avoid(
                        [*edges, *line[end - length : end]], weight and weight * (shortest - length)
                    )

    def linear_row(self, row):
        amount = sum(
            cells.coefficient * self.takes(person, row.day - cells.lag, cells.values)
            for cells in row.terms
            for person in sorted(cells.people)
        )
        if row.least is not None:
            self.at_most(-amount, -row.least, row.under)
        if row.most is not None:
            self.at_most(amount, row.most, row.over)

    def shares(self, shares):
        each = zip(shares.people, shares.counts, shares.already, strict=True)
        amounts = [already + sum(self.counted(person, count)) for person, count, already in each]
        total, whole = (
            self.model.new_int_var(0, LARGE * len(amounts), ""),
            sum(shares.parts) * shares.unit,
        )
        self.model.add(total == sum(amounts))
        for part in sorted(set(shares.parts)):
            down, up = (self.model.new_int_var(0, LARGE, "") for _ in range(2))
            self.model.add_linear_constraint(part * total - whole * down, 0, whole - 1)
            self.model.add_linear_constraint(whole * up - part * total, 0, whole - 1)
            slack = round(shares.tolerance * shares.unit)
            least, most = down * shares.unit - slack, up * shares.unit + slack
            for amount in (a for a, its in zip(amounts, shares.parts, strict=True) if its == part):
                self.at_most(-amount, -least, shares.weight, shares.unit)
                self.at_most(amount, most, shares.weight, shares.unit)
