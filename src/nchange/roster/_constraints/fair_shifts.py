"""`fair shifts`: each person has their share of the shifts."""

from typing import ClassVar

from nchange.roster._constraints.fair import FairRule
from nchange.roster._constraints.shifts import Shifts


class FairShifts(FairRule):
    """Shares out the days with one of `shifts`."""

    word = "fair shifts"
    example: ClassVar = {
        "Shifts": "N",
        "Max": "1",
        "Weight": "10",
        "Notes": "Nights are shared out, give or take one",
    }
    _counts = Shifts
