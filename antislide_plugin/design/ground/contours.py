"""Ground levels from contour lines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import Delaunay, KDTree
from shapely.geometry import LineString
from shapely.ops import clip_by_rect

from ...core.arrays import Array, Surface
from ...core.errors import Origin
from ...core.journal import Journal
from ...i18n import tr
from ..shapes import parts
from .terrain import Sampled

MARGIN = 300.0  # m of contours around a site or a tile
MOST_POINTS = 200_000  # in a tile
_TILE = 1000.0  # m
_KEPT_TILES = 8
_TOLERANCES = (0.02, 0.1, 0.3, 1.0, 3.0)  # m in plan, by which a contour is simplified
_COARSE = 0.5  # m of tolerance
_SHORTEST_LEG = 0.2  # m
_CELL = 2.0  # m: sections sample the ground as they would a raster of this cell
_TOO_DENSE = tr("the contours are too dense to be followed exactly. Make a DEM of them.")


@dataclass(frozen=True, eq=False)
class Contour:
    """A contour line. `xy` is (n, 2). `level` is NaN where the line has none, or is not level."""

    xy: Array
    level: float


def contour_surface(contours: Sequence[Contour], centre: Array, origin: Origin, journal: Journal) -> Sampled:
    """Linear over a triangulation of points along the contours, and NaN outside it.

    It is made in overlapping tiles when they are asked for, so that the size of a site does not coarsen its ground.
    One tile is centred on `centre`.
    """
    lines = [LineString(contour.xy - centre) for contour in contours]
    boxes = np.array([line.bounds for line in lines])

    @lru_cache(_KEPT_TILES)
    def tile(column: float, row: float) -> Surface:
        low, high = _TILE * np.array([column, row]) + np.array([[-1], [1]]) * (_TILE / 2 + MARGIN)
        near = np.flatnonzero(((boxes[:, :2] < high) & (boxes[:, 2:] > low)).all(axis=1))
        pieces = [(piece, contours[n].level) for n in near for piece in parts(clip_by_rect(lines[n], *low, *high), "LineString")]
        return _between_contours([line for line, _ in pieces], np.array([level for _, level in pieces]), origin, journal)

    def levels(points: Array) -> Array:
        local, found = points - centre, np.full(len(points), np.nan)
        tiles = np.round(local / _TILE)
        for key in np.unique(tiles[np.isfinite(tiles).all(axis=1)], axis=0):
            within = (tiles == key).all(axis=1)
            found[within] = tile(*key.tolist())(local[within])
        return found

    journal.assume(tr("The ground is linear between contours, and level within the highest and the lowest closed ones."))
    return Sampled(levels, _CELL, origin.layer)


def triangulated(points: Array, line: Array, origin: Origin, journal: Journal) -> tuple[Surface, Array]:
    """The surface through (n, 3) points, and its corners in plan. Neighbours with one number in `line` are joined by a leg.

    Legs are halved until no point lies in the circle on a leg. Every leg is then a side, so no triangle crosses a line.
    """
    while len(crowded := _crowded_legs(points[:, :2], line)) and len(points) + len(crowded) <= MOST_POINTS:
        points = np.insert(points, crowded + 1, (points[crowded] + points[crowded + 1]) / 2, axis=0)
        line = np.insert(line, crowded + 1, line[crowded])
    if len(crowded):
        journal.warn(origin.describe(_TOO_DENSE))
    try:
        return LinearNDInterpolator(Delaunay(points[:, :2]), points[:, 2]), points[:, :2]
    except RuntimeError:  # the points enclose no area
        return _nowhere, points[:, :2]


def _between_contours(lines: Sequence[Any], levels: Array, origin: Origin, journal: Journal) -> Surface:
    if len(set(levels)) < 2:
        return _nowhere
    tolerance, clouds = _simplified(lines)
    if tolerance > _COARSE:
        journal.warn(origin.describe(_TOO_DENSE))
    line = np.repeat(np.arange(len(clouds)), [len(cloud) for cloud in clouds])
    return triangulated(np.c_[np.vstack(clouds), levels[line]], line, origin, journal)[0]


def _simplified(lines: Sequence[Any]) -> tuple[float, list[Array]]:
    """The least tolerance (m) that leaves room for the halving, and the vertices that it keeps."""
    for tolerance in _TOLERANCES:
        clouds = [np.array(line.simplify(tolerance, preserve_topology=False).coords) for line in lines]
        if sum(map(len, clouds)) <= MOST_POINTS / 2:
            break
    return tolerance, clouds


def _crowded_legs(points: Array, line: Array) -> Array:
    """The index of the first point of each leg whose circle holds another point. `line` numbers the points' contours."""
    radii = np.hypot(*np.diff(points, axis=0).T) / 2
    legs = np.flatnonzero((np.diff(line) == 0) & (radii > _SHORTEST_LEG))
    nearest = KDTree(points).query((points[legs] + points[legs + 1]) / 2)[0]
    return legs[nearest < 0.999 * radii[legs]]


def _nowhere(points: Array) -> Array:
    return np.full(len(points), np.nan)
