"""What the search asks of a pricer, however it finds its schedules.

*Costs* are a person's, by day and value, with the prices of the coupling constraints taken off.
*Terms* say what their count for each fair share costs; `diagrams.to_go` has the columns.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.rcsp.found import Found


class Columns(NamedTuple):
    """A schedule for each of some people, as far as one was found.

    Attributes:
        penalties: What the person's own rules charge for it; infinite where none was found.
        counts: What it counts for each fair share.
        bounds: None of the person's schedules costs less, at the costs and terms that were given.
    """

    schedules: Array
    penalties: Array
    counts: Array
    bounds: Array


def no_columns(people: int, days: int, shares: int) -> Columns:
    schedules, counts = np.zeros((people, days), np.int16), np.zeros((people, shares), np.int64)
    return Columns(schedules, np.full(people, np.inf), counts, np.full(people, -np.inf))


class Pricer(ABC):
    """The cheapest schedules of a ward's people. Threads may share it.

    Attributes:
        sees_all: Whether a wide enough beam would find any schedule, so that the LP is of use.
    """

    sees_all: bool

    @abstractmethod
    def cheapest(
        self, people: Array, costs: Array, terms: Array, near: Array, cutoffs: Array, width: int
    ) -> Columns:
        """For each of these people, the cheapest schedule under their cutoff that a beam finds.

        The other arrays have a row for each of them. `near` has a schedule that keeps their rules.
        """

    @abstractmethod
    def lower_bound(self, person: int, costs: Array, terms: Array, near: Array) -> float:
        """No schedule of theirs costs less."""

    @abstractmethod
    def some(self, person: int, costs: Array, terms: Array, effort: int) -> Found:
        """A cheap schedule, with none to start from. The work grows steeply with `effort`."""

    @abstractmethod
    def summary(self, person: int) -> Mapping[str, object]:
        """How this person is priced, for the statistics."""
