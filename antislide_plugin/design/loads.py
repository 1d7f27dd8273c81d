"""Loaded polygons on the map."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from shapely.geometry.polygon import orient

from ..core.arrays import Array
from ..core.records import Record
from ..i18n import tr
from ..mechanics.ground.surcharge import LoadedArea, Surcharge
from .ground.plan import within
from .shapes import parts
from .site import Feature


def loaded_area(feature: Feature) -> LoadedArea:
    """The load of a polygon that has the fields of `Surcharge`."""
    surcharge = Record(feature.origin, feature.values).build(Surcharge)
    if surcharge.load_end not in (None, surcharge.load) and surcharge.azimuth is None:
        raise feature.origin.error(tr("a sloping load needs its direction. Enter it, clockwise from north."), "azimuth")
    return LoadedArea.of(rings_of(feature.geometry), surcharge)


def pressure_of(loads: Sequence[Feature], xy: Array) -> Array:
    """The surcharge (kPa) of all these loads at (n, 2) points."""
    pressure = np.zeros(len(xy))
    for load in loads:
        pressure += np.maximum(loaded_area(load).pressure(xy), 0) * within(load.geometry, xy)
    return pressure


def rings_of(outline: Any) -> tuple[Array, ...]:
    """Outlines anticlockwise and holes clockwise."""
    polygons = [orient(polygon) for polygon in parts(outline, "Polygon")]
    return tuple(np.array(ring.coords) for polygon in polygons for ring in (polygon.exterior, *polygon.interiors))
