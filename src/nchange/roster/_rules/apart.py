"""`apart`."""

from nchange.roster._rules.base import WardRule


class Apart(WardRule):
    """The rule `apart`."""

    word = "apart"
    columns = ("Who", "Shifts", "Days", "Max", "Weight")
    example = {"Who": "Ann, Ben", "Notes": "Ann and Ben never work the same shift"}
    _needs_bound = False
