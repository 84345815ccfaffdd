"""`rest hours`."""

from nchange.roster._faults import Address
from nchange.roster._rules.base import WardRule
from nchange.roster._ward import Ward


class RestHours(WardRule):
    """The rule `rest hours`."""

    word = "rest hours"
    columns = ("Who", "Min", "Weight")
    example = {"Min": "11", "Notes": "Eleven hours of rest between shifts"}
    in_hours = True

    def _validate(self, ward: Ward, at: Address) -> None:
        ward._require_times((*at, "word"), "'rest hours'")
