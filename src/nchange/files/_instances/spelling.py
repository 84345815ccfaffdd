"""Writing lists of people, shifts and days in cells, so that they read back the same."""

import contextlib
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import groupby

from nchange._errors import InputError
from nchange.files._instances.headings import EVERY_DAY, EVERYONE, EXCEPT, LIST_SEPARATOR
from nchange.files._instances.likeness import plain
from nchange.files._instances.lists import ANY, NOT, THEN, Listed, Lists, split
from nchange.files._tables.table import Cell, Row, Table
from nchange.roster._constraints.base import WardRule
from nchange.roster._instance import WEEKDAYS, Instance
from nchange.roster._model.faults import quoted
from nchange.roster._model.lists import OFF, WORK, Duty, ShiftList, Who, members
from nchange.roster._model.parts import TimeRange

_SEPARATORS = (", ", "; ", " | ")
_WEEKDAY_GROUPS = {
    (0, 1, 2, 3, 4, 5, 6): EVERY_DAY,
    (0, 1, 2, 3, 4): "Weekdays",
    (5, 6): "Weekends",
}
_NO_ROW = Row(Table("", ""), 0, [])


class Spelling:
    """Each list is tried on the reader, since a name may hold a comma or look like a keyword."""

    def __init__(self, instance: Instance) -> None:
        self._ward = instance
        self._codes = [shift.id for shift in instance.shifts]
        self._lists = Lists(instance)
        for noun, words in (("groups", instance.groups), ("labels", instance.labels)):
            if len(set(map(plain, words))) < len(words):
                raise InputError(
                    f"a table cannot tell apart {noun} that differ only in case, accents or spacing"
                )
        self._words = {
            frozenset(p.id for p in instance.people(self._lists.who(Cell(_NO_ROW, 0, word)))): word
            for word in (*sorted(instance.groups), EVERYONE)
            if not LIST_SEPARATOR.search(word)
        }

    def groups(self, groups: Collection[str]) -> str | None:
        """A person's Groups."""
        words = sorted(groups)
        return _first(_joined(words), lambda cell: [item.text for item in split(cell)], words)

    def who(self, who: Who) -> str | None:
        """Names and groups."""
        return _first(_joined(sorted(members(who))), self._lists.who, members(who))

    def people(self, names: list[str]) -> list[str]:
        """One word for just these people if there is one, or else their names."""
        word = self._words.get(frozenset(names)) if len(names) > 1 else None
        return [word] if word else names

    def codes(self, codes: Collection[str]) -> str | None:
        """Some shifts, with no keyword."""
        words = [code for code in self._codes if code in codes]
        return _first(_joined(words), self._lists.shifts, frozenset(codes))

    def shifts(self, shifts: ShiftList) -> str | None:
        """A list of shifts. Where a code hides a keyword, another list may say the same."""
        if isinstance(shifts, str):
            return shifts
        wanted = members(shifts)
        texts = list(self._shift_texts(wanted))
        with contextlib.suppress(InputError):
            return _first(texts, self._lists.shifts, wanted)
        meant = self._ward.listed
        return _first(texts, lambda cell: meant(self._lists.shifts(cell)), meant(wanted))

    def duty(self, shifts: ShiftList | TimeRange) -> str | None:
        """The Shift of a request, a fixed shift or cover, where a blank is `work`."""
        if not isinstance(shifts, TimeRange):
            return (
                None if shifts is WORK and str(WORK) in self._lists.codes else self.shifts(shifts)
            )
        texts = (str(shifts), f"{shifts.start:%H:%M} to {shifts.end:%H:%M}")
        return _first(texts, self._lists.shifts_or_times, shifts)

    def steps(self, steps: Iterable[ShiftList]) -> str | None:
        """The steps of a sequence."""
        lists = [members(step) or frozenset([WORK]) for step in steps]
        is_any = frozenset(Duty) if ANY not in self._lists.codes else None
        text = f" {THEN} ".join(
            ANY if each == is_any else self.shifts(each) or "" for each in lists
        )
        meant = self._ward.listed
        return _first([text], lambda c: [*map(meant, self._lists.steps(c))], [*map(meant, lists)])

    def days(self, days: Iterable[int]) -> list[object]:
        """Items for these days, in order: their weekdays if that says it all, or else each run."""
        chosen, weekday = sorted(days), self._ward.weekday
        runs, weekdays = self.runs(chosen), set(map(weekday, chosen))
        weekly = [day for day in range(self._ward.days) if weekday(day) in weekdays]
        recurs = len(runs) > 1 or len(chosen) == self._ward.days > 1
        return [self.weekdays(weekdays)] if recurs and chosen == weekly else runs

    def rule_days(self, rule: WardRule) -> object:
        """A rule's Days. A lone date stays one, for a spreadsheet."""
        named = self._items(members(rule.days))
        named[:0] = [self.weekdays(rule.weekdays)] if rule.weekdays else []
        text = "; ".join(map(str, named))
        if rule.except_days:
            excepted = "; ".join(map(str, self._items(members(rule.except_days))))
            text = f"{text or self.weekdays(range(7))} {EXCEPT} {excepted}"
        return named[0] if len(named) == 1 and not rule.except_days else text or None

    def _items(self, days: Collection[int | str]) -> list[object]:
        words = sorted(day for day in days if isinstance(day, str))
        return [*words, *self.runs(day for day in days if not isinstance(day, str))]

    def weekdays(self, weekdays: Collection[int]) -> str:
        """Some days of the week, in words that none of the ward's labels hides."""
        hidden = set(map(plain, self._ward.labels))
        usual = _weekdays_text(weekdays)
        if hidden.isdisjoint(map(plain, [usual, *usual.split(", ")])):
            return usual
        names = (WEEKDAYS[weekday] for weekday in sorted(weekdays))
        return ", ".join(name[:3] if plain(name) in hidden else name for name in names)

    def runs(self, days: Iterable[int]) -> list[object]:
        """A day or a range for each run. A spreadsheet would take `3-5` for a date."""
        runs = [[self._ward.date(day) or day for day in run] for run in _runs(days)]
        return [run[0] if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs]

    def _shift_texts(self, wanted: Listed) -> Iterator[str]:
        """The shortest first."""
        order = [*self._codes, WORK, OFF]
        meant = {OFF if shift is None else shift for shift in self._ward.listed(wanted)}
        rest = [str(each) for each in order if each not in meant and each is not WORK]
        texts = _joined([str(each) for each in order if each in wanted])
        texts += [f"{NOT} {text}" for text in _joined(rest) if text]
        yield from sorted(texts, key=len)
        yield from _joined([str(each) for each in order if each in meant])
        yield f"{NOT} {WORK}"


