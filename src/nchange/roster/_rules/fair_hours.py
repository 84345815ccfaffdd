"""`fair hours`."""

from nchange.roster._rules.base import WardRule


class FairHours(WardRule):
    """The rule `fair hours`."""

    word = "fair hours"
    columns = ("Who", "Shifts", "Days", "Max", "Weight")
    example = {"Max": "8", "Notes": "Everyone is within eight hours of their share"}
    in_hours = True
    _needs_bound = False
