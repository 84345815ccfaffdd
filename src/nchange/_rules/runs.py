"""A sequence as its maximal runs of equal values."""

from collections.abc import Iterable
from operator import sub
from typing import NamedTuple

import numpy as np

from nchange._rules.arguments import Value, sequence
from nchange._rules.change import Change
from nchange._rules.frames import series


class Run(NamedTuple):
    """`length` positions in a row, from `start` on, that all hold `value`."""

    value: Value
    start: int
    length: int


def runs(values: Iterable[Value]) -> list[Run]:
    """The maximal runs of equal values, in order. It reads whatever `count` reads.

    >>> runs("EELLL")
    [Run(value='E', start=0, length=2), Run(value='L', start=2, length=3)]
    """
    differ, given = Change("!="), series.unwrapped(values)
    if (changes := differ._quick_where(given)) is None:
        if not (given := sequence(given, "the sequence")):
            return []
        changes = differ.where(given)
    starts = [0, *changes]
    labels = sequence(series.part(given, np.array(starts)), "the runs")
    return list(map(Run, labels, starts, map(sub, [*changes, len(given)], starts)))
