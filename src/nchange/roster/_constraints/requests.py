"""The Requests table."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from nchange._rules.matches import Matches
from nchange.roster._constraints.base import Clause, Finding
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._model.lists import WORK, spelt
from nchange.roster._model.parts import Request, TimeRange
from nchange.roster._model.ward import Ward
from nchange.roster._program import Source

_Steps = tuple[Listed, ...]
"""For each of some consecutive days, the shifts that a request is about."""


class Requests(Clause):
    """A request `on` is met by any of its shifts, and one `off` by none of them.

    For a time range, those are the shifts that cover it (`on`) or overlap it (`off`), whichever
    day they start on. A request for a day on which the person is not in post is passed over.
    """

    def __init__(self, *, on: bool) -> None:
        self._on, self._part = on, "on_requests" if on else "off_requests"

    def _requests(self, rota: Rota) -> Iterator[Request]:
        for request in getattr(rota.ward, self._part):
            line = rota.line[request.person]
            if line.first <= request.day < line.end:
                yield request

    def _shifts(self, ward: Ward, request: Request) -> dict[int, Listed]:
        """The shifts that it is about, by the day on which they start."""
        about = ward._about(request.shift, covering=self._on)
        return {int(request.day) + lag: listed for lag, listed in about.items()}

    def _is_worked(self, rota: Rota, request: Request) -> bool:
        """Whether the person has one of its shifts on a day that is known."""
        line, shifts = rota.line[request.person], self._shifts(rota.ward, request)
        cells = ((*rota.locate(line, day), listed) for day, listed in shifts.items())
        return any(row.has(day, listed) for row, day, listed in cells)

    def unmet(self, rota: Rota) -> tuple[Request, ...]:
        return tuple(
            request
            for request in self._requests(rota)
            if self._is_worked(rota, request) != self._on
        )

    def _source(self, request: Request) -> Source:
        shift = request.shift if isinstance(request.shift, TimeRange) else spelt(request.shift)
        text = f"Requests: Shift {shift}; Wish {'on' if self._on else 'off'}"
        return Source(self._part, text, request.place)

    def _wish(self, request: Request) -> str:
        if isinstance(request.shift, TimeRange):
            return f"to work {request.shift}" if self._on else f"to be free {request.shift}"
        if request.shift is WORK:
            return "to work" if self._on else "for the day off"
        shifts = spelt(request.shift, " or ")
        return f"for {shifts}" if self._on else f"not to have {shifts}"

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for request in self.unmet(rota):
            text = f"asked {self._wish(request)} on {rota.ward.day_name(request.day)}"
            miss = Miss(request.person, request.day, 1, text)
            yield Finding(self._source(request), request.weight, miss)

    def _compile(self, draft: Draft) -> None:
        """A request that one day decides is a cost on its cells. Others are rules on the row."""
        past, sources = draft.past, {}
        weights = defaultdict[tuple[str, _Steps], Counter[int]](Counter)
        for request in self._requests(past):
            line, shifts = past.line[request.person], self._shifts(draft.ward, request)
            days = [day for day in sorted(shifts) if line.to_plan(range(day, day + 1))]
            if (is_worked := self._is_worked(past, request)) or not days:
                draft.offset += int(request.weight) * (is_worked != self._on)
                continue
            row, last = past.locate(line, days[-1])
            steps = tuple(shifts.get(day, frozenset()) for day in range(days[0], days[-1] + 1))
            if len(steps) == 1:
                unmet = draft.indices(draft.everything - steps[0] if self._on else steps[0])
                draft.costs[row.number, last - past.kept, list(unmet)] += request.weight
            elif request.weight:
                weights[row.person.id, steps][last] += int(request.weight)
                sources[row.person.id, steps] = self._source(request)
        for (name, steps), by_day in weights.items():
            misses = self._misses(steps, draft.everything)
            for weight in sorted(set(by_day.values())):
                days = [day for day, each in by_day.items() if each == weight]
                draft.add_misses(past.line[name], misses, weight, sources[name, steps], days)

    def _misses(self, steps: _Steps, everything: Listed) -> list[Matches]:
        """Patterns over the request's days. One matches if it is unmet, and otherwise none."""
        others = [everything - step for step in steps]
        if self._on:
            return [Matches(others)]
        return [
            Matches([*others[:at], step, *[everything] * len(steps[at + 1 :])])
            for at, step in enumerate(steps)
            if step
        ]
