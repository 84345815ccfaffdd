"""Values in a problem file, and the collections of them: domains, mappings and costs."""

import math
import unicodedata
from collections.abc import Callable, Collection, Iterable
from typing import Any

from nchange._engine import limits
from nchange._problem.problem import ChangeCost
from nchange._rules.arguments import Value
from nchange.files._notice import notify
from nchange.files._problem.json_text import Item, quote

_WRITTEN_OUT = limits.SizeLimit(10_000_000, "values, with every range and repeat written out")

Reader = Callable[[Item], Any]


class ValueReader:
    """Reads the values of one file, and remembers where each was first mentioned.

    `components` is the length of a value where the file's rule is on tuples.
    """

    def __init__(self) -> None:
        self.components: int | None = None
        self._mentions: dict[int | str, Item] = {}

    def value(self, item: Item) -> Value:
        if self.components is None:
            return self._mention(item)
        return tuple(map(self._mention, self._parts(item, "components")))

    def domains(self, item: Item) -> list[Any]:
        domains: list[Any] = []
        total = 0
        for entry in item.elements("a list with a domain for each position"):
            times, once = _repetition(entry)
            if self.components is None:
                parts = [_domain(once)]
            else:
                parts = list(map(_domain, self._parts(once, "component domains")))
            total += times * math.prod(max(1, len(part)) for part in parts)
            with entry.blamed():
                _WRITTEN_OUT.check(total, "the domains")
            domains += [parts[0] if self.components is None else parts] * times
        return domains

    def costs(self, item: Item) -> list[dict[Value, int | float]]:
        return [self._cost_row(row) for row in item.elements("a list with a row for each position")]

    def change_cost(self, item: Item) -> ChangeCost:
        is_table = isinstance(item.content, list | dict)
        return self.by_pair(item, Item.number) if is_table else item.number()

    def by_pair(self, item: Item, read_entry: Reader) -> dict[tuple[Value, Value], Any]:
        """An object of objects, or a list of `[[a, b], entry]`."""
        if not isinstance(item.content, dict):
            return mapping(item, self._neighbours, read_entry)
        rows = mapping(item, self.value, lambda row: mapping(row, self.value, read_entry))
        return {(a, b): entry for a, row in rows.items() for b, entry in row.items()}

    def point_out_lookalikes(self, values: Iterable[Value]) -> None:
        """A rule on "1" does nothing to 1, nor one on "e" to "E". That is seldom what was meant."""
        labels = set(values) if self.components is None else {x for value in values for x in value}
        if strays := {label: item for label, item in self._mentions.items() if label not in labels}:
            by_look = {_look(label): label for label in labels}
            for label, item in strays.items():
                if (twin := by_look.get(_look(label))) is not None:
                    notify(f"{item.place}: {quote(label)} is in no domain, but {quote(twin)} is")
                    return

    def _mention(self, item: Item) -> int | str:
        label = _label(item)
        self._mentions.setdefault(label, item)
        return label

    def _parts(self, item: Item, what: str) -> Iterable[Item]:
        return item.elements(f"a list of {self.components} {what}", self.components)

    def _neighbours(self, item: Item) -> tuple[Value, ...]:
        return tuple(map(self.value, item.elements("a pair [a, b] of values", 2)))

    def _cost_row(self, row: Item) -> dict[Value, int | float]:
        if isinstance(row.content, list) and row.content and not isinstance(row.content[0], list):
            return dict(enumerate(map(Item.number, row.elements())))
        return mapping(row, self.value, Item.number)


def mapping(item: Item, read_key: Reader, read_entry: Reader) -> dict[Any, Any]:
    """An object, whose keys are always strings, or a list of pairs, whose keys may be anything."""
    if isinstance(item.content, dict):
        members = item.members().items()
        return {read_key(Item(key, key, item)): read_entry(entry) for key, entry in members}
    found = {}
    for pair in item.elements("an object, or a list of [key, entry] pairs"):
        written, entry = pair.elements("a pair [key, entry]", 2)
        if (key := read_key(written)) in found:
            raise written.error("this key is given twice")
        found[key] = read_entry(entry)
    return found


def counts(item: Item) -> int | Collection[int]:
    if isinstance(item.content, dict):
        return _range(item)
    if isinstance(item.content, list):
        return [count.of_kind(int) for count in item.elements()]
    return item.of_kind(int)


def _label(item: Item) -> int | str:
    if type(item.content) is not int and type(item.content) is not str:
        raise item.expected("a value: a whole number or a string")
    return item.content


def _look(label: int | str) -> str:
    return unicodedata.normalize("NFKC", str(label)).strip().casefold()


def _repetition(entry: Item) -> tuple[int, Item]:
    if not isinstance(entry.content, dict) or entry.content.keys().isdisjoint(["repeat", "domain"]):
        return 1, entry
    fields = entry.fields(["repeat", "domain"])
    if fields["repeat"].of_kind(int) < 1:
        raise fields["repeat"].expected("1 or more")
    return fields["repeat"].content, fields["domain"]


def _domain(item: Item) -> Collection[Value]:
    if isinstance(item.content, dict):
        return _range(item)
    return list(map(_label, item.elements('a list of values, or {"from": …, "to": …}')))


def _range(item: Item) -> range:
    fields = item.fields(["from", "to"])
    first, last = fields["from"].of_kind(int), fields["to"].of_kind(int)
    if last < first:
        raise item.error(f"the range runs backwards, from {first} to {last}")
    return range(first, last + 1)
