"""`split weekends`."""

from nchange.roster._rules.base import WardRule


class SplitWeekends(WardRule):
    """The rule `split weekends`."""

    word = "split weekends"
    columns = ("Who", "Days", "Per", "Min", "Max", "Weight")
    example = {"Max": "0", "Weight": "10", "Notes": "Working just one day of a weekend costs 10"}
