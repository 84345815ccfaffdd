"""One column of pandas, Polars, Arrow or xarray, known by its module's name."""

import re
from typing import Any

import numpy as np

from nchange._engine.arrays import Array

_NUMPY_NUMBER = re.compile(r"u?int(8|16|32|64)|float(32|64)?|double", re.IGNORECASE)


def library(given: Any) -> str:
    return str(type(given).__module__).partition(".")[0]


def unwrapped(values: Any) -> Any:
    """The column inside a Narwhals Series or a one-dimensional DataArray."""
    if (source := library(values)) == "narwhals" and hasattr(values, "dtype"):
        return values.to_native()
    return values.to_numpy() if source == "xarray" and getattr(values, "ndim", 0) == 1 else values


def is_polars(values: Any) -> bool:
    return library(values) == "polars" and hasattr(values, "dtype")


def is_arrow(values: Any) -> bool:
    return library(values) == "pyarrow" and hasattr(values, "null_count")


def in_arrow(values: Any) -> Any:
    """An Arrow column, or the one that backs a pandas column; otherwise None."""
    if is_arrow(values):
        return values
    dtype = getattr(values, "dtype", None) if library(values) == "pandas" else None
    if str(getattr(dtype, "storage", None)).startswith("pyarrow"):
        return getattr(values, "array", values).__arrow_array__()
    return None


def has_plain_numbers(column: Any) -> bool:
    """Whether a Polars or Arrow column has a type of number that NumPy has too, and no null."""
    if is_arrow(column):
        return bool(_NUMPY_NUMBER.fullmatch(str(column.type))) and not column.null_count
    return bool(_NUMPY_NUMBER.fullmatch(str(column.dtype))) and not column.null_count()


def numbers_and_gaps(column: Any) -> "tuple[Slices, Array] | None":
    """An Arrow column of numbers in place, with whatever lies under its nulls, and where they are.

    Arrow's own filter is slower than NumPy at passing over them.
    """
    if not is_arrow(column) or not _NUMPY_NUMBER.fullmatch(str(column.type)):
        return None
    import pyarrow

    numbers, gaps = [], []
    for chunk in filter(len, getattr(column, "chunks", [column])):
        data, nulls = [None, chunk.buffers()[1]], chunk.is_null()
        numbers.append(pyarrow.Array.from_buffers(chunk.type, len(chunk), data, 0, chunk.offset))
        bits = np.unpackbits(np.frombuffer(nulls.buffers()[1], np.uint8), bitorder="little")
        gaps.append(bits[nulls.offset : nulls.offset + len(chunk)].view(bool))
    return Slices(pyarrow.chunked_array(numbers)), np.concatenate(gaps)


def listed(values: Any) -> Any:
    """A Polars or Arrow column as a list, with None for a null."""
    if is_polars(values):
        return values.to_list()
    return values.to_numpy().tolist() if has_plain_numbers(values) else values.to_pylist()


def part(values: Any, places: slice | Array) -> Any:
    """The items at these positions of a list, an array or a column."""
    if isinstance(places, slice):
        return getattr(values, "iloc", values)[places]
    if isinstance(values, list | tuple | str):
        return [values[place] for place in places.tolist()]
    return values.gather(places) if is_polars(values) else values.take(places)


class Slices:
    """A column of plain numbers that NumPy reads in slices, so that its chunks are not joined."""

    def __init__(self, column: Any) -> None:
        self._column = column
        self.dtype = self[:0].dtype

    def __len__(self) -> int:
        return len(self._column)

    def __getitem__(self, span: slice) -> Any:
        piece = self._column[span]
        if not (chunks := getattr(piece, "chunks", None)):
            return piece.to_numpy()
        arrays = [chunk.to_numpy() for chunk in chunks]
        return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)
