"""A slide as a body: its volume, and its factor in three dimensions."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...mechanics.slope.three_d import janbu_3d
from ...mechanics.soil import GAMMA_WATER
from ..loads import pressure_of
from .applicability import ABOVE_BASE
from .study import SlideStudy

_CELLS = 6000  # over the outline's bounds


@dataclass(frozen=True)
class SlideBody:
    """A slide as a whole body. `volume` is in m³.

    `factor` is Janbu's over all columns in the normal load case, and None where nothing drives the slide.
    """

    volume: float
    factor: float | None

    @classmethod
    def of(cls, study: SlideStudy) -> SlideBody:
        strips, slopes = study.strips, study.ground.cases[0].slopes
        low, high = np.reshape(study.landslide.geometry.bounds, (2, 2))
        cell = math.sqrt(np.prod(high - low) / _CELLS)
        xy = np.dstack(np.meshgrid(*(np.arange(a + cell / 2, b, cell) for a, b in zip(low, high)))).reshape(-1, 2)
        xy = xy[strips.plain_columns(xy).slip > 0]
        if not len(xy):
            return cls(0.0, None)
        columns, along = strips.plain_columns(xy), strips.direction(xy) * cell / 4
        gradients = []
        for step in (along, along[:, ::-1] * (-1, 1)):
            before, after = (strips.plain_columns(xy + sign * step) for sign in (-1, 1))
            gradients.append(np.nan_to_num(before.ground - before.slip - after.ground + after.slip) / (cell / 2))
        water = columns.slip if columns.water is None else np.clip(columns.water, 0, columns.slip)
        dry, whole = (np.diff(np.minimum(columns.bottoms, depth[:, None]), axis=1, prepend=0) for depth in (water, columns.slip))
        stress = dry @ [soil.gamma for soil in slopes.soils] + (whole - dry) @ [
            soil.gamma_sat or soil.gamma for soil in slopes.soils
        ]
        stress += pressure_of(strips.model.loads, xy)
        layer = (columns.bottoms < columns.slip[:, None] - ABOVE_BASE).sum(axis=1)
        strength, pore = (slopes.sheared.c[layer], slopes.sheared.tan_phi[layer]), GAMMA_WATER * (columns.slip - water)
        return cls(float(columns.slip.sum()) * cell**2, janbu_3d(stress, pore, gradients[0], gradients[1], *strength))
