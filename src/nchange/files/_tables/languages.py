"""The names of weekdays and months in other languages, from Babel, which is loaded on demand."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

ENGLISH = "en"
# Each takes some milliseconds to load, so these are the widely used ones of Babel's hundreds.
LATIN = (
    *("de", "fr", "es", "it", "pt", "nl", "pl", "cs", "sk", "sl", "hr", "hu", "ro", "tr", "sv"),
    *("da", "nb", "fi", "is", "et", "lv", "lt", "ca", "cy", "ga", "sq", "id", "ms", "fil", "sw"),
)
OTHER_SCRIPTS = ("ru", "uk", "bg", "sr", "el", "ja", "zh", "zh_Hant", "ko", "ar", "fa", "he")
# As in `1 de marzo`, `segunda-feira`, `E hënë`, `Dydd Llun` and `Dé Luain`.
FILLERS = frozenset({"de", "del", "den", "feira", "e", "dydd", "dé", "יום"})


class Words(NamedTuple):
    """The weekdays (from 0) and the months (from 1) that each word may mean."""

    weekdays: dict[str, frozenset[int]]
    months: dict[str, frozenset[int]]


@cache
def words_of(language: str) -> Words:
    """A language's names, their abbreviations, and their first letters."""
    from babel import Locale

    locale = Locale.parse(language)
    return Words(_meanings(locale.days, shortest=1), _meanings(locale.months, shortest=3))


def _meanings(contexts: Mapping[str, Any], shortest: int) -> dict[str, frozenset[int]]:
    meanings: dict[str, frozenset[int]] = {}
    for widths in contexts.values():
        for number, name in (item for names in widths.values() for item in names.items()):
            words = [w for w in re.findall(r"[^\W_]+", name.casefold()) if w not in FILLERS]
            for word in words if len(words) == 1 else ():
                for start in (word[:end] for end in range(shortest, len(word) + 1)):
                    meanings[start] = meanings.get(start, frozenset()) | {number}
    return meanings
