"""What makes a row of the Rules table well formed."""

from collections.abc import Sequence

from nchange.roster._constraints.base import HEADINGS, WardRule
from nchange.roster._constraints.per import Per
from nchange.roster._model import limits
from nchange.roster._model.faults import (
    Address,
    InstanceError,
    require_number,
    require_order,
    require_whole,
)
from nchange.roster._model.validation import require_distant_day, require_people, require_shifts
from nchange.roster._model.ward import SUNDAY, Ward


def validate_rules(ward: Ward, rules: Sequence[WardRule]) -> None:
    """Raise `InstanceError` for the first fault."""
    if len(rules) > limits.MAX_RULES:
        cause = f"more rules than the limit of {limits.MAX_RULES:,}"
        raise InstanceError(("rules", limits.MAX_RULES), cause)
    size = 0
    for index, rule in enumerate(rules):
        at = ("rules", index)
        _validate_columns(at, rule)
        _validate_lists(ward, at, rule)
        _validate_numbers(at, rule)
        rule._validate(ward, at)
        reach = 0 if ward.repeats == "no" else -rule._windows(ward)[0].start
        size += len(ward.people(rule.who)) * (ward.days + reach)
        if size > limits.MAX_RULE_DAYS:
            cause = f"the rules' people × days add up to over {limits.MAX_RULE_DAYS:,}"
            raise InstanceError(
                (*at, "word"), f"the ward is too large: with '{rule.word}', {cause}"
            )


def _validate_columns(at: Address, rule: WardRule) -> None:
    for field, heading in (*HEADINGS.items(), ("except_days", "Days")):
        if heading not in rule.columns and getattr(rule, field) not in (None, frozenset()):
            cause = f"'{rule.word}' cannot use {heading}; it takes {', '.join(rule.columns)}"
            raise InstanceError((*at, field), cause)


def _validate_lists(ward: Ward, at: Address, rule: WardRule) -> None:
    require_people(ward, (*at, "who"), rule.who)
    require_people(ward, (*at, "with_"), rule.with_)
    for shifts in rule._shift_lists():
        require_shifts(ward, (*at, "shifts"), shifts)
    for field in ("days", "except_days"):
        for day in getattr(rule, field):
            if isinstance(day, str):
                ward._require_day_word((*at, field), day)
            else:
                require_distant_day((*at, field), day)
    for weekday in rule.weekdays:
        require_whole((*at, "weekdays"), "a weekday", weekday, SUNDAY)
    if isinstance(rule.per, Per) and rule.per.unit in ("month", "year") and not ward.start_date:
        raise InstanceError((*at, "per"), f"a limit per {rule.per} needs the period's First day")


def _validate_numbers(at: Address, rule: WardRule) -> None:
    require = require_number if rule.in_hours else require_whole
    for field in ("at_least", "at_most"):
        if (bound := getattr(rule, field)) is not None:
            require((*at, field), HEADINGS[field], bound, limits.MAX_BOUND)
    require_order(at, rule.at_least, rule.at_most)
    wanted = " or a ".join(heading for heading in ("Min", "Max") if heading in rule.columns)
    if wanted and rule.at_least is None and rule._most is None:
        raise InstanceError((*at, "at_least"), f"'{rule.word}' needs a {wanted}")
    if rule.weight is not None:
        require_whole((*at, "weight"), "a weight", rule.weight, limits.MAX_WEIGHT)
