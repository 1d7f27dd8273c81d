"""The variant that a project shows, and whether its verdict still holds. Call these from the main thread only."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path

from qgis.core import QgsColorEffect, QgsImageOperation, QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer

from ..core.errors import InputError
from ..i18n import tr
from ..tables.seal import plain_cell
from .marks import VARIANT_PROPERTY
from .places import place_of
from .results import output_of, result_layers
from .site_project import site_layer
from .variants import read_report

_UNCHECKED, _LABELLED = "antislide/unchecked", "antislide/labelled"
_SAMPLES = 256  # cells of a raster's digest, each way
JUDGED_OUTPUTS = ("PILES", "BAR_SCHEDULE")


def site_path(project: QgsProject) -> Path | None:
    outlines = site_layer(project, "LANDSLIDES")
    return None if outlines is None else place_of(outlines.source()).path


def variant_of(layer: QgsMapLayer) -> str:
    """The key of the variant that a layer shows, or ""."""
    return str(layer.customProperty(VARIANT_PROPERTY, ""))


def tag(layer: QgsMapLayer, variant: str) -> None:
    layer.setCustomProperty(VARIANT_PROPERTY, variant)


def shown_layers(project: QgsProject) -> dict[str, QgsVectorLayer]:
    """By output."""
    return {output_of(layer): layer for layer in result_layers(project) if variant_of(layer)}


def report_of(layer: QgsMapLayer) -> str:
    """The report of the variant that a layer shows, or ""."""
    site = place_of(layer.source()).path
    return read_report(site, variant_of(layer)) if site and variant_of(layer) else ""


def save_edits(project: QgsProject) -> None:
    """Those of the variant that is shown, so that they outlast its layers."""
    for layer in shown_layers(project).values():
        if layer.isEditable() and not layer.commitChanges():
            raise InputError(tr("The edits of layer “{layer}” cannot be saved. Correct or undo them.", layer=layer.name()))


def remove_shown(project: QgsProject) -> None:
    save_edits(project)
    project.removeMapLayers([layer.id() for layer in shown_layers(project).values()])


def layer_digest(layer: QgsMapLayer) -> str:
    """Of its contents, unsaved edits included; blank where it has none. Saving or moving the file does not change it."""
    lines = sorted(_lines(layer))
    return hashlib.sha256("\n".join(lines).encode()).hexdigest() if lines else ""


def joint_digest(digests: Mapping[str, str]) -> str:
    """Of layers' digests by their keys. An empty layer counts as none."""
    return hashlib.sha256(repr(sorted(each for each in digests.items() if each[1])).encode()).hexdigest()


def _lines(layer: QgsMapLayer) -> list[str]:
    if not layer.isValid():
        return ["missing"]
    if isinstance(layer, QgsRasterLayer):
        cells = layer.dataProvider().block(1, layer.extent(), min(layer.width(), _SAMPLES), min(layer.height(), _SAMPLES))
        return [layer.extent().toString(6) + hashlib.sha256(bytes(cells.data())).hexdigest()]
    names = [name for name in layer.fields().names() if name != "fid"]
    return [
        " ".join(re.findall(r"-?[\d.]+", feature.geometry().asWkt(8)))
        + "".join(f";{name}={cell}" for name in names if (cell := plain_cell(feature[name], 1e-9)))
        for feature in layer.getFeatures()
    ]


def is_unchecked(layer: QgsMapLayer) -> bool:
    return bool(layer.customProperty(_UNCHECKED))


def mark_unchecked(layer: QgsVectorLayer, unchecked: bool) -> None:
    """An unchecked layer says so in its name, and loses the colours and labels of its verdict."""
    if unchecked == is_unchecked(layer):
        return
    if unchecked:
        layer.setCustomProperty(_UNCHECKED, layer.name())
        layer.setCustomProperty(_LABELLED, "yes" if layer.labelsEnabled() else "")
        layer.setName(str(tr("{name} (unchecked)", name=layer.name())))
    else:
        layer.setName(layer.customProperty(_UNCHECKED))
        layer.removeCustomProperty(_UNCHECKED)
    if layer.renderer():
        grey = QgsColorEffect()
        grey.setGrayscaleMode(QgsImageOperation.GrayscaleMode.GrayscaleLightness)
        grey.setEnabled(unchecked)
        layer.renderer().setPaintEffect(grey)
        layer.setLabelsEnabled(not unchecked and bool(layer.customProperty(_LABELLED)))
        layer.triggerRepaint()
