"""Writing the Cover table: by weekday where most weeks agree, followed by the exceptions."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby

from nchange.files._instances.headings import COVER_NUMBERS
from nchange.files._instances.spelling import Spelling
from nchange.roster._instance import Instance
from nchange.roster._model.parts import Cover

Numbers = tuple[int | None, ...]

_USUAL = Cover(0, "")


def cover_rows(instance: Instance, spelling: Spelling) -> Iterator[dict[str, object]]:
    """The rows, each by field."""
    needs: dict[object, dict[int, Cover]] = defaultdict(dict)
    for cover in instance.cover:
        needs[cover.shift, cover.who, cover.role][cover.day] = cover
    for by_day in needs.values():
        first = next(iter(by_day.values()))
        need = {"shift": spelling.duty(first.shift), "who": spelling.who(first.who)}
        numbers = {day: _numbers(cover) for day, cover in sorted(by_day.items())}
        for day, each in _days(instance, spelling, numbers):
            yield {
                "day": day,
                "role": first.role,
                **need,
                **dict(zip(COVER_NUMBERS, each, strict=True)),
            }


def _numbers(cover: Cover) -> Numbers:
    """With no Required, the usual weights would only mislead."""
    weights: Numbers = cover.under_weight, cover.over_weight
    if cover.required is None and weights == (_USUAL.under_weight, _USUAL.over_weight):
        weights = None, None
    return cover.required, cover.at_least, cover.at_most, *weights


def _days(
    instance: Instance, spelling: Spelling, numbers: Mapping[int, Numbers]
) -> Iterator[tuple[object, Numbers]]:
    weekly: dict[Numbers, list[range]] = defaultdict(list)
    for days in (range(first, instance.days, 7) for first in range(min(7, instance.days))):
        if all(day in numbers for day in days):
            usual, weeks = Counter(numbers[day] for day in days).most_common(1)[0]
            if weeks > len(days) / 2:
                weekly[usual].append(days)
    rest = dict(numbers)
    for usual, columns in weekly.items():
        if len(agreeing := [day for days in columns for day in days if numbers[day] == usual]) > 1:
            yield spelling.weekdays({instance.weekday(days[0]) for days in columns}), usual
            for day in agreeing:
                del rest[day]
    # A range could be wider than a weekday that it should override.
    has_weekdays = len(rest) < len(numbers)
    for each, run in groupby(rest, key=lambda day: (numbers[day], has_weekdays and day)):
        yield from ((item, each[0]) for item in spelling.runs(run))
