"""`days off after`."""

from nchange.roster._rules.base import WardRule


class DaysOffAfter(WardRule):
    """The rule `days off after`."""

    word = "days off after"
    columns = ("Who", "Shifts", "Min", "Weight")
    example = {"Shifts": "N", "Min": "2", "Notes": "Two days off after a run of nights"}
