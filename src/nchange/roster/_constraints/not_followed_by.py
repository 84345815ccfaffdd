"""The Not followed by column of the Shifts table."""

from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from nchange._rules.forbid import Forbid
from nchange.roster._constraints.base import Clause, Finding
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._model.lists import spelt
from nchange.roster._model.parts import Shift
from nchange.roster._program import Side, Source


class NotFollowedBy(Clause):
    """Holds if and only if nobody works a shift on the day after one that bars it."""

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        shifts = {shift.id: shift for shift in rota.ward.shifts}
        for line in rota.lines():
            for (last, before), (day, shift) in pairwise(line.worked):
                if 0 <= day == last + 1 and shift in shifts[before].not_followed_by:
                    when = rota.ward.day_name(day)
                    text = f"works {shift} on {when}, which may not follow {before}"
                    miss = Miss(line.person.id, day, 1, text, day < rota.kept)
                    yield Finding(_source([shifts[before]]), None, miss)

    def _compile(self, draft: Draft) -> None:
        barring = [shift for shift in draft.ward.shifts if shift.not_followed_by]
        pairs = {(shift.id, later) for shift in barring for later in shift.not_followed_by}
        forbid(draft, draft.past.lines(), pairs, _source(barring))


def forbid(
    draft: Draft, lines: Iterable[Line], pairs: Collection[tuple[str, str]], source: Source
) -> None:
    """Bar these successions for these people."""
    rule, barring = Forbid(pairs), {before for before, _ in pairs}
    for line in lines if pairs else ():
        history = tuple(shift for shift in line.shifts[-1:] if shift in barring)
        draft.add_rule(line, Side(rule, history, source=source))


def _source(shifts: list[Shift]) -> Source:
    if len(shifts) != 1:
        table = "Shifts" if any(shift.place for shift in shifts) else ""
        return Source("not_followed_by", "Not followed by", table)
    text = f"{shifts[0].id}: Not followed by {spelt(shifts[0].not_followed_by)}"
    return Source("not_followed_by", text, shifts[0].place)
