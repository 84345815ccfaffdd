"""`role changes`."""

from nchange.roster._rules.base import WardRule


class RoleChanges(WardRule):
    """The rule `role changes`."""

    word = "role changes"
    columns = ("Who", "Days", "Per", "Min", "Max", "Weight")
    example = {"Max": "1", "Notes": "Nobody changes role more than once"}
