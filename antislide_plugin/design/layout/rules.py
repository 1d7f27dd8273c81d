"""The rules that choose the number of rows and the spacing. They are the project's own."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.arrays import Array

STEP = 0.05  # m; spacings and row distances are multiples of it
_FINE_STEP = 0.01  # m; for spacings that squeezing forces below the usual least
_ROUNDING = 1e-6
_NOISE = 4e-10  # a share of the capacity that comes of rounding; a check lets it pass


def rounded_down(value: Any, step: float = STEP) -> Any:
    return np.round(np.floor(value / step + _ROUNDING) * step, 6)


def rounded_up(value: Any, step: float = STEP) -> Any:
    return -rounded_down(-value, step)


@dataclass(frozen=True)
class Rules:
    """The limits within which rows and spacing are chosen.

    `rows` are the numbers of rows to choose from, rising. `closest` is the diameter plus the least gap.
    """

    diameter: float
    closest: float
    rows: tuple[int, ...]
    imposed_spacing: float | None = None

    def arrange(self, limits: Array) -> tuple[Array, Array, Array]:
        """Rows, spacing, and the share of the piles' capacity that these use.

        `limits[0]` is the widest spacing that the soil and the user allow, and `limits[i]` the widest at which the piles
        of `rows[i - 1]` rows carry the pressure. A row is added rather than come closer than `closest`, unless
        `limits[0]` forces that. Where no number of rows will do, the best is given, and the share exceeds 1.
        """
        carried = limits[1:]
        if self.imposed_spacing is None:
            widest = np.maximum(rounded_down(limits[0], _FINE_STEP), self.diameter)
            tightest = np.minimum(rounded_up(self.closest, _FINE_STEP), widest)
            allowed = carried * (1 + _NOISE / 2) - _ROUNDING * STEP  # rounding down must not lift it over the capacity
            spacings = np.maximum(rounded_down(np.minimum(widest, allowed)), tightest)
        else:
            spacings = np.full_like(carried, self.imposed_spacing)
        used = spacings / np.maximum(carried, _ROUNDING**2)
        enough = used <= 1 + _NOISE
        choice = np.where(enough.any(axis=0), enough.argmax(axis=0), len(used) - 1 - used[::-1].argmin(axis=0))[None]
        return np.array(self.rows)[choice[0]], np.take_along_axis(spacings, choice, 0)[0], np.take_along_axis(used, choice, 0)[0]
