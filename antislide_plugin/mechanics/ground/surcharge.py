"""A vertical load spread over an outline in plan: uniform, or sloping as under a berm."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.fields import Declared, declare
from ...i18n import tr


@dataclass(frozen=True)
class Surcharge(Declared):
    """A vertical load on an outline, uniform or sloping."""

    load: float = declare(tr("Load"), "kPa", low=0, high=20_000, digits=1)
    load_end: float | None = declare(
        tr("Load at the far edge"),
        "kPa",
        default=None,
        low=0,
        high=20_000,
        digits=1,
        help=tr("For a berm: the load changes linearly across the outline, along the azimuth, to this value."),
    )
    azimuth: float | None = declare(tr("Azimuth towards the far edge"), "°", default=None, low=-360, high=360, digits=0)


@dataclass(frozen=True, eq=False)
class LoadedArea:
    """A polygon under a load that is a plane over it.

    `rings` are closed (n, 2) lines, outlines anticlockwise and holes clockwise. The load is `base` kPa at `origin`.
    """

    rings: tuple[Array, ...]
    origin: Array
    base: float
    gradient: Array

    @classmethod
    def of(cls, rings: tuple[Array, ...], surcharge: Surcharge) -> LoadedArea:
        """The load runs from `load` at the rearmost corner to `load_end` at the foremost."""
        corners = np.vstack(rings)
        angle = math.radians(surcharge.azimuth or 0)
        direction = np.array([math.sin(angle), math.cos(angle)])
        along = corners @ direction
        rise = 0 if surcharge.load_end is None else surcharge.load_end - surcharge.load
        return cls(rings, corners[along.argmin()], surcharge.load, direction * rise / np.ptp(along))

    def pressure(self, xy: Array) -> Array:
        """The load (kPa) at points of the outline. The plane goes on beyond it."""
        return self.base + (xy - self.origin) @ self.gradient
