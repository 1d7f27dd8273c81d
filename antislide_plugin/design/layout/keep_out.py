"""Buildings, pipelines and other things that piles must stay clear of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from shapely.geometry import MultiPoint, box
from shapely.ops import unary_union

from ...core.arrays import Array
from ...core.checks import Check
from ...i18n import tr
from ..site import Feature

_NEARBY = 10.0  # m beyond its clearance, within which an obstacle is worth a check in the report


@dataclass(frozen=True, eq=False)
class Obstacle:
    """A feature that piles must keep clear of. `clearance` is the least distance (m) from it to a pile's face."""

    name: str
    geometry: Any
    clearance: float


class KeepOut:
    """Obstacles of any shape."""

    def __init__(self, obstacles: Sequence[Obstacle] = ()) -> None:
        self.obstacles = tuple(obstacles)

    @classmethod
    def of(cls, features: Sequence[Feature], clearance: float) -> KeepOut:
        """The obstacles that these features make. `clearance` serves the features that have none of their own."""
        return cls([Obstacle(f.name, f.geometry, f.values.get("clearance", clearance)) for f in features])

    def near(self, geometry: Any, reach: float = _NEARBY) -> KeepOut:
        """Those whose clearance comes within `reach` of a geometry's bounds."""
        if not self.obstacles:
            return self
        west, south, east, north = geometry.bounds
        bounds = box(west - reach, south - reach, east + reach, north + reach)
        return KeepOut([obstacle for obstacle in self.obstacles if obstacle.geometry.distance(bounds) <= obstacle.clearance])

    def area(self, radius: float) -> Any:
        """Where the centre of a pile of this radius may not stand. It errs outwards, as buffers have straight edges."""
        return unary_union([obstacle.geometry.buffer(1.002 * (obstacle.clearance + radius)) for obstacle in self.obstacles])

    def checks(self, centres: Array, radius: float) -> list[Check]:
        """The check of these piles against the obstacle that they come closest to infringing, if any is near."""
        if not self.obstacles:
            return []
        piles = MultiPoint(centres.tolist())
        found = [_check(obstacle, obstacle.geometry.distance(piles), radius) for obstacle in self.near(piles).obstacles]
        return sorted(found, key=lambda check: check.util)[-1:]


def _check(obstacle: Obstacle, distance: float, radius: float) -> Check:
    needed = obstacle.clearance + radius
    return Check(
        "keep_out",
        tr("Distance of pile centres from “{name}”", name=obstacle.name),
        needed,
        distance,
        "m",
        "a_min [m] = {s} + {d}/2\na [m]",
        {"s": obstacle.clearance, "d": 2 * radius, "a_min": needed, "a": distance},
        tr("Move the axis, or agree a smaller clearance or a crossing with the owner."),
    )
