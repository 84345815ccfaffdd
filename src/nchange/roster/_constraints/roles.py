"""Who may take which role."""

from collections.abc import Iterator

from nchange.roster._constraints.base import Clause, Finding, own_breach
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Rota
from nchange.roster._model.lists import spelt
from nchange.roster._program import Source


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
                    yield own_breach(_source(line), line, day, text)
                elif role not in rota.ward.roles[shift]:
                    text = f"{does}, but Cover does not ask for that Role on {shift}"
                    yield own_breach(Source("role", "Role"), line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line in draft.past.lines():
            theirs = {None, *line.person.groups}
            values = frozenset(at for at, value in enumerate(draft.values) if value.role in theirs)
            draft.restrict(line, draft.free, values, _source(line))


def _source(line: Line) -> Source:
    return Source("role", f"Groups: {spelt(line.person.groups) or 'none'}", line.person.place)
