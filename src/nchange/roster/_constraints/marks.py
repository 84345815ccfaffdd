"""Marks: what a program's values note down beyond the shift, so that linear rows can count it.

A mark is a whole number with a digit for each rule that needs one. Rules on different people
share a digit, since every digit multiplies the number of values.
"""

from collections.abc import Hashable
from typing import NamedTuple

from nchange.roster._program import Assignment


class Digit(NamedTuple):
    """A place in the marks, which holds a number below `base`."""

    place_value: int
    base: int

    def of(self, value: Assignment) -> int:
        return value.mark // self.place_value % self.base


class Marks:
    """The digits that a program's rules have asked for.

    Attributes:
        count: How many different marks there are.
        users: For each digit, the people whose rows set it. For the others it is 0.
    """

    def __init__(self) -> None:
        self.count = 1
        self.users: dict[Digit, set[str]] = {}
        self.digits: dict[Hashable, Digit] = {}

    def reserve(self, rule: Hashable, people: frozenset[str], base: int) -> None:
        """Give a rule a digit that no other rule uses for these people."""
        spare = (d for d, users in self.users.items() if d.base == base and not users & people)
        digit = self.digits.get(rule) or next(spare, Digit(self.count, base))
        self.digits[rule] = digit
        self.users.setdefault(digit, set()).update(people)
        self.count = max(self.count, digit.place_value * base)
