"""Numbers and days as messages to a planner write them."""

from collections.abc import Collection, Iterable
from itertools import groupby

from nchange.roster._model.parts import HOUR
from nchange.roster._model.ward import Ward


def counted(number: float, noun: str, plural: str = "") -> str:
    return f"{figure(number)} {noun if number == 1 else plural or noun + 's'}"


def figure(number: float) -> str:
    """At most two decimals, which tell any two minutes apart."""
    return f"{float(number):.2f}".rstrip("0").rstrip(".")


def hours(minutes: int) -> str:
    return counted(minutes / HOUR, "hour")


def runs_of(days: Iterable[int]) -> list[range]:
    """The days as runs of consecutive ones."""
    runs = groupby(enumerate(sorted(days)), lambda numbered: numbered[1] - numbered[0])
    found = ([day for _, day in run] for _, run in runs)
    return [range(run[0], run[-1] + 1) for run in found]


def day_list(ward: Ward, days: Collection[int | str]) -> list[str]:
    """The items of a Days cell: its words, then its runs of days."""
    runs = runs_of(day for day in days if not isinstance(day, str))
    return [*sorted(day for day in days if isinstance(day, str)), *(span(ward, r) for r in runs)]


def span(ward: Ward, days: range) -> str:
    first, last = ward.day_name(days[0]), ward.day_name(days[-1])
    return first if len(days) == 1 else f"{first} to {last}"
