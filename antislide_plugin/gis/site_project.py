"""A site's layers in a project. Call these from the main thread only."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product
from pathlib import Path

from qgis.core import (
    QgsBilinearRasterResampler,
    QgsEditorWidgetSetup,
    QgsHillshadeRenderer,
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ..core.errors import InputError
from ..i18n import tr
from .places import Place, geopackage_tables, place_of
from .results import result_layers, unfold
from .site_file import DEM_TABLE, site_format
from .styles.site import KEY_PROPERTY, LISTED_IN, TITLE_PROPERTY

_SHADED = "antislide/shaded"
_ALWAYS = ("LANDSLIDES", "SOILS")


def open_site(path: Path, project: QgsProject) -> QgsLayerTreeGroup:
    """Load a site's layers in one group, unless they are loaded already. Empty ones wait until they are asked for."""
    if site_format(str(path)) is None:
        raise InputError(tr("“{path}” is not an Antislide site. Make one with “New site”.", path=path))
    root = project.layerTreeRoot()
    for node in root.findLayers():
        if node.layer() and node.layer().customProperty(KEY_PROPERTY) and Place(path).overlaps(place_of(node.layer().source())):
            return node.parent()
    found = _layers(path, geopackage_tables(path))
    layers = {key: each for key, each in found.items() if key in _ALWAYS or has_features(each)}
    results = {layer.id() for layer in result_layers(project)}
    above = [
        i
        for i, node in enumerate(root.children(), 1)
        if isinstance(node, QgsLayerTreeGroup) and results & set(node.findLayerIds())
    ]
    group = root.insertGroup(max(above, default=0), path.stem)
    if not project.mapLayers():
        project.setCrs(layers["LANDSLIDES"].crs() if "LANDSLIDES" in layers else project.crs())
    for layer in layers.values():
        project.addMapLayer(layer, False)
        group.addLayer(layer).setExpanded(False)
    unfold(group)
    _link_lists(layers)
    return group


def site_layers(project: QgsProject) -> dict[str, QgsMapLayer]:
    """The loaded layers of the uppermost site, by their parameters, such as "SECTIONS". Some may have no features."""
    marked = [
        layer for node in project.layerTreeRoot().findLayers() if (layer := node.layer()) and layer.customProperty(KEY_PROPERTY)
    ]
    site = Place(place_of(marked[0].source()).path) if marked else Place()
    return {each.customProperty(KEY_PROPERTY): each for each in reversed(marked) if site.overlaps(place_of(each.source()))}


def site_layer(project: QgsProject, key: str) -> QgsMapLayer | None:
    return site_layers(project).get(key)


def load_site_layer(project: QgsProject, key: str) -> QgsMapLayer | None:
    """The same, loaded now if need be, with the layers that its form lists. None where the site has no such table."""
    loaded = site_layers(project)
    path = next((place_of(each.source()).path for each in loaded.values()), None)
    if key in loaded or path is None or (layer := _layers(path, [key.lower()]).get(key)) is None:
        return loaded.get(key)
    group = project.layerTreeRoot().findLayer(next(iter(loaded.values())).id()).parent()
    places = {node.layerId(): place for place, node in enumerate(group.children()) if isinstance(node, QgsLayerTreeLayer)}
    below = (places.get(each.id()) for name, each in loaded.items() if _drawing_order(name, each) > _drawing_order(key, layer))
    project.addMapLayer(layer, False)
    group.insertLayer(min((each for each in below if each is not None), default=-1), layer).setExpanded(False)
    for listed in (listed for field, listed in LISTED_IN.items() if field in layer.fields().names() and listed != "SECTIONS"):
        load_site_layer(project, listed)
    _link_lists(site_layers(project))
    return layer


def has_features(layer: QgsMapLayer) -> bool:
    """A raster counts as having some."""
    return layer.isValid() and (not isinstance(layer, QgsVectorLayer) or layer.featureCount() != 0)


def _layers(path: Path, tables: Iterable[str]) -> dict[str, QgsMapLayer]:
    """The inputs among these tables by key, in drawing order: points, lines, areas, the terrain, and tables."""
    found = {}
    for table in (table for table in tables if not table.startswith("variant_")):
        layer = QgsVectorLayer(f"{path}|layername={table}", table, "ogr") if table != DEM_TABLE else _terrain(path)
        if layer.isValid() and layer.customProperty(KEY_PROPERTY):
            layer.setName(layer.customProperty(TITLE_PROPERTY))
            found[layer.customProperty(KEY_PROPERTY)] = layer
    return dict(sorted(found.items(), key=lambda item: _drawing_order(*item)))


def _drawing_order(key: str, layer: QgsMapLayer) -> float:
    if key in ("LANDSLIDES", "CONTOURS", "DEM"):
        return 2.1 + ("LANDSLIDES", "CONTOURS", "DEM").index(key) / 10
    kind = layer.geometryType()
    return int(getattr(kind, "value", kind))


def _terrain(path: Path) -> QgsRasterLayer:
    layer = QgsRasterLayer(f"GPKG:{path}:{DEM_TABLE}", DEM_TABLE, "gdal")
    layer.setCustomProperty(KEY_PROPERTY, "DEM")
    layer.setCustomProperty(TITLE_PROPERTY, str(tr("Terrain (DEM)")))
    if layer.isValid():
        _hillshade(layer)
    return layer


def shade(terrain: QgsRasterLayer, project: QgsProject) -> None:
    """Draw a DEM as a hillshade, under all other layers. That is done once, and never to one that the user has styled."""
    if terrain.customProperty(_SHADED) or terrain.renderer() is None or terrain.renderer().type() != "singlebandgray":
        return
    terrain.setCustomProperty(_SHADED, True)
    _hillshade(terrain)
    root = project.layerTreeRoot()
    node = root.findLayer(terrain.id())
    if node is not None:
        root.addLayer(terrain).setExpanded(False)
        node.parent().removeChildNode(node)
    terrain.triggerRepaint()


def _hillshade(layer: QgsRasterLayer) -> None:
    layer.setRenderer(QgsHillshadeRenderer(layer.dataProvider(), 1, 315, 45))
    layer.renderer().setZFactor(2 / 111_320 if layer.crs().isGeographic() else 2)
    layer.renderer().setOpacity(0.4)
    layer.resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())


def _link_lists(layers: dict[str, QgsMapLayer]) -> None:
    """Point the lists of soils, boreholes and sections at this site's own layers."""
    vectors = (layer for layer in layers.values() if isinstance(layer, QgsVectorLayer))
    for layer, (field, key) in product(vectors, LISTED_IN.items()):
        index = layer.fields().lookupField(field)
        if index >= 0 and key in layers and layer.editorWidgetSetup(index).type() == "ValueRelation":
            config = {**layer.editorWidgetSetup(index).config(), "Layer": layers[key].id(), "LayerName": layers[key].name()}
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("ValueRelation", config))
