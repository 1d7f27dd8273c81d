"""Result layers in a project: one group, in drawing order, each replaced by its next run unless the user edited it.

Call these from the main thread only.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from typing import Any

from qgis.core import (
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
    QgsLayoutItemAttributeTable,
    QgsMapLayer,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)

from ..i18n import tr
from .places import Place, place_of, places_read

_GROUP, _OUTPUT, _SERIES, _ORDER = "antislide/results", "antislide/output", "antislide/series", "antislide/order"
_DATA, _LOOK, _BATCH = "antislide/data", "antislide/look", "antislide/batch"
_RASTER_DEPTH = 3
_RANKS = 100  # more than any algorithm has outputs


def result_layers(project: QgsProject, output: str | None = None) -> list[QgsVectorLayer]:
    """The project's results from the top of the layer tree down, or only those of one output, such as "PILES"."""
    layers = filter(None, (node.layer() for node in project.layerTreeRoot().findLayers()))
    return [layer for layer in layers if layer.customProperty(_OUTPUT) and output in (None, layer.customProperty(_OUTPUT))]


def output_of(layer: QgsMapLayer) -> str:
    return str(layer.customProperty(_OUTPUT))


def edited_layer_at(project: QgsProject, place: Place) -> QgsVectorLayer | None:
    """A layer whose edits would be lost by writing to `place`."""
    for layer in project.mapLayers().values():
        if isinstance(layer, QgsVectorLayer) and _is_at(layer, place) and _is_edited(layer):
            return layer
    return None


def add_result(
    project: QgsProject,
    layer: QgsMapLayer,
    output: str,
    rank: int,
    series: str,
    inputs: list[str],
    shown: bool = True,
    batch: str = "",
) -> None:
    """File a layer that QGIS has just loaded.

    It replaces the result that was read from the same place, and the temporary one of the same `series`, but never a
    layer that was edited or whose source is among `inputs`. One that was saved elsewhere stays, switched off, and the new
    one is named after its file. The other results of the same `batch` stay too, and are numbered.
    """
    layer.dataProvider().reloadData()  # QGIS keeps files open, and would go on reading the old one
    if isinstance(layer, QgsVectorLayer):
        layer.updateFields()
        layer.updateExtents()
    place, series = places_read(layer.source())[0], _digest(series.encode())
    others = [old for old in result_layers(project, output) if old is not layer and old.source() not in inputs]
    fellows = [old for old in others if batch and old.customProperty(_BATCH) == batch and not _is_at(old, place)]
    earlier = [
        old
        for old in others
        if _is_at(old, place) or (_is_temporary(old) and old.customProperty(_SERIES) == series and old not in fellows)
    ]
    if fellows:
        layer.setName(f"{layer.name()} ({len(fellows) + 1})")
    elif kept := [old for old in others if old not in earlier and old.customProperty(_SERIES) == series]:
        layer.setName(f"{layer.name()} ({place.path.stem if place.path and not _is_temporary(layer) else len(kept) + 1})")
        for old in kept:
            project.layerTreeRoot().findLayer(old.id()).setItemVisibilityChecked(False)
    marks = {_OUTPUT: output, _SERIES: series, _BATCH: batch}
    if isinstance(layer, QgsVectorLayer):
        marks |= {_DATA: _data_digest(layer), _LOOK: _look_digest(layer)}
    for key, value in (marks | {_ORDER: _RANKS * _depth(layer) + rank}).items():
        layer.setCustomProperty(key, value)
    _move_to_group(project, layer, shown)
    for old in earlier:
        if isinstance(old, QgsVectorLayer) and (old.isModified() or (_is_temporary(old) and _is_edited(old))):
            old.setName(str(tr("{name} (edited)", name=old.name())))
            old.removeCustomProperty(_SERIES)
        else:
            _succeed(project, old, layer)


def make_way(project: QgsProject) -> None:
    """Switch off the results on the map, so that another wall is seen alone."""
    for layer in result_layers(project):
        if isinstance(layer, QgsVectorLayer) and layer.isSpatial():
            project.layerTreeRoot().findLayer(layer.id()).setItemVisibilityChecked(False)


def remove_temporary(project: QgsProject, layers: Iterable[QgsVectorLayer]) -> None:
    """Those of them that no file of the user's holds."""
    project.removeMapLayers([layer.id() for layer in layers if _is_temporary(layer)])


