"""One brute force for every rule, kernel and solver.

A definition here restates its rule from the catalogue and shares no code with the package.
To test a new rule, add a function that returns a `Counting` or a `Side`, and list it below.
"""

import itertools
import operator
import random
from collections.abc import Callable
from dataclasses import dataclass, field

import nchange as nc

RELATIONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass
class Counting:
    """`count(history, values)` is the count, or None where the rule rejects the sequence.

    `is_sum`: the count grows by what lands on each position, and by `ending(whole)` at the end.
    """

    rule: object
    count: Callable
    values: list
    components: int = 0
    takes_history: bool = True
    is_sum: bool = True
    ending: Callable = lambda whole: 0

    def amounts(self, history, values):
        """What lands on each position of the history and the sequence, which the rule allows."""
        whole = [*history, *values]
        so_far = [self.so_far(whole[:stop]) for stop in range(1, len(whole) + 1)]
        so_far[-1] += self.ending(whole)
        return [after - before for before, after in itertools.pairwise([0, *so_far])]

    def so_far(self, whole):
        return self.count((), whole)


class Automatic(Counting):
    """A `Regular`, in which a prefix may be allowed although no sequence may end there."""

    def so_far(self, whole):
        return self.count((), whole, ends=False)


@dataclass
class Side:
    """`penalty(history, values)` is what a weight adds to the cost of a sequence that holds."""

    rule: object
    holds: Callable
    penalty: Callable = lambda history, values: 0
    takes_history: bool = True


@dataclass(frozen=True)
class Listed:
    """A predicate that can be pickled."""

    pairs: frozenset

    def __call__(self, a, b):
        return (a, b) in self.pairs


@dataclass(frozen=True)
class Table:
    """A function that can be pickled, from pairs of its arguments and its answer."""

    rows: tuple

    def __call__(self, *arguments):
        return dict(self.rows).get(arguments)


def neighbours(history, values):
    return list(itertools.pairwise([*history[-1:], *values]))


def over_pairs(counted):
    return lambda history, values: sum(bool(counted(a, b)) for a, b in neighbours(history, values))


def over_active_pairs(amount, idle, mode):
    def count(history, values):
        if mode == "carry":
            history, values = ([v for v in part if v not in idle] for part in (history, values))
        return sum(amount(a, b) for a, b in neighbours(history, values) if not {a, b} & idle)

    return count


def some(rng, values, chance=0.5):
    return [value for value in values if rng.random() < chance] or [rng.choice(values)]


def some_values(rng, size):
    """In place of a number of values, a rule inside a limit is given the values themselves."""
    if isinstance(size, list):
        return size
    return sorted(rng.sample(range(-3, size + 3), size))


def relation(rng, values):
    """A relation as it is passed to a rule, and as a function."""
    if rng.random() < 0.25:
        predicate = Listed(frozenset(some(rng, list(itertools.product(values, repeat=2)))))
        return predicate, predicate
    return rng.choice(list(RELATIONS.items()))


def change(rng, size):
    values = some_values(rng, size)
    ctr, holds = relation(rng, values)
    return Counting(nc.Change(ctr), over_pairs(holds), values)


def change_idle(rng, size):
    values = some_values(rng, size)
    ctr, holds = relation(rng, values)
    idle, mode = set(some(rng, values, 0.3)), rng.choice(["carry", "reset"])
    rule = nc.Change(ctr, idle=idle, on_idle=mode)
    return Counting(rule, over_active_pairs(holds, idle, mode), values)


def circular(rng, size):
    values = some_values(rng, size)
    ctr, holds = relation(rng, values)

    def count(history, values):
        return sum(holds(values[i - 1], values[i]) for i in range(len(values)))

    return Counting(nc.CircularChange(ctr), count, values, takes_history=False, is_sum=False)


def cyclic(rng, size):
    length = size + rng.randint(0, 2)
    ctr, holds = relation(rng, range(length))
    count = over_pairs(lambda a, b: holds((a + 1) % length, b))
    return Counting(nc.CyclicChange(length, ctr), count, sorted(rng.sample(range(length), size)))


def joker(rng, size):
    length = rng.randint(1, size + 1)
    ctr, holds = relation(rng, range(length))
    count = over_pairs(lambda a, b: max(a, b) < length and holds((a + 1) % length, b))
    values = sorted(rng.sample(range(size + 2), size))
    return Counting(nc.CyclicChangeJoker(length, ctr), count, values)


