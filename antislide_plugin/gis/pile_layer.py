"""Where the piles on the map are on the earth."""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem

from ..core.arrays import Array
from ..tables.seal import Locate
from .frame import Frame

_DEGREE = 111_320  # m along the equator


def locator(frame: Frame | None) -> Locate:
    """Where points are, for a seal: in degrees, which outlast a change of CRS, and on the layer's grid where that is in metres.

    The grid outlasts a change of the datum transformation.
    """

    def locate(points: Array) -> list[Array]:
        if frame is None or not (frame.home.isValid() and frame.home.ellipsoidAcronym()):
            return [points]
        on_earth = _DEGREE * frame.points_to(points, QgsCoordinateReferenceSystem("EPSG:4326"), "")
        return [points, on_earth] if frame.local == frame.home else [on_earth]

    return locate
