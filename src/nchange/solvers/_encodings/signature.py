"""A rule's signature: what lands on each position, in the formulation that suits the host."""

from itertools import pairwise
from typing import Any, NamedTuple

from nchange._engine.automata.graph import LINK
from nchange._errors import InputError
from nchange._rules.base import PairRule
from nchange._rules.change import Change
from nchange._rules.changeover import Changeover
from nchange._rules.matches import Matches
from nchange._rules.relation import Predicate
from nchange._rules.total import Total
from nchange._rules.variation import Variation
from nchange.solvers._encodings.automata import Use, by_class, read_letters
from nchange.solvers._encodings.carried_switches import carries_switches, forced_switches
from nchange.solvers._encodings.flow import exclusive_sum, flow
from nchange.solvers._encodings.set_ups import set_up_costs
from nchange.solvers._encodings.switches import Switches
from nchange.solvers._modelling.arithmetic import HostArithmetic
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.logic import Clause, Truth, all_of
from nchange.solvers._modelling.number import Number, sum_of
from nchange.solvers._modelling.one_hot import OneHot
from nchange.solvers._modelling.sequence import as_number

_MOST_EDGES_BY_DEFAULT = 1_000_000  # A larger flow takes a MILP longer than its bound saves.


class Signature(NamedTuple):
    amounts: list[Number]
    """What lands on each position."""
    total: Number
    """The rule's count."""
    conditions: list[Clause]
    """Yet to be posted. With them, the rule allows the sequence."""


def signature_of(counting: Counting, use: Use) -> Signature:
    return (by_flow if _is_best_as_flow(counting) else by_sum)(counting, use)


def _is_best_as_flow(counting: Counting) -> bool:
    """The LP of a flow has whole corners. A solver that learns clauses is faster with the sum."""
    rule, sequence = counting.rule, counting.sequence
    if not counting.host.is_linear or not isinstance(rule, PairRule | Variation):
        return False
    is_listed = all(isinstance(term, OneHot) for term in sequence.by_component[0])
    if rule._why_no_sum or sequence.tupled or not is_listed:
        return False
    is_equality = isinstance(rule, Change) and rule._relation.symbol in ("=", "!=")
    return is_equality or sequence.positions * counting.effort <= _MOST_EDGES_BY_DEFAULT


def by_sum(counting: Counting, use: Use) -> Signature:
    """Each position's amount from the values around it, or by a flow where that cannot be."""
    rule, host = counting.rule, counting.host
    is_free = use.only_capped and use.only_summed
    if is_free and isinstance(rule, Change) and carries_switches(counting, rule):
        amounts = [Number.of(host, truth) for truth in forced_switches(counting, rule)]
    elif isinstance(rule, PairRule):
        return _of_pairs(counting, rule)
    elif isinstance(rule, Variation):
        amounts = _distances(counting)
    elif isinstance(rule, Total):
        classes = {rule._amount_of[next(iter(values))]: values for values in rule._named()}
        amounts = [
            exclusive_sum(host, [(k, term.among(values)) for k, values in classes.items() if k])
            for term in counting.sequence.unknowns(rule._named())
        ]
    elif isinstance(rule, Changeover) and rule._idle and rule._carries and not host.is_linear:
        amounts = set_up_costs(counting, rule)
    elif isinstance(rule, Matches):
        amounts = [Number.of(host, truth) for truth in _matches(counting, rule)]
    else:
        return by_flow(counting, use)
    return Signature(amounts, sum_of(host, amounts), [])


def by_flow(counting: Counting, use: Use) -> Signature:
    """The rule's automaton, unrolled. Its final amount lands on the last position."""
    host, graph = counting.host, counting.model.graph
    conditions: list[Clause] = []
    has_hubs = bool((graph.value == LINK).any())
    if has_hubs and not (host.is_linear and _has_switches(counting)):
        amounts = flow(host, graph, counting.letters()).amounts
    else:
        values, rows = counting.model.setting.values, counting.sequence.rows()
        automaton, letters = by_class(counting.description.automaton(), values, rows)
        amounts, conditions = read_letters(host, automaton, letters, use)
    count = HostArithmetic(host).maximum(amounts) if graph.maximum else sum_of(host, amounts)
    return Signature(amounts, count, conditions)


def _has_switches(counting: Counting) -> bool:
    is_small = counting.sequence.most_values**2 <= _MOST_EDGES_BY_DEFAULT
    return is_small and Switches.of(counting.description.automaton().minimised()) is not None


def _of_pairs(counting: Counting, rule: PairRule) -> Signature:
    """A literal for each pair."""
    host, sequence, arithmetic = counting.host, counting.sequence, HostArithmetic(counting.host)
    if (named := rule._named()) is not None:
        sequence = sequence.narrowed(named)
    by_table, tupled = named is not None or any(rule._predicates()), sequence.tupled

    def ask(test: Predicate, a: Any, b: Any) -> Any:
        """Arithmetic reads two numbers, and a rule on tuples takes them apart by itself."""
        numbers = isinstance(a, Number) and isinstance(b, Number)
        return test(a, b) if tupled or (numbers and not by_table) else a.related(test, b)

    terms, counts, required = sequence.terms(), rule._counts, rule._required
    history, terms = terms[: sequence.past], terms[sequence.past :]
    pairs = list(rule._compared(terms, history, arithmetic))
    counted = [ask(counts, a, b) for a, b in pairs]
    amounts = [Number.of(host, truth) for truth in [False, *counted][-len(terms) :]]
    conditions = [[ask(required, a, b)] for a, b in pairs] if required else []
    return Signature(amounts, rule._total(counted, history, arithmetic), conditions)


def _distances(counting: Counting) -> list[Number]:
    """The size of each step."""
    sequence, levels = counting.sequence, []
    for term in sequence.by_component[0][max(0, sequence.past - 1) :]:
        if not isinstance(level := as_number(term), Number):
            label = next(each for each in term.truths if not isinstance(each, int))
            raise InputError(f"a value of Variation must be a whole number, not {label!r}")
        levels.append(level)
    sizes = [b.distance(a) for a, b in pairwise(levels)]
    return [Number.of(counting.host, 0), *sizes][-sequence.positions :]


def _matches(counting: Counting, rule: Matches) -> list[Truth]:
    history, terms, length = (
        counting.history,
        counting.sequence.unknowns(rule._named()),
        len(rule._steps),
    )

    def fits(position: int, step: frozenset[Any]) -> Truth:
        return history[position] in step if position < 0 else terms[position].among(step)

    return [
        start >= -len(history) and all_of(fits(*each) for each in enumerate(rule._steps, start))
        for start in range(1 - length, len(terms) + 1 - length)
    ]
