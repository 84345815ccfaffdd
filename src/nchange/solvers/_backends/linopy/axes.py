"""Goes between labelled arrays and plain ones with a row for each sequence."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr

from nchange._engine.arrays import Array
from nchange._errors import InputError


@dataclass(frozen=True)
class Axes:
    """The sequences of one call. In a plain array, each begins at position 0, masked or not."""

    sizes: dict[Hashable, int]
    """Of every dimension. The one that the sequences run along, if there is one, is last."""
    dim: Hashable | None
    coords: Any
    masked_first: Array
    """For each sequence, how many masked positions come before it."""
    lengths: Array

    @classmethod
    def of(cls, is_present: Any, dim: Hashable) -> "Axes":
        """Scalar coordinates are left out, as they would clash in the model's solution."""
        is_present = is_present.transpose(..., dim)
        scalars = [name for name, each in is_present.coords.items() if not each.ndim]
        flags = is_present.to_numpy().reshape(-1, is_present.sizes[dim])
        coords = is_present.drop_vars(scalars).coords
        axes = cls(dict(is_present.sizes), dim, coords, flags.argmax(axis=1), flags.sum(axis=1))
        if len(gaps := np.argwhere(axes.present & ~axes.plain(is_present))):
            sequence, position = gaps[0]
            raise InputError(
                f"xs is masked in the middle of a sequence, at {axes.place(sequence, position)}: "
                "say which value stands there, as in xs.fillna(0), or pass each part by itself"
            )
        return axes

    @classmethod
    def flat(cls, dim: str, size: int) -> "Axes":
        return cls({dim: size}, dim, {dim: np.arange(size)}, np.zeros(1, int), np.array([size]))

    @property
    def others(self) -> list[Hashable]:
        """The dimensions that tell the sequences apart."""
        return [name for name in self.sizes if name != self.dim]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.lengths), 1 if self.dim is None else self.sizes[self.dim]

    @property
    def positions(self) -> Array:
        return np.arange(self.shape[1])[None, :]

    @cached_property
    def present(self) -> Array:
        return self.positions < self.lengths[:, None]

    def per_sequence(self) -> "Axes":
        return replace(
            self,
            sizes={name: self.sizes[name] for name in self.others},
            dim=None,
            coords=self.coords.to_dataset().drop_dims(self.dim, errors="ignore").coords,
            masked_first=np.zeros_like(self.lengths),
            lengths=np.minimum(self.lengths, 1),
        )

    def per_block(self, length: int) -> "Axes":
        whole, dim, count = self.per_sequence(), f"{self.dim}_block", self.shape[1] / length
        blocks = np.arange(math.ceil(count))
        return replace(
            whole,
            sizes=whole.sizes | {dim: len(blocks)},
            dim=dim,
            coords=whole.coords.assign({dim: blocks}),
            lengths=-(-self.lengths // length),
        )

    def plain(self, labelled: Any) -> Array:
        """A further dimension, such as that of the terms, comes last."""
        array = labelled.transpose(*self.sizes, ...).to_numpy()
        array = array.reshape(*self.shape, *array.shape[len(self.sizes) :])
        return self._rolled(np.ascontiguousarray(array), self.masked_first)

    def labelled(self, plain: Any, *further: str) -> Any:
        array = np.broadcast_to(plain, (*self.shape, *np.shape(plain)[2:]))
        if array.shape == np.shape(plain):
            array = plain  # A broadcast array cannot be written to.
        array = self._rolled(array, -self.masked_first)
        array = array.reshape((*self.sizes.values(), *array.shape[2:]))
        return xr.DataArray(array, self.coords, [*self.sizes, *further])

    def _rolled(self, array: Array, steps: Array) -> Array:
        if not steps.any():
            return array
        return np.stack([np.roll(row, -k, axis=0) for row, k in zip(array, steps, strict=True)])

    def place(self, sequence: int, position: int | None = None) -> str:
        """The coordinates of a sequence, or of one of its positions, for a message."""
        indices = np.unravel_index(sequence, [self.sizes[name] for name in self.others])
        at = dict(zip(self.others, indices, strict=True))
        if position is not None:
            at[self.dim] = self.masked_first[sequence] + position
        index = self.labelled(0).get_index
        return ", ".join(f"{name}={index(name)[k]}" for name, k in at.items())
