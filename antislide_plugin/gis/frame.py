"""The plane in which a run measures: true metres, whatever the layers' CRSs are."""

from __future__ import annotations

import math
import re
import threading
import uuid
from typing import Any

import numpy as np
import shapely.wkb
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsDistanceArea,
    QgsGeometry,
    QgsLineString,
    QgsPointXY,
    QgsRectangle,
    QgsUnitTypes,
)
from shapely.errors import ShapelyError

from ..core.arrays import Array
from ..core.errors import InputError, Origin
from ..core.journal import Journal
from ..i18n import tr

# A projected CRS this close to true scale is used as it is, so that spacings are round numbers on the user's own grid.
TRUE_ENOUGH = 0.001
WORST_SCALE_ERROR = 0.01
NEAR = 10_000  # m
_SMALLEST_SITE = 0.1  # m
_UNDEFINED = re.compile(r"undefined.(geographic.|cartesian.)?srs", re.IGNORECASE)


def real_crs(crs: QgsCoordinateReferenceSystem) -> QgsCoordinateReferenceSystem:
    """No CRS in place of the "undefined" ones with which a GeoPackage marks a layer that has none."""
    return QgsCoordinateReferenceSystem() if _UNDEFINED.search(crs.toWkt()) else crs


def straightened(geometry: QgsGeometry) -> QgsGeometry:
    """A copy in a type without curves. `convertToStraightSegment` keeps the type of a curve whose sides are all straight."""
    return QgsGeometry(geometry.constGet().segmentize())


