"""The counts that a problem allows."""

import math
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array, Mask
from nchange._rules.arguments import items, whole_number

Totals = range | Array
"""The counts, rising from 0, that a kernel's counts 0, 1, 2 and so on stand for."""

EVERY_TOTAL = range(sys.maxsize)
_LONGEST_LISTED = 1000
_BYTES_IN_A_SET = 100  # For each int, with the list that it is made from.


@dataclass(eq=False, slots=True)
class Counts:
    """`allowed` has, rising, the counts that are allowed and could occur: a range where it can.

    `asked` keeps the counts as they were given, those out of reach included, for messages.
    """

    allowed: Sequence[int]
    asked: Sequence[int] | None = None

    @classmethod
    def read(cls, nchange: Any, at_most: Any, most: int) -> "Counts":
        if type(nchange) is int and at_most is None and 0 <= nchange <= most:
            return cls(range(nchange, nchange + 1))
        if nchange is None and at_most is None:
            return cls(every := range(most + 1), every)
        cap = None if at_most is None else whole_number(at_most, "at_most")
        asked: Sequence[int]
        if nchange is None:
            asked = range((cap or 0) + 1)
        elif isinstance(nchange, range):
            asked = nchange if nchange.step > 0 else nchange[::-1]
        else:
            listed = isinstance(nchange, Iterable) and getattr(nchange, "ndim", None) != 0
            given = items(nchange, "nchange") if listed else (nchange,)
            asked = sorted({whole_number(count, "nchange", least=None) for count in given})
        if cap is not None:
            asked = _up_to(asked, cap)
        within = _up_to(asked, most)
        if not isinstance(within, range):
            return cls(_compact(np.array([count for count in within if count >= 0])), asked)
        return cls(within[max(0, -(within.start // within.step)) :], asked)

    @classmethod
    def flagged(cls, flags: Mask, totals: Totals = EVERY_TOTAL) -> "Counts":
        places = flags.nonzero()[0]
        if len(places) == 1:
            return cls(range(count := int(totals[places[0]]), count + 1))
        return cls(_compact(places * totals.step if isinstance(totals, range) else totals[places]))

    @property
    def top(self) -> int:
        """The greatest count allowed, or -1."""
        return self.allowed[-1] if self.allowed else -1

    def flags(self, totals: Totals = EVERY_TOTAL) -> Mask:
        """Whether each of the totals is allowed. Of a range, those past the top are left out."""
        if not isinstance(totals, range):
            return np.array([total in self for total in totals.tolist()])
        limits.MEMORY.check(size := self.top // totals.step + 1, "the set of counts")
        flags, step = np.zeros(size, bool), totals.step
        allowed = self.allowed if step == 1 else self.multiples_of(step)
        if isinstance(allowed, range):
            flags[allowed.start // step :: allowed.step // step] = bool(allowed)
        else:
            flags[[count // step for count in allowed]] = True
        return flags

    def multiples_of(self, divisor: int) -> Sequence[int]:
        allowed = self.allowed
        if not isinstance(allowed, range):
            return [count for count in allowed if count % divisor == 0]
        common = math.gcd(allowed.step, divisor)
        if allowed.start % common:
            return []
        period = divisor // common
        return allowed[
            -allowed.start // common * pow(allowed.step // common, -1, period) % period :: period
        ]

    def up_to(self, most: int) -> "Counts":
        within = _up_to(self.allowed, most)
        asked = within if self.asked is self.allowed else self.asked
        return Counts(within if isinstance(within, range) else _compact(np.array(within)), asked)

    def listed(self) -> list[int]:
        limits.MEMORY.check(_BYTES_IN_A_SET * len(self.allowed), "the set of counts")
        return list(self.allowed)

    def shown(self) -> Sequence[int]:
        """For `in_words`, which writes a short list more fully than a range."""
        return self.allowed if len(self.allowed) > _LONGEST_LISTED else list(self.allowed)

    def covers(self, least: int, most: int) -> bool:
        return len(self.allowed) - bisect_left(self.allowed, least) > most - least

    def __contains__(self, count: int) -> bool:
        return count <= self.top and self.allowed[bisect_left(self.allowed, count)] == count


def _compact(counts: Array) -> Sequence[int]:
    steps = counts[1:] - counts[:-1]
    if len(counts) and (steps == steps[:1]).all():
        return range(counts[0], counts[-1] + 1, steps[0] if len(steps) else 1)
    return tuple(counts.tolist())


def _up_to(counts: Sequence[int], cap: int) -> Sequence[int]:
    if isinstance(counts, range):
        return range(counts.start, min(counts.stop, cap + 1), counts.step)
    return counts[: bisect_right(counts, cap)]


def in_words(counts: Sequence[int]) -> str:
    """Rising counts in a few words.

    >>> in_words([0, 2, 3, 4, 9]), in_words(range(0, 99, 2))
    ('0, 2..4 or 9', '0, 2, 4, …, 98')
    """
    if isinstance(counts, range) and counts[8:]:
        first, last = counts[0], counts[-1]
        if counts.step == 1:
            return f"{first}..{last}"
        return f"{first}, {counts[1]}, {counts[2]}, …, {last}"
    runs: list[list[int]] = []
    for count in counts:
        if runs and runs[-1][1] == count - 1:
            runs[-1][1] = count
        else:
            runs.append([count, count])
    parts: list[str] = []
    for low, high in runs:
        parts += [f"{low}..{high}"] if high - low > 1 else map(str, range(low, high + 1))
    if len(parts) > 8:
        return ", ".join([*parts[:3], "…", parts[-1]])
    return " or ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
