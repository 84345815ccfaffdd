"""Why a problem has no solution, in the user's terms."""

from collections.abc import Sequence

import numpy as np

from nchange._engine.arrays import Bits
from nchange._engine.dp.cheapest import counts_so_far
from nchange._errors import InputError
from nchange._problem.conflict import ConflictFinder, is_quick_to_join
from nchange._problem.counts import Counts, in_words
from nchange._problem.model import Model
from nchange._rules.base import PairRule, SideRule

_PLACES_SHOWN = 6
_MOST_STEPS_FOR_PLACES = 100_000_000  # A few seconds. No error should take longer to word.


def explain(model: Model, domains: Bits, counts: Counts) -> str:
    """No domain may be empty."""
    try:
        if not is_quick_to_join(model):
            return _in_outline(model, domains, counts)
        stuck_at = model.stuck_at(domains)
    except InputError:
        return _in_outline(model, domains, counts)
    if stuck_at is not None:
        conflict = ConflictFinder(model, domains, None, stuck_at).in_words()
        return conflict or _no_sequence(model, domains, stuck_at)
    reason, conflict = _no_count(model, domains, counts), None
    if counts.allowed:
        conflict = ConflictFinder(model, domains, counts).in_words()
    return f"{reason}; with such a count, {conflict}" if conflict else reason


def _in_outline(model: Model, domains: Bits, counts: Counts) -> str:
    """`best` can do without a large product of the rules, so its message must as well."""
    hard = " and ".join(repr(rule) for rule in model.side_rules if rule._weight is None)
    reason = ConflictFinder(model, domains, counts).in_words() if counts.allowed else None
    reason = reason or f"no sequence meets {hard or 'the rules'}"
    if counts.covers(model.rule._base, model.most):
        return reason
    return f"{_demand(counts)}; with such a count, {reason}"


def _asked(counts: Counts) -> Sequence[int]:
    return counts.shown() if counts.asked is None else counts.asked


def _demand(counts: Counts) -> str:
    asked = _asked(counts)
    return f"the count must be {in_words(asked)}" if asked else "no count is allowed"


def _no_count(model: Model, domains: Bits, counts: Counts) -> str:
    asked, demand = _asked(counts), _demand(counts)
    try:
        possible, horizon = _possible(model, domains, counts.top + 1)
        scope = f"up to {horizon} " if horizon < model.most else ""
        reason = f"{demand}, but {scope}it can only be {in_words(possible)}"
        is_too_low = asked and possible[0] > max(asked[-1], model.rule._base)
        counts_changes = isinstance(model.rule, PairRule) and not model.is_maximum
        if is_too_low and counts_changes and _is_quick(model):
            reason += "; " + _forced(model, domains, possible[0])
    except InputError:  # Telling more counts apart is past a size limit.
        return f"{demand}, and no sequence has such a count"
    return reason


def _possible(model: Model, domains: Bits, tried: int) -> tuple[Sequence[int], int]:
    """The counts that can be attained up to a horizon, which goes only as far as it must."""
    horizon = model.most
    if model.is_maximum:  # Each count that is told apart has states of its own.
        horizon = min(horizon, max(tried, 32))
    while True:
        found = model.possible(domains, horizon)
        if found or horizon == model.most:
            return found, horizon
        horizon = min(model.most, 2 * horizon)


def _is_quick(model: Model) -> bool:
    return model.setting.positions * model.graph.mean_edges() <= _MOST_STEPS_FOR_PLACES


def _forced(model: Model, domains: Bits, fewest: int) -> str:
    """Where the changes lie in every sequence that has the fewest."""
    least, most = counts_so_far(model.task(domains, np.ones(1, bool)))
    changes = range(model.rule._base + 1, fewest + 1)
    places = []
    for change in changes[:_PLACES_SHOWN]:
        start, stop = int(most.searchsorted(change)) - 1, int(least.searchsorted(change))
        if start < 0:
            places.append(f"the history and position {stop}")
        elif stop == len(domains):
            places.append(f"position {start} and, round the circle, position 0")
        else:
            places.append(f"{'' if places else 'positions '}{start} and {stop}")
    if len(changes) > len(places):
        places.append(f"{len(changes) - len(places)} more places")
    listed = ", and ".join(filter(None, [", ".join(places[:-1]), places[-1]]))
    number = "1 change is" if len(changes) == 1 else f"{len(changes)} changes are"
    return f"{number} forced: between {listed}"


def _no_sequence(model: Model, domains: Bits, position: int) -> str:
    """Blame one rule alone where that is enough to fail as early."""

    def fails_too(*side_rules: SideRule) -> bool:
        return model.under(side_rules).stuck_at(domains) == position

    if fails_too():
        culprit = f"{model.rule!r} leaves"
    else:
        alone = (rule for rule in model.side_rules if fails_too(rule))
        culprit = next((f"the side rule {rule!r} leaves" for rule in alone), "the side rules leave")
    if position == len(domains):
        return f"{culprit} no value at position {len(domains) - 1} on which the sequence may end"
    return f"{culprit} no value at position {position}"