class Frame:
    """Converts between layers' CRSs, the local plane, and the home CRS in which results are written."""

    def __init__(
        self,
        home: QgsCoordinateReferenceSystem,
        extent: QgsRectangle | None,
        context: QgsCoordinateTransformContext,
        journal: Journal,
        layer: str = "",
    ) -> None:
        """`home` and `extent` are those of the leading input, which is called `layer`. A table has no extent."""
        self._context = context
        self._grid: QgsCoordinateReferenceSystem | None = None
        self._journal = journal
        self._transforms: dict[str, list[QgsCoordinateTransform]] = {}
        self._place(real_crs(home), extent, layer)

    def lead_with(self, points: Array, crs: QgsCoordinateReferenceSystem, layer: str) -> None:
        """Make a table's (n, 2) points the leading input, where no layer is on the map and nothing was measured yet."""
        if self._extent is None and not self.home.isValid() and not self._transforms:
            self._place(crs, QgsRectangle(*points.min(axis=0), *points.max(axis=0)), layer)

    def to_local(self, geometry: QgsGeometry, crs: QgsCoordinateReferenceSystem, origin: Origin) -> Any:
        """A layer's geometry as flat shapely geometry without curves."""
        geometry = straightened(geometry)
        geometry.get().dropZValue()
        geometry.get().dropMValue()
        for step in self._from(crs, origin.layer):
            _apply(step, geometry, origin)
        if (
            not math.isfinite(geometry.constGet().length() + geometry.constGet().perimeter())
            or not geometry.boundingBox().isFinite()
        ):
            raise _outside(origin)
        try:
            return shapely.wkb.loads(bytes(geometry.asWkb()))
        except ShapelyError:
            raise origin.error(tr("the geometry has too few vertices. Redraw it.")) from None

    def to_home(self, shape: Any) -> QgsGeometry:
        """A shapely geometry in the CRS of the results."""
        geometry = QgsGeometry()
        geometry.fromWkb(shape.wkb)
        _apply(self._to_home, geometry, Origin())
        return geometry

    def points_from(self, points: Array, crs: QgsCoordinateReferenceSystem, layer: str) -> Array:
        """(n, 2) points of a layer in the local plane."""
        return _moved(points, self._from(crs, layer), layer)

    def points_to(self, points: Array, crs: QgsCoordinateReferenceSystem, layer: str) -> Array:
        """(n, 2) local points in a layer's CRS."""
        return _moved(points, self._from(crs, layer), layer, backwards=True)

    def distance(self, point: Array, crs: QgsCoordinateReferenceSystem) -> float:
        """How far (m) a point, if it is in `crs`, lies from the leading input's extent."""
        if self._extent is None:
            return 0.0
        if crs.isGeographic() and (abs(point[0]) > 360 or abs(point[1]) > 90):
            return math.inf
        place, site = QgsGeometry.fromPointXY(QgsPointXY(*map(float, point))), QgsGeometry.fromRect(self._extent)
        try:
            _apply(self._between(crs, self.local), place, Origin())
            _apply(self._between(self.home, self.local), site, Origin())
        except InputError:
            return math.inf
        return float(site.boundingBox().distance(place.asPoint()))

    def _place(self, home: QgsCoordinateReferenceSystem, extent: QgsRectangle | None, layer: str) -> None:
        if not home.isValid() and extent is not None and _looks_like_degrees(extent):
            raise Origin(layer).error(
                tr("there is no CRS, and the coordinates look like degrees. Set the CRS in its properties.")
            )
        self.home, self._extent = home, extent
        self.local = self._choose_plane(extent, Origin(layer)) if home.isValid() and extent is not None else home
        self._to_home = self._between(self.local, home)

    def _between(self, source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem) -> Any:
        if source.isValid() and target.isValid() and source != target:
            return QgsCoordinateTransform(source, target, self._context)
        return None

    def _from(self, crs: QgsCoordinateReferenceSystem, layer: str) -> list[QgsCoordinateTransform]:
        """By way of the home CRS, as on the map. Directly, a layer could get a shift of datum that the results do not."""
        key = f"{layer}|{crs.authid() or crs.toWkt()}"
        if key not in self._transforms:
            crs = real_crs(crs)
            self._warn_of_unknown(crs, layer)
            self._transforms[key] = list(filter(None, (self._between(crs, self.home), self._between(self.home, self.local))))
        return self._transforms[key]

    def _warn_of_unknown(self, crs: QgsCoordinateReferenceSystem, layer: str) -> None:
        if not crs.isValid() and self.home.isValid():
            message = tr(
                "Layer “{layer}” has no CRS. It is taken to be in {crs}, like the other layers.",
                layer=layer,
                crs=_name(self.home),
            )
        elif not crs.isValid():
            message = tr("Layer “{layer}” has no CRS. It is taken as a local grid in metres.", layer=layer)
        elif not self.home.isValid():
            self._share_grid(crs, layer)
            message = tr("Layer “{layer}” is taken to be on the same grid as the layers without a CRS.", layer=layer)
        else:
            return
        self._journal.warn(message)

    def _share_grid(self, crs: QgsCoordinateReferenceSystem, layer: str) -> None:
        """Where the leading input has no CRS, the other layers must have one and the same, in metres."""
        if not _is_true(crs, None):
            raise Origin(layer).error(
                tr("its CRS is not in metres, and another layer has no CRS. Set that layer's CRS in its properties.")
            )
        if self._grid is not None and self._grid != crs:
            raise Origin(layer).error(tr("the layers' CRSs differ, and one layer has none. Set its CRS in its properties."))
        self._grid = crs

    def _choose_plane(self, extent: QgsRectangle, origin: Origin) -> QgsCoordinateReferenceSystem:
        try:
            if _is_true(self.home, extent):
                self._journal.assume(
                    tr("Distances are measured in {crs}, true to scale here within 0.1 %.", crs=_name(self.home))
                )
                return self.home
            degrees = QgsCoordinateReferenceSystem("EPSG:4326")
            centre = QgsCoordinateTransform(self.home, degrees, self._context).transform(extent.center())
            plane = _plane_at(centre)
            if not plane.isValid() or abs(centre.x()) > 360:
                raise QgsCsException("")
            error = _scale_error(plane, QgsCoordinateTransform(self.home, plane, self._context).transformBoundingBox(extent))
        except QgsCsException:
            raise _outside(origin) from None
        if error > WORST_SCALE_ERROR:
            raise origin.error(tr("its features lie too far apart to be measured in one run. Select one region at a time."))
        if error > TRUE_ENOUGH:
            self._journal.warn(
                tr("The features lie so far apart that distances are true only within {error:.1f} %.", error=100 * error)
            )
        self._journal.assume(tr("Distances are true metres, measured on a plane centred on the site."))
        return plane


