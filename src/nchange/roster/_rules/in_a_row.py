"""`in a row`."""

from nchange.roster._rules.base import WardRule


class InARow(WardRule):
    """The rule `in a row`."""

    word = "in a row"
    columns = ("Who", "Shifts", "Min", "Max", "Weight")
    example = {"Shifts": "N", "Min": "2", "Max": "4", "Notes": "Nights come in runs of two to four"}
