"""`fair shifts`."""

from nchange.roster._rules.base import WardRule


class FairShifts(WardRule):
    """The rule `fair shifts`."""

    word = "fair shifts"
    columns = ("Who", "Shifts", "Days", "Max", "Weight")
    example = {
        "Shifts": "N",
        "Max": "1",
        "Weight": "10",
        "Notes": "Nights are shared out, give or take one",
    }
    _needs_bound = False
