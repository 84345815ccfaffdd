"""What a person may do on a day: days off, leave, fixed shifts, and the roles that are theirs."""

from collections.abc import Collection, Iterator

from nchange.roster._constraints.base import Clause, Finding
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.rota import Line, Miss, Rota
from nchange.roster._constraints.words import runs_of, span
from nchange.roster._model.lists import ShiftList, spelt
from nchange.roster._model.ward import Ward
from nchange.roster._program import Source

_OFF = frozenset([0])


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
                draft.restrict(line, days, _OFF, source)


class FixedShifts(Clause):
    """Holds if and only if everyone works what is fixed for them, in the role if one is named."""

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line in rota.lines():
            for day, fixed in line.person.fixed_shifts.items():
                shifts, role = _meaning(rota.ward, fixed)
                if line.shift(day) not in shifts or role not in (None, line.role(day)):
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
