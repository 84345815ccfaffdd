"""Columns of categories: their codes, and the order that some give to their labels."""

from collections.abc import Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange._rules.frames.series import in_arrow, is_arrow, is_polars, library, unwrapped

Order = tuple[Any, ...]
"""Labels from the least to the greatest."""

_WITHOUT_CATEGORIES = frozenset({list, tuple, set, frozenset, range, str, np.ndarray})


class Coded(NamedTuple):
    """Each code is a place in `labels`, or −1 for a missing value. A label may be listed twice."""

    codes: Array
    labels: list[Any]


def coded(column: Any) -> Coded | None:
    """A pandas categorical or an Arrow dictionary as its codes; None for any other column."""
    if library(column) == "pandas" and hasattr(column.dtype, "categories"):
        array = getattr(column, "array", column)
        return Coded(array.codes, array.categories.tolist())
    if (arrow := in_arrow(column)) is None or not hasattr(arrow.type, "index_type"):
        return None
    labels, parts, dictionary = list[Any](), [], None
    for chunk in _chunks(arrow):
        if dictionary is None or not chunk.dictionary.equals(dictionary):
            first, dictionary = len(labels), chunk.dictionary
            labels += dictionary.to_pylist()
        if first or chunk.indices.null_count:
            parts.append(chunk.indices.cast("int64").fill_null(-1 - first).to_numpy() + first)
        else:
            parts.append(chunk.indices.to_numpy())
    return Coded(
        parts[0] if len(parts) == 1 else np.concatenate(parts or [np.zeros(0, int)]), labels
    )


def order_of(columns: Iterable[Any]) -> Order | None:
    """The one order that these columns give to their labels; None if they give none."""
    orders = dict.fromkeys(
        tuple(label for label in order if label is not None)
        for column in columns
        if type(column) not in _WITHOUT_CATEGORIES
        for order in _orders(unwrapped(column))
    )
    return _merged(list(orders)) if len(orders) > 1 else next(iter(orders), None)


def _orders(column: Any) -> Iterator[list[Any]]:
    """Also of a column of lists, and of a DataFrame's headings: both can be a problem's domains."""
    if is_polars(column):
        dtype = getattr(column.dtype, "inner", column.dtype)
        if type(dtype).__name__ == "Enum":
            yield dtype.categories.to_list()
    elif (arrow := in_arrow(column)) is not None:
        for chunk in _chunks(arrow):
            if getattr(chunk.type, "ordered", False):
                yield chunk.dictionary.to_pylist()
            elif is_arrow(inner := getattr(chunk, "values", None)):
                yield from _orders(inner)
    elif library(column) == "pandas":
        dtype = getattr(
            column.columns if hasattr(type(column), "columns") else column, "dtype", None
        )
        if dtype is not None and getattr(dtype, "ordered", False):
            yield dtype.categories.tolist()


def _chunks(arrow: Any) -> Any:
    return getattr(arrow, "chunks", [arrow])


def _merged(orders: list[Order]) -> Order:
    """Each chunk of an Arrow column, and a history, may list only some of the labels."""
    sorter = TopologicalSorter[Any]({label: () for order in orders for label in order})
    for order in orders:
        for lower, higher in pairwise(order):
            sorter.add(higher, lower)
    try:
        sorter.prepare()
    except CycleError as error:
        a, b, *_ = error.args[1]
        raise InputError(f"the categories put {a!r} both before and after {b!r}") from None
    merged: list[Any] = []
    while sorter.is_active():
        least, *others = sorter.get_ready()
        if others:
            raise InputError(
                f"the categories do not say whether {least!r} or {others[0]!r} comes first: "
                "give every chunk and column the same categories"
            )
        merged.append(least)
        sorter.done(least)
    return tuple(merged)