def smooth(rng, size):
    tolerance = rng.randint(0, 1 + size // 2)
    count = over_pairs(lambda a, b: abs(a - b) > tolerance)
    return Counting(nc.Smooth(tolerance), count, some_values(rng, size))


def partition(rng, size):
    values = some_values(rng, size)
    groups = [{1000 + k} for k in range(rng.randint(2, 2 + size // 4))]
    for value in values:
        rng.choice([*groups, set()]).add(value)
    count = over_pairs(lambda a, b: not any({a, b} <= group for group in groups))
    return Counting(nc.ChangePartition(groups), count, values)


def pair(rng, size):
    values = some_values(rng, min(size, 3))
    (ctr_x, x), (ctr_y, y) = relation(rng, values), relation(rng, values)
    count = over_pairs(lambda a, b: x(a[0], b[0]) or y(a[1], b[1]))
    return Counting(nc.ChangePair(ctr_x, ctr_y), count, values, components=2)


def vectors(rng, size):
    values = some_values(rng, 2)
    ctrs, tests = zip(*(relation(rng, values) for _ in range(rng.randint(1, 3))), strict=True)
    count = over_pairs(lambda a, b: any(test(a[k], b[k]) for k, test in enumerate(tests)))
    return Counting(nc.ChangeVectors(ctrs), count, values, components=len(ctrs))


def distance(rng, size):
    values = some_values(rng, min(size, 3))
    ctr, holds = relation(rng, values)
    count = over_pairs(lambda a, b: holds(a[0], b[0]) != holds(a[1], b[1]))
    return Counting(nc.DistanceChange(ctr), count, values, components=2)


def longest(rng, size):
    values = some_values(rng, size)
    ctr, holds = relation(rng, values)

    def count(history, values):
        whole = [*history, *values]
        ends = range(len(history) + 1, len(whole) + 1)
        runs = [whole[start:end] for end in ends for start in range(end - 1)]
        return max((len(r) for r in runs if all(map(holds, r, r[1:]))), default=0)

    return Counting(nc.LongestChange(ctr), count, values, is_sum=False)


def stretches(within, required):
    def count(history, values):
        pairs = neighbours(history, values)
        if all(required(a, b) for a, b in pairs):
            return 1 + sum(not within(a, b) for a, b in pairs)
        return None

    return count


def seq_bin(rng, size):
    values = some_values(rng, size)
    c, within = relation(rng, values)
    b, required = relation(rng, values) if rng.random() < 0.8 else (None, lambda a, b: True)
    return Counting(nc.SeqBin(c, b), stretches(within, required), values, is_sum=False)


def increasing(rng, size):
    def count(history, values):
        whole = [*history[-1:], *values]
        return len(set(whole)) if whole == sorted(whole) else None

    return Counting(nc.IncreasingNValue(), count, some_values(rng, size), is_sum=False)


def total(rng, size):
    values = some_values(rng, size)
    amounts = {value: rng.randint(0, 3) for value in some(rng, values, 0.7)}
    return Counting(nc.Total(amounts), lambda h, v: sum(amounts.get(x, 0) for x in v), values)


def matches(rng, size):
    values = some_values(rng, size)
    steps = [set(some(rng, values, 0.6)) for _ in range(rng.randint(1, 3))]

    def count(history, values):
        whole = [*history, *values]
        starts = range(max(0, len(history) + 1 - len(steps)), len(whole) + 1 - len(steps))
        return sum(all(whole[i + k] in step for k, step in enumerate(steps)) for i in starts)

    return Counting(nc.Matches(steps), count, values)


def changeover(rng, size):
    values = some_values(rng, size)
    pairs = some(rng, list(itertools.product(values, repeat=2)), 0.7)
    amounts = {pair: rng.randint(0, 3) for pair in pairs}
    idle = set(some(rng, values, 0.3)) if rng.random() < 0.7 else set()
    mode = rng.choice(["carry", "reset"])
    count = over_active_pairs(lambda a, b: amounts.get((a, b), 0), idle, mode)
    return Counting(nc.Changeover(amounts, idle=idle, on_idle=mode), count, values)


def variation(rng, size):
    def count(history, values):
        return sum(max(pair) - min(pair) for pair in neighbours(history, values))

    return Counting(nc.Variation(), count, some_values(rng, size))


def regular(rng, size):
    """Its first three steps forbid nothing, so that it takes any history of a case."""
    values, states = some_values(rng, size), range(rng.randint(1, 3))
    moves = {
        ((state, age), value): ((rng.choice(states), min(age + 1, 3)), rng.randint(0, 2))
        for state, age, value in itertools.product(states, range(4), values)
        if age < 3 or rng.random() < 0.85
    }
    ends = {(state,): rng.choice([0, 0, 1, 2, None]) for state, _ in moves}
    ends |= {(state,): 0 for state, _ in moves.values() if (state,) not in ends}
    finish = Table(tuple(ends.items())) if rng.random() < 0.6 else None

    def run(whole):
        state, amounts = (0, 0), []
        for value in whole:
            if (state, value) not in moves:
                return None, None
            state, amount = moves[state, value]
            amounts.append(amount)
        return amounts, finish(state) if finish else 0

    def count(history, values, ends=True):
        amounts, ending = run([*history, *values])
        if amounts is None or (ends and ending is None):
            return None
        return sum(amounts[len(history) :]) + (ending if ends else 0)

    rule = nc.Regular((0, 0), Table(tuple(moves.items())), finish)
    return Automatic(rule, count, values, ending=lambda whole: run(whole)[1])


def stretch(rng, values, weight=None):
    bounds, open_ends = {}, rng.random() < 0.5
    for _ in range(rng.randint(1, 2)):
        key = rng.choice([rng.choice(values), frozenset(some(rng, values))])
        shortest = rng.randint(0, 3)
        bounds[key] = shortest, rng.choice([None, shortest, shortest + 1, shortest + 3])

    def miss(history, values):
        whole, missed = [*history, *values], 0
        for key, (shortest, longest) in bounds.items():
            inside = [v in key if isinstance(key, frozenset) else v == key for v in whole] + [False]
            for start, end in itertools.combinations(range(len(whole) + 1), 2):
                maximal = all(inside[start:end]) and not inside[start - 1] and not inside[end]
                if maximal and end >= len(history):
                    least = 0 if open_ends and (start == 0 or end == len(whole)) else shortest
                    over = range(0) if longest is None else range(start + longest, end)
                    missed += max(0, least - (end - start))
                    missed += sum(weight is None or place >= len(history) for place in over)
        return missed

    if weight is None:
        return Side(nc.Stretch(bounds, open_ends=open_ends), lambda h, v: not miss(h, v))
    rule = nc.Stretch(bounds, open_ends=open_ends, weight=weight)
    return Side(rule, lambda h, v: True, lambda h, v: weight * miss(h, v))


def soft_stretch(rng, values):
    return stretch(rng, values, rng.choice(WEIGHTS))


def limit(rng, values, weight=None, spans=("whole", "window", "window", "period")):
    makers = [change, change_idle, total, total, matches, changeover, regular]
    if all(isinstance(value, int) for value in values):
        makers.append(variation)
    if (span := rng.choice(spans)) == "whole":
        makers += [circular, longest, seq_bin, increasing]
    inner, length = rng.choice(makers)(rng, list(values)), rng.randint(1, 5)
    least = rng.choice([0, 0, 1, 2])
    most = rng.choice([None, least, least + 1, least + 1, least + 2, least + 4])

    def outside(count, least, most):
        return max(0, least - count) + (0 if most is None else max(0, count - most))

    def miss(history, values):
        if span == "whole":
            return outside(inner.count(history, values), least, most)
        amounts, past, missed = inner.amounts(history, values), len(history), 0
        if span == "window":
            starts = range(past + 1 - length, len(amounts) + 1 - length)
        else:
            starts = range(past, len(amounts), length)
        for start in starts:
            known = [i for i in range(start, start + length) if 0 <= i < len(amounts)]
            already = sum(amounts[i] for i in known if i < past)
            bounds = least * (len(known) == length), most if most is None else max(most, already)
            missed += outside(sum(amounts[i] for i in known), *bounds)
        return missed

    def holds(history, values):
        allowed = inner.count(history, values) is not None
        return allowed and (weight is not None or not miss(history, values))

    options = {} if span == "whole" else {span: length}
    rule = nc.Limit(inner.rule, least, most, weight=weight, **options)
    return Side(rule, holds, lambda h, v: (weight or 0) * miss(h, v), inner.takes_history)


def soft_limit(rng, values):
    return limit(rng, values, rng.choice(WEIGHTS))


def forbid(rng, values):
    pairs = some(rng, list(itertools.product(values, repeat=2)), 0.2)
    return Side(nc.Forbid(pairs), lambda h, v: not set(neighbours(h, v)) & set(pairs))


def among(rng, values):
    members, least = some(rng, values), rng.randint(0, 2)
    most = least + rng.randint(0, 3)
    rule = nc.Among(members, least, most)
    return Side(rule, lambda history, values: least <= sum(v in members for v in values) <= most)


def pattern(rng, values):
    length, labels = rng.randint(2, 3), [*values, 1000, 1001][: max(2, len(values))]
    words = itertools.product(labels, repeat=length)
    patterns = some(rng, [word for word in words if all(map(operator.ne, word, word[1:]))], 0.7)

    def holds(history, values):
        runs = []
        for position, value in enumerate([*history, *values]):
            if runs[-1:] != [value]:
                runs.append(value)
                judged = position >= len(history) and len(runs) >= length
                if judged and tuple(runs[-length:]) not in patterns:
                    return False
        return True

    return Side(nc.Pattern(patterns), holds)


COUNTING = [change, change_idle, circular, cyclic, joker, smooth, partition]
COUNTING += [pair, vectors, distance, longest, seq_bin, increasing]
SIDES = [stretch, forbid, among, pattern]
# The rest of the language: amounts above 1, limits on any count, and weights.
AMOUNTS = [total, matches, changeover, variation, regular]
SOFT = [soft_stretch, soft_limit]
ALL_COUNTING, ALL_SIDES = [*COUNTING, *AMOUNTS], [*SIDES, limit, limit, *SOFT]
WEIGHTS = [0, 1, 3, 0.5]


@dataclass
class Case:
    """A small problem, and by brute force its solutions."""

    counting: Counting
    domains: list
    nchange: set | None = None
    history: tuple = ()
    sides: list = field(default_factory=list)

    def problem(self):
        rules = [side.rule for side in self.sides]
        rule = self.counting.rule
        return nc.Problem(self.domains, rule, self.nchange, subject_to=rules, history=self.history)

    def items(self):
        """Each position's values; for a rule on tuples, its tuples."""
        if self.counting.components:
            return [list(itertools.product(*domain)) for domain in self.domains]
        return self.domains

    def solutions(self):
        """Each solution and its count, in lexicographic order."""
        found = {}
        for values in itertools.product(*self.items()):
            count = self.counting.count(self.history, values)
            allowed = count is not None and (self.nchange is None or count in self.nchange)
            if allowed and all(side.holds(self.history, values) for side in self.sides):
                found[values] = count
        return found

    def penalty(self, values):
        """What the weights add to the cost of a solution."""
        return sum(side.penalty(self.history, values) for side in self.sides)


def random_case(make, seed, *, size=None, sides=None, among=SIDES, most_sequences=400):
    """`size` is the number of distinct values. `sides` lists the kinds of side rule, or else up to
    two are drawn from `among`."""
    rng = random.Random(f"{make.__name__} {seed}")
    counting = make(rng, size or rng.choice([1, 2, 2, 3, 3, 4, 8, 9]))
    values, parts = counting.values, counting.components
    chance = min(0.7, 3 / len(values))
    case, sequences = Case(counting, []), 1
    for _ in range(rng.randint(1, 8)):
        domain = [some(rng, values, chance) for _ in range(parts or 1)]
        for part in domain:
            sequences *= len(part)
        if case.domains and sequences > most_sequences:
            break
        case.domains.append(tuple(domain) if parts else domain[0])
    labels = list(itertools.product(values, repeat=parts)) if parts else values
    if rng.random() < 0.7:
        counts = range((2 if make in AMOUNTS else 1) * len(case.domains) + 2)
        case.nchange = set(some(rng, counts, rng.choice([0.1, 0.5])))
    if counting.takes_history and rng.random() < 0.4:
        case.history = tuple(rng.choices(labels, k=rng.randint(1, 3)))
    if sides is None:
        sides = rng.sample(among, rng.choice([0, 0, 1, 2]))
    case.sides = [side(rng, labels) for side in sides]
    if not all(side.takes_history for side in case.sides):
        case.history = ()
    return case
