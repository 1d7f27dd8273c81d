"""Change a user's table through its edit buffer, in its own columns and units."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer, QgsVectorLayerUtils, QgsWkbTypes

from ..core.errors import InputError, Origin
from ..core.fields import Field
from ..core.journal import Journal
from ..core.records import Row, name_key
from ..i18n import tr
from ..tables.reading.columns import choose_columns
from .features import attribute
from .layer_tables import Source, raw_table

_ROUNDING = 1e-3  # in the field's own unit


class TableEdits:
    """The first of `fields` names a row. Every method raises an `InputError` where the layer does not take the change."""

    def __init__(self, layer: QgsVectorLayer, fields: Sequence[Field]) -> None:
        self._layer, self._key = layer, fields[0].name
        table = raw_table(Source.of(layer), fields, Journal())
        self._columns = {column.spec.name: column for column in choose_columns(table, fields, Journal())}

    def change(self, name: str, values: Row) -> None:
        ids = self._ids(name)
        self._ensure(len(ids) == 1 and all(field in self._columns for field in values))
        self._ensure(self._layer.changeAttributeValues(ids[0], self._cells(values)))

    def replace(self, name: str, rows: Iterable[Row]) -> None:
        self.delete(self._ids(name))
        data = [QgsVectorLayerUtils.QgsFeatureData(QgsGeometry(), self._cells(row)) for row in rows]
        self._ensure(self._layer.addFeatures(QgsVectorLayerUtils.createFeatures(self._layer, data)))

    def delete(self, ids: list[int]) -> None:
        self._ensure(not ids or self._layer.deleteFeatures(ids))

    def add(self, values: Row, geometry: QgsGeometry) -> None:
        feature: QgsFeature = QgsVectorLayerUtils.createFeature(self._layer, self._fitted(geometry), self._cells(values))
        self._ensure(self._layer.addFeature(feature))

    def reshape(self, feature_id: int, geometry: QgsGeometry) -> None:
        self._ensure(self._layer.changeGeometry(feature_id, self._fitted(geometry)))

    def _fitted(self, geometry: QgsGeometry) -> QgsGeometry:
        fitted = geometry.coerceToType(self._layer.wkbType()) if self._layer.wkbType() != QgsWkbTypes.Type.Unknown else [geometry]
        self._ensure(len(fitted) == 1)
        return fitted[0]

    def _ids(self, name: str) -> list[int]:
        index = self._columns[self._key].index
        cells = ((feature.id(), feature[index]) for feature in self._layer.getFeatures())
        return [fid for fid, cell in cells if name_key(f"{cell:.15g}" if isinstance(cell, float) else cell) == name_key(name)]

    def _cells(self, values: Row) -> Mapping[int, Any]:
        given = [(self._columns[name], value) for name, value in values.items() if name in self._columns and value is not None]
        return {column.index: self._cell(column.index, attribute(value, column.spec), column.scale) for column, value in given}

    def _cell(self, index: int, value: Any, scale: float) -> Any:
        """A column of whole numbers, or of few decimals, would round the value without a word."""
        self._ensure(index < self._layer.fields().count())
        field = self._layer.fields()[index]
        if not isinstance(value, float):
            return value
        stored = field.convertCompatible(float(f"{value / scale:.12g}"))
        if not math.isclose(float(stored) * scale, value, abs_tol=_ROUNDING):
            problem = tr("the column cannot hold {value:g}. Give it more decimals.", value=value / scale)
            raise Origin(self._layer.name()).error(problem, field.name())
        return stored

    def _ensure(self, worked: bool) -> None:
        if not worked:
            raise cannot_edit(self._layer)


def cannot_edit(layer: QgsVectorLayer) -> InputError:
    problem = tr("it does not take this change. Save it as a GeoPackage, and run the design with that copy.")
    return Origin(layer.name()).error(problem)
