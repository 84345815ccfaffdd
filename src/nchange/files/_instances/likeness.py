"""Two spellings of one name, group or label: those safe to join, and those to ask about."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations

from nchange.files._instances.notices import notify_at
from nchange.files._tables.names import Names, folded, singular, unaccented
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted

_GAP = r"[\s_.'’‐‑‒–—−-]+"  # noqa: RUF001
# A gap between digits stays, since `Band 5.1` is not `Band 51`, and so does the sign in `A-`.
_INNER_GAP = re.compile(rf"(?<=[^\W\d_]){_GAP}(?=[^\W_])|(?<=\d){_GAP}(?=[^\W\d_])")
_WORD = re.compile(r"[^\W\d_]{3,}")
_REMARK = re.compile(r"\s*[(\[].*[)\]]\s*|\s+[-–—]\s.*|^[\W_]+|[\W_]+$")
_PARTING = str.maketrans(",/", "  ")
_MEMBER = re.compile(r"(?<=time)rs?$")  # A part-timer is part time.
_SHORTEST_WITH_A_TYPO = 5
"""Shorter words that are one letter apart, as `Cook` and `Look`, are often both meant."""
_MOST_ALIKE = 9
"""Among more words that are all alike, as codes are, further pairs are not worth the time."""


def plain(text: str) -> str:
    """The text without what never tells two things apart: case, accents, spaces and hyphens.

    An accent on a lone letter stays, since there may be both a `Team A` and a `Team Å`.

    >>> plain("Part-time"), plain("Bébé care"), plain("Team Å"), plain("A-")
    ('parttime', 'bebecare', 'teamå', 'a-')
    """
    text = _WORD.sub(lambda word: unaccented(word[0]), folded(text))
    return _INNER_GAP.sub("", text)


class Vocabulary(Names):
    """Names, groups or labels, which are also found by their `plain` spelling."""

    def __init__(self, noun: str, ids: Iterable[str]) -> None:
        super().__init__(noun, ids)
        self._by_plain = {key: words[0] for key, words in _alike(self.ids).items() if not words[1:]}

    def __contains__(self, text: str) -> bool:
        return super().__contains__(text) or plain(text) in self._by_plain

    def read(self, cell: Cell, hint: str = "") -> str:
        """The word that a cell means."""
        is_loose = not super().__contains__(cell.text) and cell.text in self
        return self._by_plain[plain(cell.text)] if is_loose else super().read(cell, hint)


class FirstSpellings:
    """Spells each group or label throughout as it was first spelt."""

    def __init__(self, noun: str) -> None:
        self._noun = noun
        self._first: dict[str, str] = {}
        self._seen: set[str] = set()

    def read(self, cell: Cell) -> str:
        """The word in a cell. A change in more than case gets a notice, the first time."""
        first = self._first.setdefault(plain(cell.text), cell.text)
        if (typed := folded(cell.text)) != folded(first) and typed not in self._seen:
            self._seen.add(typed)
            notify_at(cell, f"{quoted(cell.text)} is read as the {self._noun} {quoted(first)}")
        return first


def same_but_for_marks(words: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each word after its bare twin, as `Ann` and `Ann (bank)`, or `Jo Lee` and `Lee, Jo`."""
    twins = defaultdict(list)
    for word in words:
        parts = [plain(part) for part in _REMARK.sub("", word).translate(_PARTING).split()]
        for key in {"".join(parts), "".join(sorted(parts))} - {""}:
            twins[key].append(word)
    groups = (sorted(alike, key=len) for alike in twins.values())
    # `Ann (A)` and `Ann (B)` have no bare twin: their remarks are there to tell them apart.
    pairs = ((bare, w) for bare, *rest in groups if not _REMARK.search(bare) for w in rest)
    yield from sorted(set(pairs))


def same_but_for_a_slip(words: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Pairs that differ by a plural, or by one letter that is lost, added, changed or swapped."""
    neighbours = defaultdict(list)
    for word in words:
        key = plain(word)
        # The last letter is often what tells two apart, as in `Team A` and `Team B`.
        places = range(len(key) - 1) if len(key) >= _SHORTEST_WITH_A_TYPO else ()
        cuts = {key[:at] + key[at + 1 :] for at in places if _is_inside_a_word(word, key[at])}
        for each in sorted({key, singular(key), _MEMBER.sub("", key), *cuts}):
            neighbours[each].append(word)
    pairs = (pair for alike in neighbours.values() for pair in combinations(alike[:_MOST_ALIKE], 2))
    yield from dict.fromkeys(pairs)


def same_but_for_initials(words: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each phrase with its initials, as `Part time` and `P/T`."""
    phrases = {word: re.findall(r"[^\W_]+", word.casefold()) for word in words}
    letters = {"".join(parts): word for word, parts in phrases.items() if word.isupper()}
    for word, parts in phrases.items():
        initials = "".join(part[0] for part in parts)
        if len(parts) > 1 and letters.get(initials, word) != word:
            yield word, letters[initials]


def _is_inside_a_word(text: str, letter: str) -> bool:
    """Whether the letter is no initial, as it is in `A team` and `ICU nurse`."""
    return any(letter in word[1:] for word in _WORD.findall(text) if not word.isupper())


def _alike(words: Iterable[str]) -> dict[str, list[str]]:
    found = defaultdict(list)
    for word in words:
        found[plain(word)].append(word)
    return found
