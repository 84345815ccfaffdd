"""`fair weekends`."""

from nchange.roster._rules.base import WardRule


class FairWeekends(WardRule):
    """The rule `fair weekends`."""

    word = "fair weekends"
    columns = ("Who", "Shifts", "Days", "Max", "Weight")
    example = {"Notes": "Weekends are shared out evenly"}
    _needs_bound = False