def _weekdays_text(weekdays: Collection[int]) -> str:
    """Some days of the week.

    >>> _weekdays_text({5, 6}), _weekdays_text({3}), _weekdays_text({0, 1, 2, 4})
    ('Weekends', 'Thursday', 'Mon-Wed, Fri')
    """
    if group := _WEEKDAY_GROUPS.get(tuple(sorted(weekdays))):
        return group
    if len(weekdays) == 1:
        return WEEKDAYS[min(weekdays)]
    runs = ([WEEKDAYS[weekday][:3] for weekday in run] for run in _runs(weekdays))
    return ", ".join(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def _runs(numbers: Iterable[int]) -> Iterator[list[int]]:
    for _, run in groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0]):
        yield [number for _, number in run]


def _joined(words: list[str]) -> list[str]:
    return [separator.join(words) for separator in _SEPARATORS]


def _first(texts: Sequence[str], read: Callable[[Cell], object], wanted: object) -> str | None:
    """The first text that reads back as what is wanted."""
    for text in texts:
        with contextlib.suppress(InputError):
            if read(Cell(_NO_ROW, 0, text)) == wanted:
                return text or None
    shown = quoted(texts[0] if texts else wanted)
    raise InputError(f"{shown} cannot be written in a cell: it would be read as something else")
