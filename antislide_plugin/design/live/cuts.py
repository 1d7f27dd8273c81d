"""The lines on which a slide is looked at: its sections, and each of its strips."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import LineString, Point

from ...core.arrays import Array
from ...mechanics.slope.profile import Profile
from ..ground import cutting
from ..ground.strips import Strips
from ..layout.axis import Axis, along
from ..site import Feature


@dataclass(frozen=True, eq=False)
class Cut:
    """A profile with its line in plan: the points `xy`, which lie at `stations`. `section` is blank for a strip.

    `v` is the offset across the movement of the strip whose figures it shows. A section shows those of the nearest.
    """

    section: str
    v: float
    profile: Profile
    xy: Array
    stations: Array
    outline: Any

    @classmethod
    def of_strip(cls, strips: Strips, strip: int) -> Cut:
        x, kept = np.unique(strips.x[strip], return_index=True)
        return cls("", float(strips.v[strip]), strips.profile(strip), strips.xy[strip, kept], x, strips.landslide.geometry)

    @classmethod
    def of_section(cls, strips: Strips, section: Feature) -> Cut:
        xy, outline = np.array(section.geometry.coords)[:, :2], strips.landslide.geometry
        inside = section.geometry.intersection(outline)
        v = strips.to_frame(np.array((section.geometry if inside.is_empty else inside).centroid.coords))[0]
        stations = Axis.of(section.geometry).chainages
        return cls(section.name, float(v[0]), cutting.cut(strips.model, section, strips.landslide), xy, stations, outline)

    @cached_property
    def line(self) -> Any:
        return LineString(self.xy)

    @cached_property
    def reach(self) -> tuple[float, float]:
        """The lowest and highest station within the outline, or of a line that misses it."""
        stations = np.linspace(self.stations[0], self.stations[-1], 400)
        inside = stations[[self.outline.contains(Point(point)) for point in self.points(stations)]]
        low, high = (inside if len(inside) > 1 else stations)[[0, -1]]
        return float(low), float(high)

    @property
    def downhill(self) -> int:
        """1 where stations rise towards the toe, and else -1."""
        upper, lower = np.interp(self.reach, *self.profile.ground.T)
        return 1 if upper >= lower else -1

    def points(self, stations: Any) -> Array:
        """The (n, 2) places in plan of stations."""
        return along(self.xy, self.stations, np.atleast_1d(stations))

    def stations_of(self, xy: Any) -> Array:
        """The stations nearest to (n, 2) points."""
        chainages = [self.line.project(Point(point)) for point in xy]
        return np.asarray(np.interp(chainages, Axis.of(self.line).chainages, self.stations))

    def level(self, stations: Any) -> Array:
        """Of the ground."""
        return np.asarray(np.interp(stations, *self.profile.ground.T))


def strip_at(strips: Strips, v: float) -> int:
    """The strip nearest to an offset across the movement."""
    return int(np.abs(strips.v - v).argmin())
