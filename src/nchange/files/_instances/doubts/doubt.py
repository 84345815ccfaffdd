"""What every check gives."""

from typing import NamedTuple

from nchange.files._instances.hours import hours_cell
from nchange.roster._model.faults import Address
from nchange.roster._model.parts import HOUR

LONGEST_DAY = 14 * HOUR
"""No limit on hours is meant to allow more for each of its days, unless a shift is longer."""
LONGEST_WEEK = 60 * HOUR
"""Nobody's week is planned to be longer, in minutes."""
MONTH = 31
"""A ward may keep its limits for so many days, and plan a shorter period with them."""


class Doubt(NamedTuple):
    """A value, why it is unlikely, and what may have been meant."""

    address: Address
    text: str


def hours(minutes: float) -> str:
    """A length of time as a message gives it."""
    return "1 hour" if minutes == HOUR else f"{hours_cell(round(minutes))} hours"
