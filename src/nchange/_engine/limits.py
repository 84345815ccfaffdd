"""The size limits. Each is checked before the memory that it guards is taken."""

from typing import NamedTuple

from nchange._errors import InputError


class SizeLimit(NamedTuple):
    most: int
    unit: str

    def check(self, size: int, what: str) -> None:
        if size > self.most:
            raise InputError(f"too large: {what} would pass the limit of {self.most:,} {self.unit}")


POSITIONS = SizeLimit(10_000_000, "positions")
VALUES = SizeLimit(1_000_000, "distinct values")
CELLS = SizeLimit(250_000_000, "cells (positions × distinct values)")
TUPLES = SizeLimit(4_000, "distinct tuples")
STATES = SizeLimit(250_000, "states")
TRANSITIONS = SizeLimit(20_000_000, "transitions (states × distinct values)")
MEMORY = SizeLimit(2_000_000_000, "bytes")
