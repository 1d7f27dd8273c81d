"""Settlement in time: Terzaghi's consolidation, then creep. Times are in years from the loading."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np
from scipy.optimize import brentq

from ...core.arrays import Array
from .settlement import CompressedZone

_END_OF_PRIMARY = 1.129  # time factor at 95 %
_ROOTS = np.pi * (np.arange(12) + 0.5)


def degree_of_consolidation(time_factor: Array) -> Array:
    """U = 1 - sum(2 / M^2 exp(-M^2 Tv)), M = pi (k + 1/2), for a uniform initial pore pressure. Early on, 2 sqrt(Tv / pi)."""
    series = 1 - (2 / _ROOTS**2 * np.exp(-(_ROOTS**2) * time_factor[..., None])).sum(-1)
    return np.where(time_factor < 0.02, 2 * np.sqrt(time_factor / np.pi), series)


@dataclass(frozen=True, eq=False)
class Consolidation:
    """How a compressed zone settles. `faces` is 1 where water leaves upwards only, and 2 where it leaves both ways."""

    zone: CompressedZone
    faces: int

    @property
    def known(self) -> bool:
        """Whether any soil of the zone has a property of time."""
        return self.zone.settlement > 0 and any(soil.cv or soil.creep for soil in self.zone.soils)

    def primary(self, years: Array) -> Array:
        """Settlement (m) by consolidation. Soil without cv settles at once."""
        return self._degree(years) @ self.zone.shares

    def creep(self, years: Array) -> Array:
        """Settlement (m) by creep, for each sublayer the larger of two laws.

        Secondary compression: h C_alpha lg(t / t95). Hereditary creep with the kernel delta exp(-delta_1 t), which is a
        Hooke and a Voigt element in series: s (delta / delta_1) (1 - exp(-delta_1 t)), on the part s that has consolidated.
        """
        c_alpha, share, rate = np.reshape([(s.c_alpha or 0, s.creep or 0, s.creep_rate or 0) for s in self.zone.soils], (-1, 3)).T
        cycles = np.log10(np.maximum(years[:, None] / (_END_OF_PRIMARY * self._scales), 1))
        hereditary = self._degree(years) * self.zone.shares * share * -np.expm1(-rate * years[:, None])
        return np.maximum(np.diff(self.zone.edges) * c_alpha * cycles, hereditary).sum(axis=1)

    def time_to(self, degree: float) -> float | None:
        """When the consolidating soils have made this share of their settlement. None where there are none."""
        slow = self.zone.shares * [soil.cv is not None for soil in self.zone.soils]
        if not slow.any():
            return None
        power = brentq(lambda power: self._degree(np.array([10.0**power]))[0] @ slow / slow.sum() - degree, -30, 12)
        return float(10.0**power)

    def _degree(self, years: Array) -> Array:
        return degree_of_consolidation(years[:, None] / self._scales)

    @cached_property
    def _scales(self) -> Array:
        """H^2 / cv for each sublayer. Adjoining soils with cv drain as one layer, with H / sqrt(cv) = sum(h / sqrt(cv))."""
        scales: list[float] = []
        for _, run in groupby(zip(self.zone.soils, np.diff(self.zone.edges)), key=lambda sublayer: sublayer[0].cv is None):
            paths = [thickness / np.sqrt(soil.cv) if soil.cv else 0.0 for soil, thickness in run]
            scales += [max((sum(paths) / self.faces) ** 2, 1e-20)] * len(paths)
        return np.array(scales)
