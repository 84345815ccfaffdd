"""`fair weekends`: each person has their share of the weekends."""

from typing import ClassVar

from nchange.roster._constraints.fair import FairRule
from nchange.roster._constraints.weekends import Weekends


class FairWeekends(FairRule):
    """Shares out the weekends with one of `shifts`."""

    word = "fair weekends"
    example: ClassVar = {"Notes": "Weekends are shared out evenly"}
    _counts = Weekends
