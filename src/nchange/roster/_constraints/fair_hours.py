"""`fair hours`: each person has their share of the hours."""

from typing import ClassVar

from nchange.roster._constraints.fair import FairRule
from nchange.roster._constraints.hours import Hours


class FairHours(FairRule):
    """Shares out the hours of `shifts`. Leave earns none here."""

    word = "fair hours"
    example: ClassVar = {"Max": "8", "Notes": "Everyone is within eight hours of their share"}
    in_hours = True
    _counts = Hours
