"""Measure lines and outlines in plan, many points at a time."""

from __future__ import annotations

from typing import Any

import numpy as np
from shapely.geometry import LineString

from ...core.arrays import Array
from ..shapes import SAME_POINT, parts

try:
    from shapely import contains_xy
except ImportError:  # shapely 1.8
    from shapely.vectorized import contains as contains_xy


def vertex_stations(xy: Array) -> Array:
    return np.r_[0, np.cumsum(np.hypot(*np.diff(xy, axis=0).T))]


def points_at(line: Any, stations: Array) -> Array:
    """The (n, 2) points of a line at these stations. Beyond its ends it goes straight on."""
    xy = np.array(line.coords)
    along = vertex_stations(xy)
    leg = np.clip(np.searchsorted(along, stations) - 1, 0, len(xy) - 2)
    share = (stations - along[leg]) / (along[leg + 1] - along[leg])
    return xy[leg] + share[:, None] * (xy[leg + 1] - xy[leg])


def densified(xy: Array, step: float) -> Array:
    """The vertices of a line, and enough points between them that none are more than `step` apart."""
    counts = np.maximum(np.ceil(np.hypot(*np.diff(xy[:, :2], axis=0).T) / step - 1e-6).astype(int), 1)
    leg = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(leg)) - (np.cumsum(counts) - counts)[leg]) / counts[leg]
    return np.vstack([xy[leg] + share[:, None] * (xy[leg + 1] - xy[leg]), xy[-1]])


def stretches(line: Any, polygon: Any, start: float, end: float) -> list[tuple[float, float]]:
    """The ranges of stations, from `start` to `end`, in which a line lies within a polygon."""
    stops = vertex_stations(np.array(line.coords))
    stops = np.r_[start, stops[(stops > start + SAME_POINT) & (stops < end - SAME_POINT)], end]
    corners, found = points_at(line, stops), []
    for station, a, b in zip(stops, corners, corners[1:]):
        for piece in parts(LineString([a, b]).intersection(polygon), "LineString"):
            along = station + np.hypot(*(np.array(piece.coords) - a).T)
            found.append((float(along.min()), float(along.max())))
    merged: list[tuple[float, float]] = []
    for first, last in sorted(found):
        merged.append((merged.pop()[0] if merged and first - merged[-1][1] < SAME_POINT else first, last))
    return merged


def depth_within(rings: list[Array], points: Array) -> Array:
    """The distance of points from closed rings: positive inside, and negative outside."""
    starts, legs = np.vstack([ring[:-1] for ring in rings]), np.vstack([np.diff(ring, axis=0) for ring in rings])
    (x0, y0), (dx, dy), y1, found = starts.T, legs.T, np.concatenate([ring[1:, 1] for ring in rings]), []
    for batch in np.array_split(points, 1 + len(points) * len(starts) // 200_000):
        x, y = batch[:, :1] - x0, batch[:, 1:] - y0
        share = np.clip((x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-18), 0, 1)
        distance = np.sqrt(((x - share * dx) ** 2 + (y - share * dy) ** 2).min(axis=1))
        crossed = ((y >= 0) != (batch[:, 1:] >= y1)) & ((x * dy < y * dx) == (dy > 0))
        found.append(np.where(crossed.sum(axis=1) % 2, distance, -distance))
    return np.concatenate(found)


def within(area: Any, points: Array) -> Array:
    """Mark the (n, 2) points that lie in a polygon, or in any of several."""
    return np.asarray(contains_xy(area, *points.T)) if not area.is_empty else np.zeros(len(points), dtype=bool)
