"""The rows of Days off that have a Shift, and so bar only a part of the day."""

from collections.abc import Iterator

from nchange.roster._constraints.base import Clause, Finding, own_breach
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Rota
from nchange.roster._model.lists import spelt
from nchange.roster._model.parts import TimeRange
from nchange.roster._program import Source


class BarredShifts(Clause):
    """Holds if and only if nobody works a shift that one of their days off bars.

    A time range bars last night's shift too, unless that lies in the previous roster.
    """

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line, day, listed, source, wording in _barred(rota):
            if day >= 0 and line.has(day, listed):
                text = f"works {line.shift(day)} on {rota.ward.day_name(day)}, but {wording}"
                yield own_breach(source, line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line, day, listed, source, _ in _barred(draft.past):
            draft.restrict(line, [day], draft.indices(draft.everything - listed), source)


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
