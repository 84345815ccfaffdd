"""`weekends`."""

from nchange.roster._rules.base import WardRule


class Weekends(WardRule):
    """The rule `weekends`."""

    word = "weekends"
    columns = ("Who", "Shifts", "Days", "Per", "Min", "Max", "Weight")
    example = {"Per": "any 2 weeks", "Max": "1", "Notes": "Never two weekends running"}
