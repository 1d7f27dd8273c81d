"""A loaded outline: its size, its centre and the cells that cover it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import Point, Polygon
from shapely.ops import nearest_points, polylabel

from ...core.arrays import Array
from ...mechanics.ground.surcharge import LoadedArea
from ..loads import rings_of
from ..shapes import parts
from ..site import Feature


@dataclass(frozen=True, eq=False)
class Cells:
    """Pieces of a footprint, and a point inside each."""

    shapes: list[Any]
    points: Array
    areas: Array


@dataclass(frozen=True, eq=False)
class Footprint:
    """The loaded outline of a footing or a fill. `depth` is that of the base below the ground."""

    feature: Feature
    load: LoadedArea
    depth: float

    @property
    def outline(self) -> Any:
        return self.feature.geometry

    @cached_property
    def width(self) -> float:
        """The short side of the rectangle with the same area and perimeter, or sqrt(A) for a rounder shape."""
        half, area = self.outline.length / 4, self.outline.area
        return float(half - math.sqrt(half**2 - area) if half**2 > area * (1 + 1e-9) else math.sqrt(area))

    @property
    def length(self) -> float:
        return float(self.outline.area / self.width)

    @cached_property
    def centre(self) -> Array:
        """The centroid. Where that is off the footprint or near its edge, the point farthest from the edges."""
        point = self.outline.centroid
        if not self.outline.contains(point) or self.outline.boundary.distance(point) < self.width / 4:
            point = polylabel(max(parts(self.outline), key=lambda part: part.area), self.width / 20)
        return np.array(point.coords[0])

    @property
    def mean_pressure(self) -> float:
        return float(self.load.pressure(np.array(self.outline.centroid.coords[0])))

    @property
    def peak_pressure(self) -> float:
        return float(self.load.pressure(np.vstack(self.load.rings)).max())

    @cached_property
    def across(self) -> Array:
        """The unit vector up a sloping load, or else from the centre to the nearest edge."""
        edge = nearest_points(self.outline.boundary, Point(self.centre))[0]
        direction = self.load.gradient if self.load.gradient.any() else np.array(edge.coords[0]) - self.centre
        return direction / np.hypot(*direction)

    def less(self, pressure: float) -> LoadedArea:
        return replace(self.load, base=self.load.base - pressure)

    def cells(self, count: int) -> Cells:
        """The pieces that a grid of `count` by `count` cuts. It is finer towards the edges, where contact pressure peaks."""
        shares = (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2
        corner, first, _, last = self._box[:4]
        nodes = corner + shares[:, None, None] * (first - corner) + shares[:, None] * (last - corner)
        grid = [Polygon(nodes[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]]) for i in range(count) for j in range(count)]
        pieces = [piece for cell in grid for piece in parts(cell.intersection(self.outline), "Polygon")]
        pieces = [piece for piece in pieces if piece.area > 1e-6 * self.outline.area]
        return Cells(pieces, np.array([_inside(piece) for piece in pieces]), np.array([piece.area for piece in pieces]))

    @cached_property
    def _box(self) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):  # some GEOS versions raise these flags on upright edges
            return np.array(self.outline.minimum_rotated_rectangle.exterior.coords)


def unit_load(outline: Any) -> LoadedArea:
    return LoadedArea(rings_of(outline), np.zeros(2), 1.0, np.zeros(2))


def _inside(piece: Any) -> Any:
    centroid = piece.centroid
    return (centroid if piece.contains(centroid) else piece.representative_point()).coords[0]
