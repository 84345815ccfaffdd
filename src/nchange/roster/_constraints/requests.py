"""The Requests table."""

from collections.abc import Iterator

from nchange.roster._constraints.base import Clause, Finding
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._model.lists import WORK, spelt
from nchange.roster._model.parts import Request
from nchange.roster._program import Source


class Requests(Clause):
    """A request `on` is met by any of its shifts, and one `off` by none of them."""

    def __init__(self, *, on: bool) -> None:
        self._on, self._part = on, "on_requests" if on else "off_requests"

    def unmet(self, rota: Rota) -> tuple[Request, ...]:
        return tuple(
            request
            for request in getattr(rota.ward, self._part)
            if request.day < (line := rota.line[request.person]).stop
            and (line.shift(request.day) in rota.ward.listed(request.shift)) != self._on
        )

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for request in self.unmet(rota):
            shifts, when = spelt(request.shift, " or "), rota.ward.day_name(request.day)
            if request.shift is WORK:
                wish = "to work" if self._on else "for the day off"
            else:
                wish = f"for {shifts}" if self._on else f"not to have {shifts}"
            text = f"Requests: Shift {spelt(request.shift)}; Wish {'on' if self._on else 'off'}"
            miss = Miss(request.person, request.day, 1, f"asked {wish} on {when}")
            yield Finding(Source(self._part, text, request.place), request.weight, miss)

    def _compile(self, draft: Draft) -> None:
        draft.offset += sum(int(request.weight) for request in self.unmet(draft.past))
        for request in getattr(draft.ward, self._part):
            if request.day >= draft.free.start:
                listed = draft.ward.listed(request.shift)
                unmet = draft.indices(draft.everything - listed if self._on else listed)
                person = draft.past.line[request.person].number
                draft.costs[person, request.day - draft.free.start, list(unmet)] += request.weight
