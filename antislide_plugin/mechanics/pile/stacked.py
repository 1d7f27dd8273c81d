"""Many piles are solved at once, as records whose arrays have a row for each pile."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ...core.arrays import Array
from ...core.checks import Check
from ...i18n import Text

_Self = TypeVar("_Self", bound="Stacked")


class Stacked:
    """Base of dataclasses that are indexed like their arrays. Attributes that are no arrays are common to all rows."""

    def __getitem__(self: _Self, rows: Array) -> _Self:
        return self.but(**{name: value[rows] for name, value in self._stacked().items()})

    def __len__(self) -> int:
        return len(next(value for value in vars(self).values() if isinstance(value, (np.ndarray, Stacked))))

    def only(self: _Self, rows: Array) -> _Self:
        """The rows with these rising indices; without a copy where that is all of them."""
        return self if len(rows) == len(self) else self[rows]

    def __setitem__(self: _Self, rows: Array, other: _Self) -> None:
        for name, value in self._stacked().items():
            value[rows] = getattr(other, name)

    def but(self: _Self, **changes: Any) -> _Self:
        """These rows with some attributes changed."""
        copy = object.__new__(type(self))  # `dataclasses.replace` would take longer than the arithmetic on small arrays
        vars(copy).update({name: getattr(self, name) for name in self.__dataclass_fields__}, **changes)  # type: ignore[attr-defined]
        return copy

    def _stacked(self) -> dict[str, Any]:
        values = ((name, getattr(self, name)) for name in self.__dataclass_fields__)  # type: ignore[attr-defined]
        return {name: value for name, value in values if isinstance(value, (np.ndarray, Stacked))}


@dataclass(frozen=True)
class StackedCheck:
    """One `Check` for each pile to which it `applies`. Each of `values` is an array, or a number that all share."""

    key: str
    name: Text
    demand: Array
    capacity: Array
    unit: str = ""
    formula: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)
    remedy: Text | None = None
    source: Text | str = ""
    applies: Array | None = None

    @cached_property
    def util(self) -> Array:
        """As that of a `Check`, and 0 where it does not apply."""
        with np.errstate(divide="ignore", invalid="ignore"):
            util = np.where(self.demand <= 0, 0.0, self.demand / np.maximum(self.capacity, 0))
        util[np.isnan(util)] = np.inf
        return util if self.applies is None else np.where(self.applies, util, 0.0)

    def at(self, row: int) -> list[Check]:
        """That pile's check, or none."""
        if self.applies is not None and not self.applies[row]:
            return []
        values = {name: float(value[row] if np.ndim(value) else value) for name, value in self.values.items()}
        demand, capacity = float(self.demand[row]), float(self.capacity[row])
        return [Check(self.key, self.name, demand, capacity, self.unit, self.formula, values, self.remedy, self.source)]


def pick(values: Array, columns: Array) -> Array:
    """From each row of `values`, what that row of `columns` points to."""
    firsts = np.arange(0, values.size, values.size // len(values))
    return values.take(firsts.reshape((-1,) + (1,) * (columns.ndim - 1)) + columns)


def running_sum(values: Array) -> Array:
    """The sum of the columns before each one, and then that of all."""
    sums = np.zeros((len(values), values.shape[1] + 1))
    np.add.accumulate(values, axis=1, out=sums[:, 1:])
    return sums


def padded(rows: list[list[Any]]) -> Array:
    """Lists of different lengths as one array. A short one repeats its last item."""
    most = max(map(len, rows))
    return np.array([row + row[-1:] * (most - len(row)) for row in rows], dtype=float)