def _is_at(layer: QgsVectorLayer, place: Place) -> bool:
    return place.overlaps(place_of(layer.source())) and place.overlaps(places_read(layer.source())[0])


def _is_temporary(layer: QgsVectorLayer) -> bool:
    path = place_of(layer.source()).path
    return layer.providerType() == "memory" or (path is not None and path.is_relative_to(QgsProcessingUtils.tempFolder()))


def _is_edited(layer: QgsVectorLayer) -> bool:
    """A temporary layer is empty once its project is opened again, which is no edit."""
    loaded = layer.customProperty(_DATA)
    return bool(layer.isModified() or (loaded and layer.isValid() and layer.featureCount() and loaded != _data_digest(layer)))


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _data_digest(layer: QgsVectorLayer) -> str:
    """Of the stored features, whatever the user has joined to the layer or filtered out of it."""
    if layer.subsetString():
        layer = layer.clone()
        layer.setSubsetString("")
    features = layer.dataProvider().getFeatures()
    return _digest(b"".join("|".join(map(_cell, f.attributes())).encode() + bytes(f.geometry().asWkb()) for f in features))


def _cell(value: Any) -> str:
    """An empty cell is NULL in QGIS 3 and None in QGIS 4. Stored digests were made with the first."""
    return "NULL" if value is None else str(value)


def _look_digest(layer: QgsVectorLayer) -> str:
    items = layer.renderer().legendSymbolItems() if layer.renderer() else []
    symbols = [part.properties() for item in items if item.symbol() for part in item.symbol().symbolLayers()]
    return _digest(repr((symbols, layer.labelsEnabled())).encode())


def _depth(layer: QgsMapLayer) -> int:
    """Points lie over lines, lines over polygons, polygons over rasters, and tables come last."""
    kind = layer.geometryType() if isinstance(layer, QgsVectorLayer) else _RASTER_DEPTH
    return int(getattr(kind, "value", kind))


def _group(project: QgsProject) -> QgsLayerTreeGroup:
    root = project.layerTreeRoot()
    group = next((found for found in root.findGroups(True) if found.customProperty(_GROUP)), None)
    if group is None:
        group = root.insertGroup(0, str(tr("Antislide results")))
        group.setCustomProperty(_GROUP, True)
    return group


def unfold(group: QgsLayerTreeGroup) -> None:
    """The layer tree shows a group that was made empty as folded, whatever the group says of itself."""
    group.setExpanded(False)
    group.setExpanded(True)


def _move_to_group(project: QgsProject, layer: QgsVectorLayer, shown: bool) -> None:
    node = project.layerTreeRoot().findLayer(layer.id())
    if node is None:
        return
    group, order = _group(project), int(layer.customProperty(_ORDER))
    others: list[Any] = [child.layer() if isinstance(child, QgsLayerTreeLayer) else None for child in group.children()]
    below = (i for i, other in enumerate(others) if other not in (None, layer) and int(other.customProperty(_ORDER, -1)) >= order)
    filed = group.insertLayer(next(below, len(others)), layer)
    filed.setItemVisibilityChecked(shown)
    filed.setExpanded(False)
    node.parent().removeChildNode(node)
    if not others:
        unfold(group)


def _succeed(project: QgsProject, old: QgsMapLayer, new: QgsMapLayer) -> None:
    """The new layer takes over what the user made of the old one: its style, its visibility and its place in layouts."""
    if isinstance(old, QgsVectorLayer) and old.renderer() and old.customProperty(_LOOK) != _look_digest(old):
        new.setRenderer(old.renderer().clone())
        new.setLabeling(old.labeling() and old.labeling().clone())
        new.setLabelsEnabled(old.labelsEnabled())
    nodes = [project.layerTreeRoot().findLayer(layer.id()) for layer in (old, new)]
    if None not in nodes:
        nodes[1].setItemVisibilityChecked(nodes[0].itemVisibilityChecked())
    for layout in project.layoutManager().printLayouts():
        for table in layout.multiFrames():
            if isinstance(table, QgsLayoutItemAttributeTable) and table.vectorLayer() is old:
                columns = table.columns()
                table.setVectorLayer(new)
                table.setColumns(columns)
                table.refreshAttributes()
    project.removeMapLayer(old.id())
