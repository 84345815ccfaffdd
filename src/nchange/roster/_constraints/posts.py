"""The From and Until columns of the Staff table."""

from collections.abc import Iterator

from nchange.roster._constraints.base import Clause, Finding, own_breach
from nchange.roster._constraints.draft import DAY_OFF, Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Rota
from nchange.roster._program import Source


class Posts(Clause):
    """Holds if and only if nobody works before their first day in post, or after their last."""

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line in rota.lines():
            for days, source, when in _outside_post(line):
                for day in days:
                    if shift := rota.rows[line.person.id][day]:
                        text = f"works {shift} on {rota.ward.day_name(day)}, {when} day in post"
                        yield own_breach(source, line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line in draft.past.lines():
            for days, source, _ in _outside_post(line):
                draft.restrict_any_days(line, days, draft.indices(DAY_OFF), source)


def _outside_post(line: Line) -> Iterator[tuple[range, Source, str]]:
    """The days of the period before From and after Until, each with the words for them."""
    ward, person = line.ward, line.person
    if person.first_day is not None:
        source = Source("first_day", f"From {ward.day_name(person.first_day)}", person.place)
        yield range(min(person.first_day, ward.days)), source, "before their first"
    if person.last_day is not None:
        source = Source("last_day", f"Until {ward.day_name(person.last_day)}", person.place)
        yield range(max(person.last_day + 1, 0), ward.days), source, "after their last"
