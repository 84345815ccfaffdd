"""The general path: any rule, by the MILP host, one sequence at a time.

Sequences with the same bounds and history are encoded once, and NumPy copies the rows for each.
Nothing is written until all are encoded, so a call that is refused leaves no trace.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange.solvers._backends.linopy.axes import Axes
from nchange.solvers._backends.linopy.histories import Histories
from nchange.solvers._backends.linopy.linear_array import NO_VARIABLE, Addends, LinearArray
from nchange.solvers._backends.linopy.reading import Operand, leaves, mapped
from nchange.solvers._backends.linopy.template import ScalarExpression, Template
from nchange.solvers._backends.linopy.writer import Writer
from nchange.solvers._backends.milp.linear import Linear
from nchange.solvers._backends.milp.reader import Variable

Encode = Callable[[Template, list[Any], Any], list[Linear]]
"""Makes one of the three calls on the positions and the history, and gives what it returns."""


@dataclass
class _Tile:
    template: Template
    results: list[Linear]
    labels: dict[int, Array] = field(default_factory=dict)
    """For each sequence that it serves, the labels of the template's given variables."""


def tiled(
    writer: Writer, axes: Axes, xs: Any, histories: Histories, encode: Encode
) -> tuple[LinearArray, bool]:
    """Post the rule. Gives each sequence's results in a row, and whether they are whole."""
    tiles = _tiles(axes, xs, histories, encode)
    added = [np.tile(np.reshape(t.template.added, (-1, 4)), (len(t.labels), 1)) for t in tiles]
    low, high, is_integer, _ = np.concatenate(added).T
    stops = np.cumsum(list(map(len, added)))[:-1]
    new_labels = np.split(writer.flat_variables(low, high, is_integer), stops)
    # For each tile, a row for each of its sequences, with the label of every template variable.
    tables = [
        np.hstack([list(tile.labels.values()), new.reshape(len(tile.labels), -1)])
        for tile, new in zip(tiles, new_labels, strict=True)
    ]
    _post_rows(writer, tiles, tables)
    is_whole = not any(column.is_real for tile in tiles for column in tile.template.added)
    return _results(axes, tiles, tables), is_whole


def _tiles(axes: Axes, xs: Any, histories: Histories, encode: Encode) -> list[_Tile]:
    operands: list[Operand] = list(leaves(xs, Operand))
    tiles: dict[tuple[Any, ...], _Tile] = {}
    for sequence in np.flatnonzero(axes.lengths).tolist():
        part = sequence, slice(axes.lengths[sequence])
        labels, low, high, is_integer, weights, constants = (
            np.column_stack([getattr(each, name)[part] for each in operands])
            for name in ("labels", "low", "high", "is_integer", "weights", "constant")
        )
        own, first, numbers = np.unique(labels, return_index=True, return_inverse=True)
        numbers = np.where(labels == NO_VARIABLE, NO_VARIABLE, numbers.reshape(labels.shape))
        described = [each.ravel()[first] for each in (low, high, is_integer)]
        history = histories.numbers[sequence]
        key = history, *(each.tobytes() for each in (numbers, weights, constants, *described))
        if key not in tiles:
            rows = zip(*(each.tolist() for each in described), strict=True)
            template = Template([Variable("the variable", *each) for each in rows])
            try:
                positions = list(_positions(xs, numbers, weights, constants))
                results = encode(template, positions, histories.distinct[history])
            except InputError as error:
                place = axes.place(sequence)
                raise InputError(f"{place}: {error}" if place else str(error)) from None
            tiles[key] = _Tile(template, results)
        tiles[key].labels[sequence] = own
    return list(tiles.values())


def _positions(xs: Any, numbers: Array, weights: Array, constants: Array) -> Iterator[Any]:
    """`xs` at each position. The arrays have the operands' columns side by side."""
    widths = [each.labels.shape[2] for each in leaves(xs, Operand)]
    cuts = np.cumsum(widths)[:-1]
    columns = zip(np.hsplit(numbers, cuts), np.hsplit(weights, cuts), constants.T, strict=True)
    entries = [map(_entry, *(each.tolist() for each in column)) for column in columns]
    in_turn = chain.from_iterable(zip(*entries, strict=True))
    for position in range(len(constants)):
        item = mapped(xs, Operand, lambda _: next(in_turn))
        if isinstance(item, tuple) and any(part is False for part in item):
            raise InputError(f"xs, position {position}: only some of the components are masked")
        yield item


def _entry(numbers: list[int], weights: list[float], constant: float) -> ScalarExpression | float:
    """A masked entry is a literal that is false."""
    if weighted := [pair for pair in zip(numbers, weights, strict=True) if pair[0] != NO_VARIABLE]:
        return ScalarExpression(weighted, constant)
    return False if np.isnan(constant) else constant if constant % 1 else int(constant)


def _post_rows(writer: Writer, tiles: list[_Tile], tables: list[Array]) -> None:
    """linopy pads a constraint's rows to one length, so rows are grouped by theirs."""
    groups = defaultdict[tuple[int, bool], list[list[Array]]](list)
    for tile, table in zip(tiles, tables, strict=True):
        by_kind = defaultdict[tuple[int, bool], list[Linear]](list)
        for row, is_equation in tile.template.written:
            by_kind[2 ** max(2, (len(row.weights) - 1).bit_length()), is_equation].append(row)
        for kind, rows in by_kind.items():
            copies = _copied(rows, table, width=kind[0])
            groups[kind].append([each.reshape(1, -1, *each.shape[2:]) for each in copies])
    for (width, is_equation), blocks in groups.items():
        labels, weights, constant = (
            np.concatenate(each, axis=1) for each in zip(*blocks, strict=True)
        )
        part = f"{'equations' if is_equation else 'inequalities'}{width}"
        axes = Axes.flat(f"{writer.name}.{part}_number", constant.size)
        values = LinearArray((Addends(labels, weights),), constant)
        writer.post(part, axes, values, "=" if is_equation else ">=")


def _results(axes: Axes, tiles: list[_Tile], tables: list[Array]) -> LinearArray:
    width = max((len(each.weights) for tile in tiles for each in tile.results), default=0)
    shape = axes.shape[0], max(len(tile.results) for tile in tiles), max(width, 1)
    if shape[1] > 1:
        shape = *axes.shape, shape[2]
    labels, weights, constant = np.full(shape, NO_VARIABLE), np.zeros(shape), np.zeros(shape[:2])
    for tile, table in zip(tiles, tables, strict=True):
        part = list(tile.labels), slice(len(tile.results))
        labels[part], weights[part], constant[part] = _copied(tile.results, table, shape[2])
    return LinearArray((Addends(labels, weights),), constant)


def _copied(terms: Sequence[Linear], table: Array, width: int) -> tuple[Array, Array, Array]:
    """The labels, weights and constants of the terms, for each row of labels in the table."""
    lengths = np.array([len(term.weights) for term in terms], int)
    is_used = np.arange(width) < lengths[:, None]
    labels, weights = np.full((len(table), *is_used.shape), NO_VARIABLE), np.zeros(is_used.shape)
    labels[:, is_used] = table[:, [number for term in terms for number in term.weights]]
    weights[is_used] = [weight for term in terms for weight in term.weights.values()]
    constants = np.array([term.constant for term in terms], float)
    return (
        labels,
        np.broadcast_to(weights, labels.shape),
        np.broadcast_to(constants, labels.shape[:2]),
    )
