"""Two spellings of one person or one shift: joined where that is safe, and else pointed out."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from nchange.files._notice import notify
from nchange.files._roster_readers.codes import code_of
from nchange.files._roster_readers.remarks import without_remark
from nchange.files._roster_readers.times import open_range, shift_times
from nchange.files._tables.names import Names, folded, loose_key, singular, unaccented
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import Cell, Table
from nchange.roster._model.faults import quoted

Pairs = list[tuple[str, str]]

_MOST_PAIRS_SHOWN = 5
_MOST_ALIKE = 20  # More names than this that look alike are a scheme, such as Agency (1).
_SHORTEST_WORD = 4  # In shorter texts one letter or stop makes another name or code.
_LONGEST_NAME, _MOST_WORDS = 40, 8
# Shifts hardly start at 1 to 3 in the morning, and some at 4 or 5.
_SURELY_AFTERNOON, _LIKELY_AFTERNOON = 3, 5


def people_named(mentions: Sequence[tuple[Cell, int]], staff: Names) -> dict[str, str]:
    """The person whom each text names. Each mention comes with its day, or its block of days.

    `Ann*`, `Ann (till 8)` and `ANN` are all Ann, unless they share a day and so are two people.
    """
    firsts: dict[str, str] = {}
    names: dict[str, str] = {}
    days: dict[str, set[int]] = {name: set() for name in staff.ids}
    for cell, day in mentions:
        if (text := cell.text) not in names:
            names[text] = (
                staff.read(cell) if text in staff else firsts.setdefault(folded(text), text)
            )
        days.setdefault(names[text], set()).add(day)
    joined: Pairs = []
    doubts: Pairs = []
    for group in _grouped((loose_key(without_remark(name)), name) for name in days):
        if (head := _head(group, staff)) is None:
            doubts += [] if staff.ids else [(group[0], group[1])]
            continue
        taken = days.setdefault(head, set())
        for name in (name for name in group if name != head):
            if taken.isdisjoint(days[name]) and (head not in group or _is_plain(name, head)):
                taken |= days.pop(name)
                joined.append((name, head))
            elif not staff.ids:
                doubts.append((name, head))
    if not staff.ids:
        doubts += _lookalikes(days)
    if mentions:
        _report(mentions[0][0].row.table, joined, doubts, "people")
    heads = dict(joined)
    return {text: heads.get(name, name) for text, name in names.items()}


def shifts_named(texts: Collection[str], day_off: Collection[str], table: Table) -> dict[str, str]:
    """With no ward, the text that each of a roster's cells stands for, where that is another."""
    joined = [
        (text, bare)
        for text in texts
        if (bare := without_remark(text)) != text and code_of(text) not in day_off
        if code_of(bare) in day_off or (shift_times(bare) and not shift_times(text))
        if not is_number(text)
    ]
    plain = dict.fromkeys(dict(joined).get(text, text) for text in texts)
    codes = {code_of(text): text for text in reversed(plain) if code_of(text) not in day_off}
    timed, doubts = _on_the_dial(plain)
    words = (
        text for text in reversed(codes.values()) if not (shift_times(text) or is_number(text))
    )
    keyed = ((_rough_key(text), text) for text in words)
    for first, *others in _grouped(keyed):
        for text in others:
            key = _word_key(text)
            is_safe = key == _word_key(first) and len(key) >= _SHORTEST_WORD
            (joined if is_safe else doubts).append((text, first))
    _report(table, joined + timed, doubts, "shifts")
    meant = {code_of(text): other for text, other in joined + timed}
    once = {text: meant[code_of(text)] for text in texts if code_of(text) in meant}
    return {text: meant.get(code_of(other), other) for text, other in once.items()}


def _on_the_dial(texts: Iterable[str]) -> tuple[Pairs, Pairs]:
    """Times such as `9-5` are read as the roster spells them elsewhere."""
    timed = {text: times for text in texts if (times := shift_times(text))}
    certain = {t.written: text for text, t in timed.items() if t.has_half or not t.others}
    with_half = {times.written for times in timed.values() if times.has_half}
    joined: Pairs = []
    doubts: Pairs = []
    for text, times in timed.items():
        twins = [reading for reading in times.others if reading in certain]
        if not twins or times.written in certain:
            continue
        twin = min(twins, key=lambda reading: not times.starts_like(reading))
        latest = _LIKELY_AFTERNOON if twin in with_half else _SURELY_AFTERNOON
        is_safe = times.starts_like(twin) or times.hour <= latest
        (joined if is_safe else doubts).append((text, certain[twin]))
    return joined, doubts


