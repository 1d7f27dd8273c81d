"""The slip surface of one landslide, as a depth over the plan that is zero on the outline."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.arrays import Array, Surface
from ..shapes import parts
from .boreholes import Borehole, between
from .mesh import Mesh
from .plan import depth_within
from .strata import THINNEST, Strata

STEEPEST_EDGE = 60  # degrees to the ground, at which a measured surface is brought up to the outline
_SHEER_FLANK = 10.0  # times as steep as the head and the toe
ON_CONTACT = 0.5  # m above a layer's bottom, within which the slip surface is taken to follow it
_THINNING = 0.15  # the share of an estimated depth that a hollow may take
_SMOOTHING = 0.1  # of the root of the slide's area


def _level(points: Array) -> Array:
    return np.zeros(len(points))


@dataclass(frozen=True, eq=False)
class SlipSurface:
    """The surface on which a slide moves, as a depth over the plan.

    `sheet` is the depth below a smoothed ground, and `relief` the height of the real ground above that.
    `deepest_layer` is the index of the lowest layer that a borehole found to slide.
    """

    sheet: Surface
    relief: Surface = _level
    estimated: bool = False
    deepest_layer: int | None = None

    def depth(self, points: Array) -> Array:
        """Depth (m) below the ground: 0 outside the slide, and NaN in a gap of its raster. Relief fades out at the outline."""
        sheet = self.sheet(points)
        return sheet + np.clip(np.nan_to_num(self.relief(points)), -0.8 * sheet, 2 * sheet)

    def fitted(self, bottoms: Array, points: Array, depth: Array) -> Array:
        """The depths of layers' bottoms made to agree with this surface, which lies at `depth`.

        They are smoothed as it is, and a layer that no borehole found to slide stays below it.
        """
        sheet = self.sheet(points)
        sheet = np.where(np.isnan(sheet) | (depth == 0), depth, sheet)[:, None]
        bottoms = bottoms + (depth[:, None] - sheet) * np.minimum(bottoms / np.maximum(sheet, 1e-9), 1)
        if self.deepest_layer is not None:
            bottoms[:, self.deepest_layer :] = np.maximum(bottoms[:, self.deepest_layer :], depth[:, None])
        return bottoms


def from_raster(raster: Surface, sign: float, outline: Any, movement: Array | None = None) -> SlipSurface:
    """Where the raster is still deep at the outline, the surface is brought up to the head and the toe.

    At the flanks it keeps its depth: a ramp there would be a shallow slip surface that nobody measured.
    """
    axes = np.eye(2) if movement is None else np.array([movement, _SHEER_FLANK * movement[::-1] * (-1, 1)]).T
    rings = [np.array(part.exterior.coords)[:, :2] @ axes for part in parts(outline, "Polygon")]

    def sheet(points: Array) -> Array:
        room = depth_within(rings, points @ axes) * math.tan(math.radians(STEEPEST_EDGE))
        return np.where(room > 1e-6, np.minimum(np.maximum(sign * raster(points), 0), room), 0)

    return SlipSurface(sheet)


def from_boreholes(holes: Sequence[Borehole], strata: Strata | None, mesh: Mesh, ground: Surface) -> SlipSurface:
    """Interpolated between the slide's holes. Beyond the outer ones it rises to the outline as the mesh's bowl does."""
    found = [hole for hole in holes if hole.slip_depth is not None]
    spots, depths = np.array([hole.xy for hole in found]), np.array([hole.slip_depth for hole in found])
    bowl = mesh.surface(mesh.bowl(), 0)
    known = between(found, np.c_[depths, np.maximum(bowl(spots), 1e-6)])
    contact = _contact(found, strata)

    def sheet(points: Array) -> Array:
        depth, bowl_at_holes = known(points).T
        return np.minimum(np.maximum(depth, contact(points)), depth * bowl(points) / bowl_at_holes)

    relief = _relief(mesh, ground)
    at_holes = between(holes, np.nan_to_num(relief(np.array([hole.xy for hole in holes]))))
    return SlipSurface(sheet, lambda points: relief(points) - at_holes(points))


def from_outline(max_depth: float, mesh: Mesh, ground: Surface) -> SlipSurface:
    """The mesh's bowl under the smoothed ground, scaled so that its greatest depth is `max_depth`.

    Nothing shows that the slide is thinner in a hollow, so relief may take only a little of its depth.
    """
    bowl, whole = mesh.surface(max_depth * mesh.bowl(), 0), _relief(mesh, ground)

    def relief(points: Array) -> Array:
        return np.maximum(whole(points), -_THINNING * bowl(points))

    scale = max_depth / SlipSurface(bowl, relief).depth(mesh.nodes).max()
    return SlipSurface(
        lambda points: scale * bowl(points),
        lambda points: np.minimum(scale * relief(points), max_depth - scale * bowl(points)),
        estimated=True,
    )


def tied_to_strata(slip: SlipSurface, holes: Sequence[Borehole], strata: Strata | None) -> SlipSurface:
    layers = _layers_at_slip([hole for hole in holes if hole.slip_depth is not None], strata)
    return replace(slip, deepest_layer=int(layers.max())) if len(layers) else slip


def _relief(mesh: Mesh, ground: Surface) -> Surface:
    levels = ground(mesh.nodes)
    if np.isfinite(levels).sum() < 3:
        return _level
    smooth = mesh.surface(mesh.smoothed(levels, _SMOOTHING * math.sqrt(mesh.area)), math.nan)
    return lambda points: ground(points) - smooth(points)


def _layers_at_slip(holes: Sequence[Borehole], strata: Strata | None) -> Array:
    """The index of the layer just above the slip surface in each hole."""
    if strata is None or not holes:
        return np.array([], dtype=int)
    depths = np.array([[hole.slip_depth] for hole in holes])
    return (strata.bottoms(np.array([hole.xy for hole in holes])) < depths - THINNEST).sum(axis=1)


def _contact(holes: Sequence[Borehole], strata: Strata | None) -> Surface:
    """Where every hole found the slip surface at the bottom of one layer, the depth at which it follows that bottom."""
    layers = set(_layers_at_slip(holes, strata).tolist())
    if strata is None or len(layers) > 1 or len(strata.soils) - 1 in layers:
        return _level
    layer, bottoms = layers.pop(), strata.bottoms
    above = bottoms(np.array([hole.xy for hole in holes]))[:, layer] - np.array([hole.slip_depth for hole in holes])
    if above.max() > ON_CONTACT:
        return _level
    gap = between(holes, above)
    return lambda points: bottoms(points)[:, layer] - gap(points)
