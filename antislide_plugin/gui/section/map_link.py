"""What the section view shows on the map, and picking there."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY, QgsRectangle, QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsMapToolEmitPoint, QgsRubberBand, QgsVertexMarker
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from shapely.geometry import Point

from ...core.errors import AntislideError
from ...gis.frame import Frame
from ...report import colours

_MARGIN = 1.15  # of the extent that is zoomed to


class MapLink(QObject):
    """Places are in the plane of `frame`. `picked` gives the point of a click; `picking` tells whether the tool is on."""

    picked = pyqtSignal(object)
    picking = pyqtSignal(bool)

    def __init__(self, canvas: QgsMapCanvas, parent: QObject) -> None:
        super().__init__(parent)
        self._canvas = canvas
        self.frame: Frame | None = None
        self.section = _band(canvas, f"#70{colours.WATER[1:]}", 5, Qt.PenStyle.SolidLine)
        self.axes = _band(canvas, colours.PILE, 3, Qt.PenStyle.DotLine)
        self.axes.setSecondaryStrokeColor(QColor("white"))
        self.cursor = _marker(canvas, colours.INK, QgsVertexMarker.IconType.ICON_X)
        self.pile = _marker(canvas, colours.PASSING, QgsVertexMarker.IconType.ICON_CIRCLE)
        self._tool = QgsMapToolEmitPoint(canvas)
        self._tool.canvasClicked.connect(self._clicked)
        self._tool.deactivated.connect(self._deactivated)

    def pick(self, wanted: bool) -> None:
        if wanted:
            self._canvas.setMapTool(self._tool)
        else:
            self._canvas.unsetMapTool(self._tool)

    def show_lines(self, band: QgsRubberBand, lines: Sequence[Any]) -> None:
        """Each line is an array of points."""
        placed = [points for points in map(self._on_map, lines) if points]
        band.reset(QgsWkbTypes.GeometryType.LineGeometry)
        if placed:
            band.setToGeometry(QgsGeometry.fromMultiPolylineXY(placed), None)

    def show_point(self, marker: QgsVertexMarker, point: Any) -> None:
        placed = [] if point is None else self._on_map([point])
        if placed:
            marker.setCenter(placed[0])
        marker.setVisible(bool(placed))

    def reveal(self, line: Any) -> None:
        """Bring a line into view, unless it is there already."""
        placed = self._on_map(line)
        box = QgsGeometry.fromPolylineXY(placed).boundingBox() if placed else QgsRectangle()
        if placed and not self._canvas.extent().contains(box.center()):
            box.scale(_MARGIN)
            self._canvas.setExtent(box)
            self._canvas.refresh()

    def remove(self) -> None:
        self.pick(False)
        self._tool.deleteLater()
        for item in (self.section, self.axes, self.cursor, self.pile):
            self._canvas.scene().removeItem(item)

    def _on_map(self, points: Any) -> list[QgsPointXY]:
        """Nothing where the map's CRS cannot show them."""
        if self.frame is None:
            return []
        try:
            placed = self.frame.points_to(np.array(points), self._canvas.mapSettings().destinationCrs(), "")
        except AntislideError:
            return []
        return [QgsPointXY(float(x), float(y)) for x, y in placed]

    def _clicked(self, point: QgsPointXY) -> None:
        if self.frame is None:
            return
        try:
            place = self.frame.points_from(np.array([[point.x(), point.y()]]), self._canvas.mapSettings().destinationCrs(), "")
        except AntislideError:
            return
        self.picked.emit(Point(place[0]))

    def _deactivated(self) -> None:
        self.picking.emit(False)


def _band(canvas: QgsMapCanvas, colour: str, width: int, style: Any) -> QgsRubberBand:
    band = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
    band.setStrokeColor(QColor(colour))
    band.setWidth(width)
    band.setLineStyle(style)
    return band


def _marker(canvas: QgsMapCanvas, colour: str, shape: Any) -> QgsVertexMarker:
    marker = QgsVertexMarker(canvas)
    marker.setColor(QColor(colour))
    marker.setIconType(shape)
    marker.setIconSize(12)
    marker.setPenWidth(3)
    marker.hide()
    return marker