def _rough_key(text: str) -> str:
    """The same for shifts that may be one: `E*` and `E`, `A/L` and `AL`, or `Lates` and `Late`."""
    key = _word_key(without_remark(text)).replace("/", "")
    return singular(key) if len(key) >= _SHORTEST_WORD else key


def _word_key(text: str) -> str:
    """As `loose_key`, with times in one spelling: `Till 9-5` or `Till 9am-5pm`, and `9-close`."""
    if spelt := open_range(text):
        return spelt
    words = text.split(maxsplit=_MOST_WORDS)
    for cut in range(1, len(words)):
        ends = " ".join(words[:cut]), " ".join(words[cut:])
        for rest, clock in ends, ends[::-1]:
            if (times := shift_times(clock)) and "-" in times.written:
                is_open = times.others and not times.has_half
                return f"{loose_key(rest)} {times.others[0] if is_open else times.written}"
    return loose_key(text)


def _grouped(keyed: Iterable[tuple[str, str]]) -> Iterator[list[str]]:
    """The texts that share a key with another."""
    groups = defaultdict[str, list[str]](list)
    for key, text in keyed:
        groups[key].append(text)
    return (group for key, group in groups.items() if key and len(group) > 1)


def _head(group: list[str], staff: Names) -> str | None:
    """The name that the others may be spellings of. `Lee (A)` and `Lee (B)` have none."""
    if staff.ids:
        known = [name for name in group if name in staff.ids]
        return known[0] if len(known) == 1 else None
    bare = [name for name in group if without_remark(name) == name]
    return bare[0] if bare else without_remark(group[0]) if all(map(_is_passing, group)) else None


def _is_passing(name: str) -> bool:
    """Whether its remark is about one day, as a mark or `till 8` is, and tells nobody apart."""
    remark = name.replace(without_remark(name), "", 1)
    return not any(map(str.isalnum, remark)) or (remark.islower() and len(loose_key(remark)) > 2)


def _is_plain(name: str, other: str) -> bool:
    """Whether the two differ by no more than one's remark."""
    has_none = name == without_remark(name) or other == without_remark(other)
    return has_none or loose_key(other) in loose_key(name)


def _lookalikes(days: Mapping[str, set[int]]) -> Pairs:
    """Names that never share a day, and differ by a letter, by added words, or in their order."""
    keys: dict[str, list[str]] = {}
    for name in days:
        keys.setdefault(" ".join(sorted(_words(name))), []).append(name)
    pairs = [pair for alike in keys.values() for pair in combinations(alike[:_MOST_ALIKE], 2)]
    for name in (name for name in days if len(name) <= _LONGEST_NAME):
        words = sorted(_words(name))
        key = " ".join(words)
        shorter = [" ".join(words[:at] + words[at + 1 :]) for at in range(len(words))]
        shorter.append(_words(name)[0] if len(words) > 1 else "")
        if len(key) >= _SHORTEST_WORD:
            shorter += [key[:at] + key[at + 1 :] for at, char in enumerate(key) if char.isalpha()]
        pairs += [(name, keys[near][0]) for near in dict.fromkeys(shorter) if near in keys]
    return [(name, other) for name, other in pairs if days[name].isdisjoint(days[other])]


def _words(name: str) -> list[str]:
    return re.findall(r"\w+", unaccented(without_remark(name))) or [name]


def _report(table: Table, joined: Pairs, doubts: Pairs, things: str) -> None:
    if joined:
        read = _listed(f"{quoted(text)} is read as {quoted(other)}" for text, other in joined)
        notify(f"{table}: {read}; if they are different {things}, make them less alike")
    if doubts:
        pairs = _listed(" and ".join(map(quoted, sorted(pair))) for pair in doubts)
        notify(f"{table}: {pairs} are counted as different {things}; if not, write them alike")


def _listed(items: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(items))
    more = len(distinct) - _MOST_PAIRS_SHOWN
    return ", ".join(distinct[:_MOST_PAIRS_SHOWN]) + f", and {more} more like them" * (more > 0)
