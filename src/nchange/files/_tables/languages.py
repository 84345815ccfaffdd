"""The names of weekdays and months in other languages, from Babel, which is loaded on demand."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from nchange.files._tables.names import unaccented

ENGLISH = "en"
# Each takes some milliseconds to load, so these are the widely used ones of Babel's hundreds.
LATIN = (
    *("de", "fr", "es", "it", "pt", "nl", "pl", "cs", "sk", "sl", "hr", "hu", "ro", "tr", "sv"),
    *("da", "nb", "fi", "is", "et", "lv", "lt", "ca", "cy", "ga", "sq", "id", "ms", "fil", "sw"),
    *("gl", "af", "sr_Latn"),
)
OTHER_SCRIPTS = (
    *("ru", "uk", "be", "bg", "mk", "sr", "el", "ka", "hy"),
    *("ja", "zh", "zh_Hant", "ko", "ar", "fa", "he"),
)
# As in `1 de marzo`, `segunda-feira`, `E hënë`, `Dydd Llun` and `Dé Luain`.
FILLERS = frozenset({"de", "del", "den", "feira", "e", "dydd", "dé", "יום"})
# Names of weekdays that are in common use, and that Babel lacks.
OTHER_WEEKDAYS = {
    ENGLISH: {"weds": 2, "thr": 3, "thrs": 3},
    "de": {"sonnabend": 5},
    "pl": {"pn": 0, "sb": 5, "nd": 6, "ndz": 6},
    "tr": {"pzts": 0, "crs": 2, "prs": 3, "cts": 5, "pzr": 6},
}
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})


class Words(NamedTuple):
    """The weekdays (from 0) and the months (from 1) that each word may mean."""

    weekdays: dict[str, frozenset[int]]
    months: dict[str, frozenset[int]]


def meant(word: str, meanings: Mapping[str, frozenset[int]]) -> frozenset[int]:
    """A word's accents tell it from others, and wrong ones are forgiven."""
    return meanings.get(word) or meanings.get(unaccented(word), frozenset())


@cache
def words_of(language: str) -> Words:
    """A language's names, their abbreviations, and their first letters, with or without accents."""
    from babel import Locale

    locale = Locale.parse(language)
    others = {word: frozenset([day]) for word, day in OTHER_WEEKDAYS.get(language, {}).items()}
    return Words(others | _meanings(locale.days, shortest=1), _meanings(locale.months, shortest=3))


def _meanings(contexts: Mapping[str, Any], shortest: int) -> dict[str, frozenset[int]]:
    meanings: dict[str, frozenset[int]] = {}
    for widths in contexts.values():
        for number, name in (item for names in widths.values() for item in names.items()):
            words = [w for w in re.findall(r"[^\W_]+", name.casefold()) if w not in FILLERS]
            if len(words) != 1:
                continue
            for word in {words[0], unaccented(words[0]), words[0].translate(_SPELT_OUT)}:
                for start in (word[:end] for end in range(shortest, len(word) + 1)):
                    meanings[start] = meanings.get(start, frozenset()) | {number}
    return meanings