def _plane_at(centre: QgsPointXY) -> QgsCoordinateReferenceSystem:
    """A stereographic plane. In a worker thread, as within a model, it gets a name of its own.

    QGIS caches a CRS by its definition. One that a worker made can stay in the cache, empty, after that thread has ended.
    """
    name = "+no_defs" if threading.current_thread() is threading.main_thread() else f"+title={uuid.uuid4().hex}"
    place = f"+lat_0={centre.y():.6f} +lon_0={centre.x():.6f}"
    return QgsCoordinateReferenceSystem.fromProj(f"+proj=sterea {place} +k=1 +datum=WGS84 +units=m {name}")


def _name(crs: QgsCoordinateReferenceSystem) -> str:
    return crs.authid() or crs.description()


def _looks_like_degrees(extent: QgsRectangle) -> bool:
    return 0 < max(extent.width(), extent.height()) < _SMALLEST_SITE and bool(QgsRectangle(-180, -90, 360, 90).contains(extent))


def _is_true(crs: QgsCoordinateReferenceSystem, extent: QgsRectangle | None) -> bool:
    """Whether the CRS is in metres and, over `extent`, true to scale."""
    if crs.isGeographic() or crs.mapUnits() != QgsUnitTypes.DistanceUnit.DistanceMeters:
        return False
    return extent is None or not crs.ellipsoidAcronym() or _scale_error(crs, extent) <= TRUE_ENOUGH


def _scale_error(crs: QgsCoordinateReferenceSystem, extent: QgsRectangle) -> float:
    """The most that 100 units at a corner of `extent` differ from 100 m on the ellipsoid, as a share."""
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(crs, QgsCoordinateTransformContext())
    ruler.setEllipsoid("WGS84")
    errors = [
        abs(ruler.measureLine(QgsPointXY(x, y), QgsPointXY(x + dx, y + dy)) / 100 - 1)
        for x in (extent.xMinimum(), extent.xMaximum())
        for y in (extent.yMinimum(), extent.yMaximum())
        for dx, dy in ((100, 0), (0, 100))
    ]
    return max(errors) if all(map(math.isfinite, errors)) else math.inf


def _outside(origin: Origin) -> Exception:
    return origin.error(tr("the coordinates do not fit the layer's CRS. Set the right CRS in the layer's properties."))


def _apply(transform: QgsCoordinateTransform | None, geometry: Any, origin: Origin) -> None:
    if transform is not None:
        box = geometry.boundingBox()
        if transform.sourceCrs().isGeographic() and max(abs(box.xMinimum()), abs(box.xMaximum())) > 360:
            raise _outside(origin)
        try:
            geometry.transform(transform)
        except QgsCsException:
            raise _outside(origin) from None


def _moved(points: Array, steps: list[QgsCoordinateTransform], layer: str, backwards: bool = False) -> Array:
    points = np.asarray(points, dtype=float)
    if not steps or not len(points):
        return points
    if backwards:
        steps = [QgsCoordinateTransform(each.destinationCrs(), each.sourceCrs(), each.context()) for each in reversed(steps)]
    line = QgsLineString(points[:, 0].tolist(), points[:, 1].tolist())
    for step in steps:
        _apply(step, line, Origin(layer))
    return np.frombuffer(bytes(line.asWkb()), dtype=float, offset=9).reshape(-1, 2).copy()
