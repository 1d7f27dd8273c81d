"""Write the changes of the section view to the layers from which the next run will read them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsMemoryProviderUtils, QgsPointXY, QgsProject, QgsVectorLayer
from shapely.affinity import translate
from shapely.geometry import LineString

from ..core.arrays import Array
from ..core.errors import InputError, Origin
from ..core.journal import Journal
from ..core.records import name_key
from ..design.live.changes import Changes
from ..design.live.study import Study
from ..design.live.walls import spanning
from ..design.shapes import Shape, clean
from ..i18n import tr
from .features import GEOMETRY_TYPES, qgis_fields
from .last_runs import remember_values
from .site_project import load_site_layer
from .study_source import StudySource
from .table_edits import TableEdits
from .undoing import UndoStep

_MADE_HERE = ("AXIS", "CORRECTIONS")
_ON_AXIS = 0.25  # m by which a wall may miss the drawn axis that it was laid out on


def apply_changes(
    project: QgsProject, source: StudySource, study: Study, changes: Changes
) -> tuple[UndoStep, list[QgsVectorLayer]]:
    """One step of undo, and the layers that it changed. Where a project has no layer for them, a scratch layer is added."""
    writers = dict(_Writer(source, study, changes).writers())
    layers = {key: _layer(project, source, key) for key in writers}
    edits = [(layers[key], partial(_write, layers[key], source, key, write)) for key, write in writers.items()]
    step = UndoStep(project, str(tr("Apply the section view's changes")), edits)
    for key, layer in layers.items():
        if project.mapLayer(layer.id()) is None:
            project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False))
        if key not in source.given:
            remember_values(project, {key: {"layer": layer.id()}})
    return step, list(layers.values())


def _write(layer: QgsVectorLayer, source: StudySource, key: str, write: Callable[[QgsVectorLayer, TableEdits], None]) -> None:
    write(layer, TableEdits(layer, source.tables[key].fields))


def _layer(project: QgsProject, source: StudySource, key: str) -> QgsVectorLayer:
    table, layer = source.tables[key], project.mapLayer(source.given.get(key, ""))
    if layer is not None:
        return layer
    if key not in _MADE_HERE or key in source.given:
        raise InputError(tr("“{label}” is not a layer of this project. Add it, and run the design with it.", label=table.label))
    layer = load_site_layer(project, key)
    if layer is not None and not layer.featureCount():
        return layer
    fields, kind = qgis_fields(table.fields), GEOMETRY_TYPES[table.shape]
    layer = QgsMemoryProviderUtils.createMemoryLayer(str(table.label), fields, kind, source.frame.home)
    layer.setCrs(source.frame.home)
    return layer


class _Writer:
    def __init__(self, source: StudySource, study: Study, changes: Changes) -> None:
        self._source, self._study, self._changes = source, study, changes

    def writers(self) -> Iterator[tuple[str, Callable[[QgsVectorLayer, TableEdits], None]]]:
        """By the key of the input that each writes to."""
        if self._changes.axes:
            yield "AXIS", self._axes
        if self._changes.strengths:
            yield "SOILS", self._strengths
        if self._corrected():
            yield "CORRECTIONS", self._corrections

    def _strengths(self, layer: QgsVectorLayer, edits: TableEdits) -> None:
        for key, values in self._changes.strengths.items():
            edits.change(self._study.site.soils[key].name, values)

    def _corrected(self) -> dict[str, dict[str, Array]]:
        """The new lines by the name of their section."""
        return {
            name: lines for name, cut in self._study.sections.items() if (lines := self._changes.corrected_lines(cut.profile))
        }

    def _corrections(self, layer: QgsVectorLayer, edits: TableEdits) -> None:
        for name, lines in self._corrected().items():
            kept = {**self._source.site.ground.corrections.get(name_key(name), {}), **lines}
            rows = (
                {"section": name, "line": line, "station": station, "elevation": level}
                for line, points in kept.items()
                for station, level in points.tolist()
            )
            edits.replace(name, rows)

    def _axes(self, layer: QgsVectorLayer, edits: TableEdits) -> None:
        """The slide's drawn axes become those of the view's walls, since a design takes all of them, and no others."""
        before, moved, drawn = self._study.lines, self._changes.axes, self._drawn_axes(layer)
        for name, line in (before | {name: LineString(points) for name, points in moved.items()}).items():
            own = _axis_of(before[name], drawn) if name in before else None
            if own is None:
                edits.add({"name": name}, self._geometry(line, layer))
            elif name in moved:
                shift = np.subtract(line.coords[0], before[name].coords[0])
                edits.reshape(own, self._geometry(translate(drawn[own], *shift), layer))
            drawn = {fid: axis for fid, axis in drawn.items() if fid != own}
        here = self._study.strips.landslide.geometry
        others = [slide.geometry for slide in self._source.site.slides() if not slide.geometry.equals(here)]
        edits.delete([fid for fid, axis in drawn.items() if axis.intersects(here) and not any(map(axis.intersects, others))])

    def _drawn_axes(self, layer: QgsVectorLayer) -> dict[int, Any]:
        origin, frame = Origin(layer.name()), self._source.frame
        features = [feature for feature in layer.getFeatures() if not feature.geometry().isEmpty()]
        return {f.id(): clean(frame.to_local(f.geometry(), layer.crs(), origin), Shape.LINE, origin, Journal()) for f in features}

    def _geometry(self, line: Any, layer: QgsVectorLayer) -> QgsGeometry:
        line = spanning(line, self._study.strips.landslide.geometry, self._source.settings.layout.overhang)
        points = self._source.frame.points_to(np.array(line.coords), layer.crs(), layer.name())
        return QgsGeometry.fromPolylineXY([QgsPointXY(*point) for point in points.tolist()])


def _axis_of(wall: Any, drawn: dict[int, Any]) -> int | None:
    """The id of the drawn axis on which most of a wall stands."""
    return next((fid for fid, axis in drawn.items() if axis.buffer(_ON_AXIS).intersection(wall).length > wall.length / 2), None)
