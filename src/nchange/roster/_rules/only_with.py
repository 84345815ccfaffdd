"""`only with`."""

from nchange.roster._rules.base import WardRule


class OnlyWith(WardRule):
    """The rule `only with`."""

    word = "only with"
    columns = ("Who", "Shifts", "Days", "Weight", "With")
    example = {"Who": "Trainee", "With": "Senior", "Notes": "A trainee works only beside a senior"}
    _needs_bound = False
