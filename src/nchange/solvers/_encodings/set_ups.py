"""`Changeover` through idle slots, for a solver that learns clauses: the textbook's set-up flow.

The automaton's flow has two ways to stay set up, by making the product or by idling. Here they are
one arc, and what is made is tied to the set-up by clauses.
"""

from nchange._rules.arguments import Value
from nchange._rules.changeover import Changeover
from nchange.solvers._encodings.flow import EDGES, exclusive_sum
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.logic import Literal, Truth, negated, post_clause, post_parts
from nchange.solvers._modelling.number import Number

_NOTHING_YET = object()


def set_up_costs(counting: Counting, rule: Changeover) -> list[Number]:
    host, sequence = counting.host, counting.sequence
    EDGES.check(sequence.positions * sequence.most_values**2, "the flow encoding")
    before: dict[Value, Truth] = dict.fromkeys(
        rule._last(sequence.history()) or [_NOTHING_YET], True
    )
    amounts = []
    for row in sequence.rows():
        made = {value: truth for value, truth in row.truths.items() if value not in rule._idle}
        after = made
        if len(made) < len(row.truths):
            after = made | {value: Literal(host) for value in before}
            post_parts(host, True, after.values())
            for value, was in before.items():
                post_clause(host, [negated(made.get(value, False)), after[value]])
                post_clause(host, [negated(after[value]), was, made.get(value, False)])
        arcs = {(a, b): Literal(host) for a in before for b in after if a == b or b in made}
        for a, truth in before.items():
            post_parts(host, truth, [arcs[a, b] for b in after if (a, b) in arcs])
        for b, truth in after.items():
            post_parts(host, truth, [arcs[a, b] for a in before if (a, b) in arcs])
        # A product that follows itself may cost something, but idling does not.
        paid = [
            (amount, arc & made.get(b, False) if a == b else arc)
            for (a, b), arc in arcs.items()
            if (amount := rule._amount_of.get((a, b), 0))
        ]
        amounts.append(exclusive_sum(host, paid))
        before = after
    return amounts
