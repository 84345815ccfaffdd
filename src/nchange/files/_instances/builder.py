"""An instance while it is being read, with the place in the file that each value came from."""

import contextlib
import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

from nchange._errors import InputError
from nchange.files._instances.records import Record
from nchange.files._tables.table import Cell, Row, Table, TableError
from nchange.roster._instance import Instance
from nchange.roster._model.faults import Address, InstanceError
from nchange.roster._model.parts import Cover, Person, Request, Shift, Unavailable

_KINDS: dict[str, Callable[..., object]] = {
    "shifts": Shift,
    "staff": Person,
    "cover": Cover,
    "on_requests": Request,
    "off_requests": Request,
    "rules": lambda kind, **fields: kind(**fields),
}
_COLUMNS = {"weekdays": "days", "except_days": "days", "steps": "shifts"}
"""The fields that share another's column."""


class Located(Protocol):
    """A row or a line."""

    @property
    def origin(self) -> str:
        """How a report cites it."""


@dataclass
class InstanceBuilder:
    """Readers only parse. The instance validates itself, and the builder says where a fault lies.

    Attributes:
        fields: The instance's other fields, such as `repeats`.
        parts: The fields of each shift, person, cover, request and rule.
        places: The table, row or cell that each address was read from.
    """

    source: str
    days: int = 0
    start_date: datetime.date | None = None
    fields: dict[str, Any] = field(default_factory=dict)
    parts: dict[str, list[dict[str, Any]]] = field(default_factory=lambda: {p: [] for p in _KINDS})
    places: dict[Address, object] = field(default_factory=dict)

    def add(self, part: str, place: Located, **fields: object) -> None:
        """Add a shift, person, cover, request or rule."""
        address = (part, len(self.parts[part]))
        self.parts[part].append({**fields, "place": place.origin})
        self.places[address] = place

    def add_day_off(self, person: int, day: int, origin: str) -> None:
        """Give a day off to the person with this index."""
        fields = self.parts["staff"][person]
        fields.setdefault("days_off", set()).add(day)
        fields.setdefault("day_places", {}).setdefault(("days_off", day), origin)

    def add_unavailable(self, person: int, unavailable: Unavailable, place: Located) -> None:
        """Bar some shifts of one day for them."""
        entries = self.parts["staff"][person].setdefault("unavailable", [])
        self.places["staff", person, "unavailable", len(entries)] = place
        entries.append(unavailable)

    def put_day(self, person: int, part: str, day: int, value: object, origin: str) -> bool:
        """Give them leave or a fixed shift, unless they have a different one that day."""
        fields = self.parts["staff"][person]
        fields.setdefault("day_places", {}).setdefault((part, day), origin)
        return bool(fields.setdefault(part, {}).setdefault(day, value) == value)

    def made(self, part: str) -> list[Any]:
        """The shifts, people or the like, so far."""
        return [_KINDS[part](**fields) for fields in self.parts[part]]

    def finish(self) -> Instance:
        """The instance, or an error that names the place."""
        parts: dict[str, Any] = {part: self.made(part) for part in self.parts}
        with self.placing_faults():
            return Instance(self.days, start_date=self.start_date, **self.fields, **parts)

    @contextlib.contextmanager
    def placing_faults(self) -> Iterator[None]:
        """Turn the address of an `InstanceError` into its place in the file."""
        try:
            yield
        except InstanceError as error:
            if isinstance(place := self.where(error.address), Table | Row | Cell):
                raise TableError.at(place, error.cause) from None
            raise InputError(f"{place}: {error.cause}") from None

    def where(self, address: Address) -> object:
        """The narrowest place that is known to hold an address."""
        size = next((n for n in range(len(address), 0, -1) if address[:n] in self.places), 0)
        place = self.places.get(address[:size], self.source)
        if not isinstance(place, Record):
            return place
        name = str(address[size]) if len(address) > size else ""
        return place.where(_COLUMNS.get(name, name))
