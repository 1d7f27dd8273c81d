"""The soils and the groundwater on one vertical, and the stresses from their own weight."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...core.arrays import Array
from ..soil import GAMMA_WATER, Soil

_DEEP = 1e5  # m, below every calculation


@dataclass(frozen=True)
class SoilColumn:
    """The soils and the groundwater on one vertical.

    `tops` are the depths at which the soils begin, from 0. The last soil goes on downwards.
    `water` is the depth of the water table. Water that stands above the ground has a negative depth.
    """

    soils: tuple[Soil, ...]
    tops: tuple[float, ...] = (0.0,)
    water: float = math.inf

    def index(self, depth: Any) -> Any:
        """Which soil lies just below each depth."""
        return np.maximum(np.searchsorted(self.tops, depth, side="right") - 1, 0)

    def soil_at(self, depth: float) -> Soil:
        return self.soils[self.index(depth)]

    def between(self, top: float, bottom: float) -> list[tuple[Soil, float, float]]:
        """Each soil in a range of depths, with its top and bottom there."""
        spans = zip(self.soils, self.tops, (*self.tops[1:], math.inf))
        clipped = [(soil, max(start, top), min(end, bottom)) for soil, start, end in spans]
        return [(soil, start, end) for soil, start, end in clipped if end > start]

    def cut(self, top: float, bottom: float, step: float, *more: float) -> Array:
        """Edges of sublayers no thicker than `step`. None straddles a change of soil, the water table or one of `more`."""
        stops = sorted({top, bottom, *(depth for depth in (*self.tops, self.water, *more) if top < depth < bottom)})
        runs = [np.linspace(a, b, math.ceil((b - a) / step) + 1)[1:] for a, b in zip(stops, stops[1:])]
        return np.concatenate([[top], *runs])

    def below(self, depth: float, water: float) -> SoilColumn:
        """What is left after digging to `depth`, with the water at `water`. Both count from the present ground."""
        left = self.between(depth, math.inf)
        return SoilColumn(tuple(soil for soil, _, _ in left), tuple(top - depth for _, top, _ in left), water - depth)

    def pore_pressure(self, depth: Any) -> Any:
        """u = gamma_w (z - z_w) in kPa: still water, and no suction."""
        return GAMMA_WATER * np.maximum(depth - self.water, 0)

    def effective(self, depth: Any) -> Any:
        """sigma_zg = sum(gamma h) in kPa, with gamma_sat - gamma_w below the water table."""
        return np.interp(depth, *self._weights)

    @cached_property
    def _weights(self) -> tuple[Array, Array]:
        edges = self.cut(0, _DEEP, _DEEP)
        soils = [(self.soil_at(top), top >= self.water) for top in edges[:-1]]
        gammas = [max((soil.gamma_sat or soil.gamma) - GAMMA_WATER, 0) if wet else soil.gamma for soil, wet in soils]
        return edges, np.r_[0, np.cumsum(gammas * np.diff(edges))]
