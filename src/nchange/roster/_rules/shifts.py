"""`shifts`."""

from nchange.roster._rules.base import WardRule


class Shifts(WardRule):
    """The rule `shifts`."""

    word = "shifts"
    columns = ("Who", "Shifts", "Days", "Per", "Min", "Max", "Weight")
    example = {
        "Shifts": "N",
        "Per": "any 7 days",
        "Max": "3",
        "Notes": "At most three nights in any seven days",
    }
