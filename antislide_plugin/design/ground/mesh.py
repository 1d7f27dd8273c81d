"""Smooth surfaces within an outline, by linear finite elements."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.interpolate import LinearNDInterpolator
from scipy.sparse.linalg import spsolve
from scipy.spatial import Delaunay

from ...core.arrays import Array, Surface
from ..shapes import parts
from .plan import densified, depth_within

_NODES = 700
_MOST_CANDIDATES = 40_000


class Mesh:
    """Triangles over a slide's outline.

    `nodes` are points along the outline, marked by `on_edge`, and a lattice within it that turns with the outline.
    """

    def __init__(self, outline: Any) -> None:
        self.area = outline.area
        self._centre = np.array(outline.centroid.coords[0])
        step = max(math.sqrt(outline.area / _NODES), outline.length / _NODES)
        rings = [np.array(part.exterior.simplify(step / 50).coords) - self._centre for part in parts(outline, "Polygon")]
        edge = np.vstack([densified(ring, step)[:-1] for ring in rings])
        lattice = _lattice(edge, step)
        inner = lattice[depth_within(rings, lattice) > step / 2]
        if not len(inner):
            inner = np.array(outline.representative_point().coords) - self._centre
        self._local = np.vstack([edge, inner])
        self.nodes = self._local + self._centre
        self.on_edge = np.arange(len(self.nodes)) < len(edge)

    def surface(self, values: Array, outside: float) -> Surface:
        """Values at the nodes, linear between them."""
        linear = LinearNDInterpolator(self._triangles, values, fill_value=outside)
        return lambda points: linear(points - self._centre)

    def bowl(self) -> Array:
        """The sag of a loaded membrane, ∇²u = -1 with u = 0 on the outline, scaled to 1. In an ellipse it is a paraboloid."""
        stiffness, areas = self._matrices
        free, sag = ~self.on_edge, np.zeros(len(self.nodes))
        sag[free] = spsolve(stiffness[free][:, free], areas[free])
        return sag / sag.max()

    def plane(self, levels: Array) -> Array:
        """The level at the centre and the gradient of the plane that best fits the known levels."""
        known = np.isfinite(levels)
        return np.linalg.lstsq(np.c_[np.ones(known.sum()), self._local[known]], levels[known], rcond=None)[0]

    def smoothed(self, levels: Array, length: float) -> Array:
        """Levels without the relief that is shorter than `length`: s - length² ∇²s = z, with s = z on the outline."""
        stiffness, areas = self._matrices
        height, *gradient = self.plane(levels)
        trend = height + self._local @ gradient
        weights = np.where(np.isfinite(levels), np.where(self.on_edge, 1e6 * areas.max(), areas), 0) + 1e-9
        return trend + spsolve(length**2 * stiffness + sparse.diags(weights), weights * np.nan_to_num(levels - trend))

    @cached_property
    def _triangles(self) -> Any:
        return Delaunay(self._local)

    @cached_property
    def _matrices(self) -> tuple[Any, Array]:
        """The stiffness matrix of -∇², and the area that each node stands for."""
        corners = self._triangles.simplices
        sides = self._local[np.roll(corners, 1, axis=1)] - self._local[np.roll(corners, -1, axis=1)]
        areas = np.abs(sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]) / 2
        sound = areas > 1e-6 * areas.mean()
        corners, sides, areas, size = corners[sound], sides[sound], areas[sound], len(self.nodes)
        terms = np.einsum("tik,tjk->tij", sides, sides) / (4 * areas[:, None, None])
        places = (np.repeat(corners, 3, axis=1).ravel(), np.tile(corners, 3).ravel())
        stiffness = sparse.csr_matrix((terms.ravel(), places), shape=(size, size))
        return stiffness, np.bincount(corners.ravel(), np.repeat(areas / 3, 3), size)


def _lattice(edge: Array, step: float) -> Array:
    """A triangular lattice over the edge, symmetric about its principal axes."""
    axes = np.linalg.eigh(edge.T @ edge)[1]
    reach = np.abs(edge @ axes).max(axis=0)
    step = max(step, math.sqrt(4 * reach.prod() / _MOST_CANDIDATES))
    pitch = np.array([step * math.sqrt(3) / 2, step])
    rows, columns = np.ceil(reach / pitch).astype(int)
    i, j = np.mgrid[-rows : rows + 1, -columns : columns + 1].reshape(2, -1)
    return (np.c_[i, j + i % 2 / 2] * pitch) @ axes.T
