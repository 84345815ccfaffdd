"""What a person may do on a day: their post, days off, leave, fixed shifts, and their roles."""

from collections.abc import Collection, Iterator

from nchange.roster._constraints.base import Clause, Finding
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._constraints.words import runs_of, span
from nchange.roster._model.lists import ShiftList, spelt
from nchange.roster._model.parts import TimeRange
from nchange.roster._model.ward import Ward
from nchange.roster._program import Source

_OFF: Listed = frozenset([None])


class Posts(Clause):
    """Holds if and only if nobody works before their first day in post, or after their last."""

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line in rota.lines():
            for days, source, when in _outside_post(line):
                for day in days:
                    if shift := rota.rows[line.person.id][day]:
                        text = f"works {shift} on {rota.ward.day_name(day)}, {when} day in post"
                        yield _breach(source, line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line in draft.past.lines():
            for days, source, _ in _outside_post(line):
                draft.restrict_any_days(line, days, draft.indices(_OFF), source)


class Absences(Clause):
    """Holds if and only if nobody works on one of their days off, or of their leave."""

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line in rota.lines():
            for days, source in _absences(line):
                what = "a day of leave" if source.rule == "leave" else "a day off"
                for day in days:
                    if shift := line.shift(day):
                        text = f"works {shift} on {rota.ward.day_name(day)}, {what}"
                        yield _breach(source, line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line in draft.past.lines():
            for days, source in _absences(line):
                draft.restrict(line, days, draft.indices(_OFF), source)


class BarredShifts(Clause):
    """Holds if and only if nobody works a shift that one of their days off bars.

    A time range bars last night's shift too, unless that lies in the previous roster.
    """

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line, day, listed, source, wording in _barred(rota):
            if day >= 0 and line.has(day, listed):
                text = f"works {line.shift(day)} on {rota.ward.day_name(day)}, but {wording}"
                yield _breach(source, line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line, day, listed, source, _ in _barred(draft.past):
            draft.restrict(line, [day], draft.indices(draft.everything - listed), source)


class FixedShifts(Clause):
    """Holds if and only if everyone works what is fixed for them, in the role if one is named.

    What is fixed for a day on which the person is not in post is passed over.
    """

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line in rota.lines():
            for day, fixed in line.person.fixed_shifts.items():
                shifts, role = _meaning(rota.ward, fixed)
                is_worked = line.shift(day) in shifts and role in (None, line.role(day))
                if day in line.days and not is_worked:
                    when = rota.ward.day_name(day)
                    text = f"does not work the {spelt(fixed, ' or ')} fixed for {when}"
                    yield _breach(_fixed_source(line, day), line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line in draft.past.lines():
            for day, fixed in line.person.fixed_shifts.items():
                values = draft.indices(*_meaning(draft.ward, fixed))
                draft.restrict(line, [day], values, _fixed_source(line, day))


class Roles(Clause):
    """Holds if and only if each role is one of the person's groups, and asked for on the shift."""

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line in rota.lines():
            for day, shift in line.worked if any(line.roles) else ():
                if day < 0 or (role := line.role(day)) is None:
                    continue
                does = f"works {shift} as {role} on {rota.ward.day_name(day)}"
                if role not in line.person.groups:
                    text = f"{does}, which is not one of their Groups"
                    yield _breach(_groups_source(line), line, day, text)
                elif role not in rota.ward.roles[shift]:
                    text = f"{does}, but Cover does not ask for that Role on {shift}"
                    yield _breach(Source("role", "Role"), line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line in draft.past.lines():
            theirs = {None, *line.person.groups}
            values = frozenset(at for at, value in enumerate(draft.values) if value.role in theirs)
            draft.restrict(line, draft.free, values, _groups_source(line))


def _breach(source: Source, line: Line, day: int, text: str) -> Finding:
    return Finding(source, None, Miss(line.person.id, day, 1, text, day < line.kept))


def _outside_post(line: Line) -> Iterator[tuple[range, Source, str]]:
    """The days of the period before From and after Until, each with the words for them."""
    ward, person = line.ward, line.person
    if person.first_day is not None:
        source = Source("first_day", f"From {ward.day_name(person.first_day)}", person.place)
        yield range(min(person.first_day, ward.days)), source, "before their first"
    if person.last_day is not None:
        source = Source("last_day", f"Until {ward.day_name(person.last_day)}", person.place)
        yield range(max(person.last_day + 1, 0), ward.days), source, "after their last"


def _barred(rota: Rota) -> Iterator[tuple[Line, int, Listed, Source, str]]:
    """Each row and day with the shifts that are barred there, their source, and the reason."""
    ward = rota.ward
    for line in rota.lines():
        for each in line.person.unavailable:
            shifts = each.shift if isinstance(each.shift, TimeRange) else spelt(each.shift, " or ")
            what = f"{shifts} on {ward.day_name(each.day)}"
            source = Source("unavailable", f"Day off: {what}", each.place)
            for lag, listed in ward._about(each.shift).items():
                row, day = rota.locate(line, each.day + lag)
                who = "cannot" if row is line else f"the row of {line.person.id} cannot"
                yield row, day, listed, source, f"{who} work {what}"


def _absences(line: Line) -> Iterator[tuple[range, Source]]:
    """Each run of days that one row of the ward gives."""
    person = line.person
    kinds: list[tuple[str, str, Collection[int]]]
    kinds = [("days_off", "Day off", person.days_off), ("leave", "Leave", person.leave)]
    for rule, heading, days in kinds:
        by_place: dict[str, list[int]] = {}
        for day in sorted(days):
            by_place.setdefault(person.day_places.get((rule, day), ""), []).append(day)
        for place, placed in by_place.items():
            for run in runs_of(placed):
                yield run, Source(rule, f"{heading}: {span(line.ward, run)}", place)


def _meaning(ward: Ward, fixed: ShiftList) -> tuple[Listed, str | None]:
    if isinstance(fixed, str):
        shift, role = ward.split(fixed)
        return frozenset([shift]), role
    return ward.listed(fixed), None


def _fixed_source(line: Line, day: int) -> Source:
    text = f"Fixed shift: {spelt(line.person.fixed_shifts[day])} on {line.ward.day_name(day)}"
    return Source("fixed_shifts", text, line.person.day_places.get(("fixed_shifts", day), ""))


def _groups_source(line: Line) -> Source:
    return Source("role", f"Groups: {spelt(line.person.groups) or 'none'}", line.person.place)
