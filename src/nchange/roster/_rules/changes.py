"""`changes`."""

from nchange.roster._rules.base import WardRule


class Changes(WardRule):
    """The rule `changes`."""

    word = "changes"
    columns = ("Who", "Days", "Per", "Min", "Max", "Weight")
    example = {
        "Per": "week",
        "Max": "1",
        "Weight": "5",
        "Notes": "Each change of shift after the first in a week costs 5",
    }
