"""The Fixed shifts table."""

from collections.abc import Iterator

from nchange.roster._constraints.base import Clause, Finding, own_breach
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Rota
from nchange.roster._model.lists import ShiftList, spelt
from nchange.roster._model.ward import Ward
from nchange.roster._program import Source


class FixedShifts(Clause):
    """Holds if and only if everyone works what is fixed for them, in the role if one is named.

    What is fixed for a day on which the person is not in post is passed over.
    """

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line in rota.lines():
            for day, fixed in line.person.fixed_shifts.items():
                shifts, role = _shifts_and_role(rota.ward, fixed)
                is_worked = line.shift(day) in shifts and role in (None, line.role(day))
                if day in line.days and not is_worked:
                    when = rota.ward.day_name(day)
                    text = f"does not work the {spelt(fixed, ' or ')} fixed for {when}"
                    yield own_breach(_source(line, day), line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line in draft.past.lines():
            for day, fixed in line.person.fixed_shifts.items():
                values = draft.indices(*_shifts_and_role(draft.ward, fixed))
                draft.restrict(line, [day], values, _source(line, day))


def _shifts_and_role(ward: Ward, fixed: ShiftList) -> tuple[Listed, str | None]:
    if isinstance(fixed, str):
        shift, role = ward.split(fixed)
        return frozenset([shift]), role
    return ward.listed(fixed), None


def _source(line: Line, day: int) -> Source:
    text = f"Fixed shift: {spelt(line.person.fixed_shifts[day])} on {line.ward.day_name(day)}"
    return Source("fixed_shifts", text, line.person.day_places.get(("fixed_shifts", day), ""))
