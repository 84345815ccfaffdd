"""An upper limit on the total of switches that carry over idle values, on one-hot rows.

The limit needs only that each switch force a literal. So the value in hand on an idle position is
left free: no choice of it gives fewer switches than keeping the last one does. That is half the
clauses of the exact count, at the price that a solver may list one sequence several times.
"""

from nchange._rules.arguments import Value
from nchange._rules.change import Change
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.logic import Literal, Truth, negated, post_clause, post_parts
from nchange.solvers._modelling.one_hot import OneHot


def carries_switches(counting: Counting, rule: Change) -> bool:
    if not rule._idle or not rule._carries or rule._relation.symbol != "!=":
        return False
    rows = (term for term in counting.sequence.by_component[0] if isinstance(term, OneHot))
    may_idle = (len(row.truths) > 1 and not rule._idle.isdisjoint(row.truths) for row in rows)
    return not counting.sequence.is_wide and any(may_idle)


def forced_switches(counting: Counting, rule: Change) -> list[Truth]:
    """A truth for each position. As few as the true switches can hold, and no fewer."""
    host, rows = counting.host, counting.sequence.rows()
    before: dict[Value, Truth] = dict.fromkeys(rule._last(counting.history), True)
    labels = dict.fromkeys([*before, *(label for row in rows for label in row.truths)])
    active = [label for label in labels if label not in rule._idle]
    if len(active) < 2:
        return [False] * len(rows)
    switches: list[Truth] = []
    for row in rows:
        in_hand = dict(row.truths)
        if not rule._idle.isdisjoint(row.truths):
            in_hand = {label: Literal(host) for label in active}
            post_parts(host, True, in_hand.values())
            for label, truth in in_hand.items():
                post_clause(host, [negated(row.truths.get(label, False)), truth])
        switches.append(Literal(host) if before else False)
        for label, truth in before.items():
            post_clause(host, [negated(truth), in_hand.get(label, False), switches[-1]])
        before = in_hand
    return switches
