"""Splitting a Day cell into its words and items, and each range into its two ends."""

import re
from typing import NamedTuple

from nchange.files._instances.headings import EVERY_DAY, EXCEPT
from nchange.files._instances.likeness import Vocabulary
from nchange.files._instances.lists import end_of_name
from nchange.files._tables.dates import readings_of, weekdays_of, words_and_numbers
from nchange.files._tables.table import Cell, heading_key
from nchange.roster._model.day_words import ORDINALS, WEEKDAYS

WEEKDAY_GROUPS = {
    **dict.fromkeys((heading_key(EVERY_DAY), "daily"), frozenset(range(7))),
    **dict.fromkeys(("weekdays", "weekday"), frozenset(range(5))),
    **dict.fromkeys(("weekends", "weekend"), frozenset({5, 6})),
}
BARE_NUMBER = re.compile(r"([0-9]{1,4})(?:\.|st|nd|rd|th)?", re.IGNORECASE)

_LIST_MARK = re.compile(rf"[,;|&\n]|\b(?:and|{EXCEPT})\b", re.IGNORECASE)
_KEPT_LIST_MARK = re.compile(f"({_LIST_MARK.pattern})", re.IGNORECASE)
_ORDINALS = dict(zip(("1st", "2nd", "3rd", "4th"), ORDINALS, strict=False))
_ORDINALS |= {word: word for word in ORDINALS}
_OF_THE_MONTH = re.compile(r" (?:of|in) (?:the|each|every) month$")
_RANGE_MARK = re.compile(r"[-‐‑‒–—−~…]|\.{2,3}|\b(?:to|until|till|through|thru)\b", re.IGNORECASE)  # noqa: RUF001
_YEAR_AFTER_COMMA = re.compile(
    r"((?:[^\W\d_]{3}\.?|[^\W\d_]{3}\.? \w{1,4})),\s*(?=\d{4}\b(?![-/.]\d))"
)
_YEAR_AFTER_RANGE = re.compile(
    r"([^\W\d_]{3}\.? \d\d?)( ?(?:[-–]|to) ?\d\d?),? (\d{4})\b(?![-/.]\d)"
)
_SPACED_DASH_AND_DAY = re.compile(r" - ?[0-9]{1,2}$")
_NUMBER_SEPARATOR = re.compile(r"(?<=[0-9])[ ./,-]+(?=[0-9]+(?![0-9:]))")
# Two dates written in full, with their weekdays, are shorter than this.
_LONGEST_ITEM = 100


class DayList(NamedTuple):
    """One side of `except`: its labels and words such as `first Monday`, and the other items."""

    words: frozenset[str]
    rest: Cell


def sides_of(cell: Cell, labels: Vocabulary) -> list[DayList]:
    """What stands before `except`, and if that is there, all that follows it."""
    parts, start = _KEPT_LIST_MARK.split(cell.text), 0
    sides: list[tuple[set[str], list[str]]] = [(set(), [])]
    while start < len(parts):
        words, rest = sides[-1]
        stop = end_of_name(parts, start, labels)
        item, mark = "".join(parts[start:stop]), "".join(parts[stop : stop + 1])
        if item.strip() in labels:
            words.add(labels.read(cell._replace(text=item.strip())))
            item = ";"
        elif monthly := _monthly(item, rest):
            words |= monthly
            item = ";"
        if mark.casefold() == EXCEPT and len(sides) == 1:
            sides.append((set(), []))
            mark = ""
        rest += [item, mark]
        start = stop + 1
    return [DayList(frozenset(words), cell._replace(text="".join(r).strip())) for words, r in sides]


def _monthly(item: str, before: list[str]) -> set[str]:
    """The words for `third Mon`. It takes the bare ordinals before it, as in `1st and 3rd Mon`."""
    ordinal, _, name = _OF_THE_MONTH.sub("", " ".join(item.casefold().split())).partition(" ")
    if ordinal not in _ORDINALS or len(weekdays := weekdays_of(name)) != 1:
        return set()
    ordinals = [ordinal]
    while before and (ordinal := before[-2].strip().casefold()) in _ORDINALS:
        ordinals.append(ordinal)
        del before[-2:]
    return {f"{_ORDINALS[ordinal]} {WEEKDAYS[min(weekdays)]}" for ordinal in ordinals}


def items_of(text: str) -> list[tuple[str, ...]]:
    """Each item of the list: one text, or a range's two. What makes no sense is left in one piece.

    >>> items_of("Mon-Wed, 20-27 March, March 30, 2027")
    [('Mon', 'Wed'), ('20', '27 March'), ('March 30 2027',)]
    """
    if is_date(text):
        return [(text,)]
    text = _YEAR_AFTER_COMMA.sub(r"\1 ", _YEAR_AFTER_RANGE.sub(r"\1 \3\2", text))
    items = map(str.strip, _LIST_MARK.split(text))
    return [_ends(item) for item in items if item]


def is_date(text: str) -> bool:
    """Whether every part of the text belongs to one date.

    >>> is_date("20-Mar-27"), is_date("20-27 March"), is_date("March 20-27")
    (True, False, False)
    """
    if not readings_of(text) or text.strip("-,") != text:
        return False
    shape = "".join(map(_kind, words_and_numbers(text)))
    if shape.count("w") > 1:
        return False
    marks = [mark.strip() for mark in _NUMBER_SEPARATOR.findall(text)]
    has_one_dash = text.count("-") == 1
    ends_in_a_range = has_one_dash and _SPACED_DASH_AND_DAY.search(text) is not None
    match shape.strip("w"):
        case "nnm":
            return False
        case "mnn":
            return "," not in marks and not ("-" in marks and has_one_dash)
        case "nmn":
            return not ends_in_a_range
        case "nn":
            return not {",", "-"} & set(marks)
        case "nnn":  # 20-27/03 is a range, but 20/3-27 is how some countries write a date.
            return (
                "," not in marks
                and not ends_in_a_range
                and not (has_one_dash and marks[:1] == ["-"])
            )
    return True


def _kind(part: str) -> str:
    """A year, a smaller number, a weekday, or else a month."""
    if part.isdigit():
        return "y" if len(part) > 2 else "n"
    return "w" if weekdays_of(part) else "m"


def _ends(item: str) -> tuple[str, ...]:
    if len(item) > _LONGEST_ITEM or is_date(item):
        return (item,)
    cuts = (
        (item[: m.start()].strip(), item[m.end() :].strip()) for m in _RANGE_MARK.finditer(item)
    )
    ranges = [ends for ends in cuts if all(map(_is_end, ends))]
    return ranges[0] if len(ranges) == 1 else (item,)


def _is_end(text: str) -> bool:
    return bool(BARE_NUMBER.fullmatch(text) or weekdays_of(text) or is_date(text))
