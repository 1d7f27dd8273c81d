"""Boreholes, and values interpolated between them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.interpolate import RBFInterpolator

from ...core.arrays import Array, Surface
from ...core.errors import Origin

MOST_BOREHOLES = 2000


@dataclass(frozen=True)
class Borehole:
    """A borehole with its log.

    `strata` are each soil's name and the depth of its bottom, from the top down. The last bottom is the end of the hole.
    """

    name: str
    xy: tuple[float, float]
    strata: tuple[tuple[str, float], ...] = ()
    slip_depth: float | None = None
    water_depth: float | None = None
    origin: Origin = field(default_factory=Origin)


def between(boreholes: Sequence[Borehole], values: Sequence[float] | Array) -> Surface:
    """Ordinary kriging with a linear variogram, kept within the range of the values. Each value may be a row of numbers.

    It passes through every value and is a straight line between holes that stand in a row. Holes on one spot are averaged.
    """
    spots, index = np.unique(np.round([hole.xy for hole in boreholes], 3), axis=0, return_inverse=True)
    means = np.array([np.asarray(values)[index.ravel() == spot].mean(axis=0) for spot in range(len(spots))])
    if len(spots) == 1:
        return lambda points: np.repeat(means, len(points), axis=0)
    kriging = RBFInterpolator(spots - spots[0], means, kernel="linear", degree=0)
    return lambda points: np.clip(kriging(points - spots[0]), means.min(axis=0), means.max(axis=0))


def water_depths(boreholes: Sequence[Borehole]) -> Surface | None:
    """The depth of groundwater, from the holes that give one."""
    wet = [hole for hole in boreholes if hole.water_depth is not None]
    return between(wet, np.array([hole.water_depth for hole in wet])) if wet else None
