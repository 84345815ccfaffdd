"""Reads `history`: one for all the sequences, or a labelled array with one for each."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from itertools import dropwhile
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange._rules.arguments import in_sequence
from nchange._rules.base import Values
from nchange.solvers._backends.linopy.axes import Axes
from nchange.solvers._backends.linopy.reading import Labelled, leaves


@dataclass(frozen=True)
class Histories:
    distinct: list[Any]
    numbers: Array
    """For each sequence, which of them it has."""

    @classmethod
    def read(cls, history: Any, axes: Axes, selected: dict[Hashable, Any]) -> "Histories":
        """`selected` has the scalar coordinates of `xs`, which pick from the history too."""
        if any(True for _ in leaves(history, Labelled)):
            raise InputError(
                "the history: it holds known values, not variables or expressions; "
                "pass their solution, or put them at the front of xs"
            )
        if isinstance(history, pd.Series | pd.DataFrame) and (axes.others or selected):
            history = xr.DataArray(history)
        if not isinstance(history, xr.DataArray):
            shared = history if isinstance(history, str) else in_sequence(history, "the history")
            return cls([shared], np.zeros(axes.shape[0], int))
        numbers: dict[Values, int] = {}
        rows = (tuple(dropwhile(_is_missing, row)) for row in _rows(history, axes, selected))
        found = [numbers.setdefault(row, len(numbers)) for row in rows]
        return cls(list(numbers), np.array(found))

    def changed(self, change: Callable[[Any], Values]) -> "Histories":
        return replace(self, distinct=list(map(change, self.distinct)))

    def column(self, measure: Callable[[Values], Any]) -> Array:
        """What is measured on each sequence's history, in an array that broadcasts along it."""
        found = np.array(list(map(measure, self.distinct)))
        return found.reshape(len(found), -1)[self.numbers]


def _is_missing(value: Any) -> bool:
    """A solution has NaN where its variable is masked."""
    return isinstance(value, float) and np.isnan(value)


def _rows(history: Any, axes: Axes, selected: dict[Hashable, Any]) -> list[list[Any]]:
    for name in history.dims:
        if name in axes.others:
            history = _picked(history, name, axes.labelled(0).get_index(name))
        elif name in selected and name != axes.dim:
            history = _picked(history, name, pd.Index([selected[name]])).isel({name: 0})
        elif name != axes.dim:
            raise InputError(
                f"the history has the dimension {name!r}, but those of xs are {list(axes.sizes)}: "
                "name its axes as they are named in xs"
            )
    sizes = {name: axes.sizes[name] for name in axes.others}
    sizes[axes.dim] = history.sizes.get(axes.dim, 1)
    array = history.variable.set_dims(sizes).transpose(*sizes).to_numpy()
    rows: list[list[Any]] = array.reshape(axes.shape[0], sizes[axes.dim]).tolist()
    return rows


def _picked(history: Any, name: Hashable, wanted: Any) -> Any:
    """By label, in the order of `xs`."""
    if (index := history.get_index(name)).equals(wanted):
        return history
    if not index.is_unique:
        raise InputError(f"the history lists {name}={index[index.duplicated()][0]} twice")
    if ((places := index.get_indexer(wanted)) < 0).any():
        raise InputError(f"the history has nothing for {name}={wanted[places.argmin()]}")
    return history.isel({name: places})
