"""The parameters that an algorithm is offered in a project: its last run's, and else the site's layers and earlier results.

Call these from the main thread only.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsProperty,
    QgsRasterLayer,
)

from ...antislide_plugin.gis.last_runs import last_runs, site_results
from ...antislide_plugin.gis.results import result_layers
from ...antislide_plugin.gis.site_project import has_features, site_layer
from .declarations import Column, Layer, Raster
from .described import DescribedAlgorithm
from .parameters import is_blank

_OF_A_DESIGN = ("DIAMETER",)  # an imposed one must not become the size of piles that lack one


def preselected(algorithm: DescribedAlgorithm, project: QgsProject) -> dict[str, Any]:
    last = _last_run(algorithm, project)
    found = {key: _restored(last.get(key)) for key in _plain_keys(algorithm)}
    found |= {declared.key: _input(algorithm, declared, last, project) for declared in _layers(algorithm)}
    return {key: value for key, value in found.items() if value is not None}


def _last_run(algorithm: DescribedAlgorithm, project: QgsProject) -> Mapping[str, Any]:
    """An algorithm that `FOLLOWS` another takes the ground and settings of that one's run, where it is the later."""
    runs = {name: run for name, run in last_runs(project).items() if name in (algorithm.name(), algorithm.FOLLOWS)}
    name = next(reversed(runs), algorithm.name())
    return {key: value for key, value in runs.get(name, {}).items() if name == algorithm.name() or key not in _OF_A_DESIGN}


def as_remembered(algorithm: DescribedAlgorithm, parameters: Mapping[str, Any], project: QgsProject) -> dict[str, Any]:
    """A run's parameters as the project keeps them.

    Each input is kept with the layer that was on offer, so that a choice against that layer is respected.
    """
    values = {key: _stored(parameters.get(key)) for key in _plain_keys(algorithm) if not is_blank(parameters.get(key))}
    for declared in _layers(algorithm):
        given = parameters.get(declared.key)
        chosen = {} if is_blank(given) else _stored_layer(given, project)
        values[declared.key] = chosen | {"offered": _offered(algorithm, declared, project)}
    return values


def _layers(algorithm: DescribedAlgorithm) -> list[Layer | Raster]:
    return [declared for declared in algorithm.INPUTS if not isinstance(declared, Column)]


def _plain_keys(algorithm: DescribedAlgorithm) -> list[str]:
    columns = [declared.key for declared in algorithm.INPUTS if isinstance(declared, Column)]
    return [*columns, *(spec.name.upper() for spec in (*algorithm.settings(), *algorithm.fallbacks()))]


def _stored(value: Any) -> Any:
    if isinstance(value, QgsProperty):
        return {"expression": value.asExpression()} if value.isActive() else None
    return value if isinstance(value, (bool, int, float)) else str(value)


def _restored(value: Any) -> Any:
    return QgsProperty.fromExpression(value["expression"]) if isinstance(value, dict) else value


def _stored_layer(value: Any, project: QgsProject) -> dict[str, Any]:
    selected = bool(getattr(value, "selectedFeaturesOnly", False))
    value = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
    value = value.staticValue() if isinstance(value, QgsProperty) else value
    names = {value.id(), value.source()} if isinstance(value, QgsMapLayer) else {str(value)}
    layer = next((each for each in project.mapLayers().values() if names & {each.id(), each.source(), each.name()}), None)
    if layer is None:
        return {"file": value.source() if isinstance(value, QgsMapLayer) else str(value)}
    return {"layer": layer.id(), "selected": selected}


def _input(algorithm: DescribedAlgorithm, declared: Layer | Raster, last: Mapping[str, Any], project: QgsProject) -> Any:
    """What has come on offer since the last run, such as a new result, replaces anything but a layer of the user's own."""
    stored, offered = last.get(declared.key, {}), _offered(algorithm, declared, project)
    if "file" in stored:
        return stored["file"]
    layer, is_new = project.mapLayer(stored.get("layer", "")), offered not in (None, stored.get("offered"))
    if layer is None:
        return offered if is_new or "layer" in stored else None
    if is_new and layer in (*result_layers(project), site_layer(project, declared.key)):
        return offered
    if stored.get("selected") and layer.selectedFeatureCount():
        return QgsProcessingFeatureSourceDefinition(layer.id(), True)
    return layer.id()


def _offered(algorithm: DescribedAlgorithm, declared: Layer | Raster, project: QgsProject) -> str | None:
    """The id of a result, or else of the site's layer. An algorithm is never offered what it makes itself."""
    made, key = {output.key for output in algorithm.OUTPUTS}, declared.key
    layer = None if key in made else site_layer(project, key)
    if isinstance(declared, Layer):
        results, drawn = ([] if name in made else site_results(project, name) for name in (key, f"DRAWN_{key}"))
        needed = {spec.name for spec in declared.fields if spec.required}
        fitting = [each for each in results if needed <= set(each.fields().names())]
        filled = (each for each in (*fitting, layer, *drawn) if each is not None and has_features(each))
        layer = next(filled, None if declared.optional else layer)
    elif layer is None and key == "DEM":
        layer = _only_terrain(project)
    return None if layer is None else layer.id()


def _only_terrain(project: QgsProject) -> QgsRasterLayer | None:
    rasters = [layer for layer in project.mapLayers().values() if isinstance(layer, QgsRasterLayer)]
    grids = [layer for layer in rasters if layer.providerType() == "gdal" and layer.bandCount() == 1]
    grids = [layer for layer in grids if layer.dataProvider().dataTypeSize(1) > 1]  # not a scanned map
    return grids[0] if len(grids) == 1 else None
