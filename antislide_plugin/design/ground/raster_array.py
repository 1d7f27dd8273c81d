"""An array of levels or depths as a surface over the plan, for scripts that have no QGIS to read a raster."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from ...core.arrays import Array
from ...core.errors import Origin
from ...core.journal import Journal
from ...i18n import tr
from .terrain import LEVEL_RANGE, Sampled

_LEAST_KNOWN = 0.2  # share of a point's weights that must have data, for a depth to reach the edge of its data


@dataclass(frozen=True, eq=False)
class RasterArray:
    """Square cells of side `cell`, in rows from north to south, whose outer corner is (`west`, `north`). All are in metres.

    A cell without data is NaN or masked.
    """

    values: Any
    west: float
    north: float
    cell: float

    def __post_init__(self) -> None:
        if np.ndim(self.values) != 2 or min(np.shape(self.values)) < 2 or not self.cell > 0:
            raise ValueError("A RasterArray needs at least two rows and two columns of values, and a cell above 0.")

    def surface(self, name: str, journal: Journal, depths: bool = False) -> Sampled:
        """Bilinear between cell centres, and NaN without data."""
        values = np.ma.filled(np.ma.asarray(self.values, dtype=float), np.nan)
        unreal = (values < LEVEL_RANGE[0]) | (values > LEVEL_RANGE[1])
        if unreal.any():
            problem = tr("the value {value:g} cannot be real here, and is taken as NoData.", value=values[unreal][0])
            journal.warn(Origin(name).describe(problem))
        known = np.isfinite(values) & ~unreal
        centres = tuple(np.arange(count) + 0.5 for count in values.shape)
        between = RegularGridInterpolator(centres, np.dstack([np.where(known, values, 0), known]), "linear", False, None)

        def sample(points: Array) -> Array:
            at = (np.reshape(points, (-1, 2))[:, ::-1] - (self.north, self.west)) / (-self.cell, self.cell)
            total, share = between(at).T
            usable = share > _LEAST_KNOWN if depths else np.abs(share - 1) < 1e-6
            return total / np.where(usable & ((at >= 0) & (at <= values.shape)).all(axis=1), share, np.nan)

        return Sampled(sample, self.cell, name)
