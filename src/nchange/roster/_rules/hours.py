"""`hours`."""

from nchange.roster._rules.base import WardRule


class Hours(WardRule):
    """The rule `hours`."""

    word = "hours"
    columns = ("Who", "Shifts", "Days", "Per", "Min", "Max", "Weight")
    example = {"Per": "week", "Min": "30", "Max": "40", "Notes": "From 30 to 40 hours in each week"}
    in_hours = True
