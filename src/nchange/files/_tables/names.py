"""Finding an ID however it was typed."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from typing import NoReturn

from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted

# Letters that Unicode does not hold to be another with an accent.
_BARRED = str.maketrans({"ı": "i", "ł": "l", "ø": "o", "đ": "d", "ð": "d", "æ": "ae", "þ": "th"})
_ACCENTS = re.compile("[\u0300-\u036f]")
_JOINERS = re.compile(r"(?<![0-9])[\s._'’–-]|[\s._'’–-](?![0-9])")
_PLURAL = re.compile(r"(?<=[a-z]{2})(?:ies|y|e?s|e)$")


def folded(text: str) -> str:
    """The text without differences of case, of spacing, or in how accents are stored."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def unaccented(text: str) -> str:
    """The folded text as it is typed with no accents, or comes back from capitals.

    >>> unaccented("MIÉRCOLES"), unaccented("Salı"), unaccented("PAZARTESİ")
    ('miercoles', 'sali', 'pazartesi')
    """
    letters = _ACCENTS.sub("", unicodedata.normalize("NFD", folded(text)))
    return unicodedata.normalize("NFC", letters).translate(_BARRED)


def loose_key(text: str) -> str:
    """The same for `Part-time` and `part time`, or `Zoë` and `Zoe`, but not for `1-1` and `11`."""
    return _JOINERS.sub("", unaccented(text))


def singular(key: str) -> str:
    """A stem that a word in lower case shares with its plural."""
    return _PLURAL.sub("", key)


class Names:
    """The IDs of the staff or the shifts. Case matters only where it tells two of them apart."""

    def __init__(self, noun: str, ids: Iterable[str]) -> None:
        self.noun = noun
        self.ids = dict.fromkeys(ids)
        self._alike: dict[str, list[str]] = {}
        for name in self.ids:
            self._alike.setdefault(folded(name), []).append(name)

    def __contains__(self, text: str) -> bool:
        return text in self.ids or folded(text) in self._alike

    def read(self, cell: Cell, hint: str = "") -> str:
        """The ID that a cell means. The hint ends the message if it means none."""
        if cell.text in self.ids:
            return cell.text
        alike = self._alike.get(folded(cell.text), [])
        if len(alike) > 1:
            cell.fail(f"{quoted(cell.text)} could be {' or '.join(map(quoted, alike))}")
        return alike[0] if alike else self._refuse(cell, hint)

    def _refuse(self, cell: Cell, hint: str) -> NoReturn:
        if not cell.text:
            cell.fail(f"the {self.noun} is missing")
        close = difflib.get_close_matches(cell.text[:200], self.ids, n=1, cutoff=0.7)
        hint = f"; is it {quoted(close[0])}?" if close else hint
        cell.fail(f"unknown {self.noun} {quoted(cell.text)}{hint}")
