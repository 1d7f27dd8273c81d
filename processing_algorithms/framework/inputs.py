"""Read an algorithm's layers, each once, in true metres."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

from qgis.core import QgsFeature, QgsProcessingAlgorithm, QgsProcessingContext, QgsProperty, QgsVectorLayer

from ...antislide_plugin.core.errors import InputError, Origin
from ...antislide_plugin.core.fields import Field
from ...antislide_plugin.core.journal import Journal
from ...antislide_plugin.core.records import Record
from ...antislide_plugin.design.outlines import whole_slide
from ...antislide_plugin.design.shapes import Shape
from ...antislide_plugin.design.site import Feature
from ...antislide_plugin.gis.frame import Frame
from ...antislide_plugin.gis.sources import Source, frame_of, read_features, read_table
from ...antislide_plugin.gis.table_files import is_table_file
from ...antislide_plugin.i18n import Text, joined, tr
from ...antislide_plugin.tables.reading.ags import wants_strata
from .declarations import COLUMNS, Column, Input, Layer, Raster
from .parameters import as_property, fallback_field, is_blank, read_value

_SLIDES = "LANDSLIDES"


@dataclass(frozen=True)
class InputCopy:
    """A run's own copy of an input.

    `content` is a `Source` or a QgsRasterLayer of the run's own, or None where `location` could not be opened.
    """

    content: Any
    location: str
    layer_id: str = ""


class Inputs:
    """The first map layer that is given, in the order of declaration, sets the CRS of the results.

    Every layer is copied at once, in the thread that owns it. Reading the copies later touches no project.
    `frame` is None where no input is on the map.
    """

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        declared: Sequence[Input],
        parameters: Mapping[str, Any],
        context: QgsProcessingContext,
        journal: Journal,
    ) -> None:
        self._declared, self._parameters, self.context, self._journal = declared, parameters, context, journal
        self._columns = {
            d.key: algorithm.parameterAsString(parameters, d.key, context) for d in declared if isinstance(d, Column)
        }
        self.copies = {d.key: _copy(algorithm, d, parameters, context) for d in declared if self._is_layer(d)}
        for key, mapping in _mappings(parameters.get(COLUMNS.name.upper()), declared).items():
            if key in self.copies and self.copies[key].content is not None:
                self.copies[key] = replace(self.copies[key], content=replace(self.copies[key].content, mapping=mapping))
        self._opened: dict[str, Any] = {}
        mapped = [self._vector(each) for each in self._layers() if each.shape is not Shape.TABLE]
        self.frame: Frame | None = frame_of(mapped, context.transformContext(), journal) if mapped else None

    def given(self, declared: Input) -> bool:
        return not is_blank(self._parameters.get(declared.key))

    def table(self, declared: Layer, keep_bad: bool = False) -> list[Record]:
        """The rows of a table; none where an optional one is not given. An AGS file of boreholes also gives the strata.

        With `keep_bad`, a row with a bad cell comes back with its `error` set.
        """
        if declared.optional and not self.given(declared):
            others = map(self._vector, self._layers()) if wants_strata(declared.fields) else ()
            logs = next((source for source in others if source.file.lower().endswith(".ags")), None)
            if logs is None:
                return []
            self._opened[declared.key] = replace(logs, mapping={})
        source = self._vector(declared)
        return self._not_empty(read_table(source, declared.fields, self._journal, keep_bad), declared, source)

    def features(self, declared: Layer) -> list[Feature]:
        """The features of a map layer; none where an optional one is not given."""
        if declared.optional and not self.given(declared):
            return []
        source = self._vector(declared)
        if self.frame is None:
            return []
        fallback = self._fallback(declared, source.name)
        found = read_features(source, declared.shape, declared.fields, self.frame, self._journal, fallback, declared.in_parts)
        if declared.key == _SLIDES:
            found = [whole_slide(slide, self._journal) for slide in found]
        return self._not_empty(found, declared, source)

    def column(self, declared: Column) -> str | None:
        return self._columns[declared.key] or None

    def source(self, declared: Layer | Raster) -> Any:
        """The copy itself: a `LayerCopy` or a QgsRasterLayer."""
        source = self._vector(declared).features if isinstance(declared, Layer) else self._open(declared)
        if source is None:
            raise _not_opened(declared)
        return source

    def unread(self, declared: Layer) -> Source:
        """A layer or a file, for a reader of its own."""
        return self._vector(declared)

    def layer_id(self, declared: Layer | Raster) -> str:
        """Of the layer that was copied; blank for a file that QGIS cannot open."""
        return self.copies[declared.key].layer_id

    def names(self) -> list[tuple[Text, str]]:
        """Each input that was read, with the names of its layer and its file."""
        opened = [(declared, self._opened[declared.key]) for declared in self._declared if declared.key in self._opened]
        return [(d.label, _titled(s.name(), s.source()) if isinstance(d, Raster) else _titled(s.name, s.file)) for d, s in opened]

    def locations(self) -> list[str]:
        """The data source of every input, so that no result is written over one."""
        return [copy.location for copy in self.copies.values()]

    def _is_layer(self, declared: Input) -> bool:
        return not isinstance(declared, Column) and self.given(declared)

    def _layers(self) -> list[Layer]:
        return [declared for declared in self._declared if isinstance(declared, Layer) and self.given(declared)]

    def _open(self, declared: Layer | Raster) -> Any:
        copy = self.copies.get(declared.key)
        if declared.key not in self._opened and (copy is None or copy.content is None):
            raise _not_opened(declared)
        return self._opened.setdefault(declared.key, copy and copy.content)

    def _vector(self, declared: Layer) -> Source:
        return cast(Source, self._open(declared))

    def _fallback(self, declared: Layer, layer: str) -> Callable[[QgsFeature], dict[str, Any]]:
        given = [(fallback_field(spec), as_property(self._parameters.get(spec.name.upper()))) for spec in declared.fallbacks]
        given = [(spec, value) for spec, value in given if not is_blank(value)]

        def value_for(feature: QgsFeature, spec: Field, value: Any) -> Any:
            try:
                return read_value(spec, value, self.context)
            except InputError as error:
                origin = Origin(layer, tr("feature {id}", id=feature.id())) if isinstance(value, QgsProperty) else Origin()
                raise origin.error(error.message) from None

        def evaluate(feature: QgsFeature) -> dict[str, Any]:
            if not given:
                return {}
            self.context.expressionContext().setFields(feature.fields())
            self.context.expressionContext().setFeature(feature)
            values = {spec.name: value_for(feature, spec, value) for spec, value in given}
            return {name: value for name, value in values.items() if value is not None}

        return evaluate

    def _not_empty(self, found: list[Any], declared: Layer, source: Source) -> list[Any]:
        """A new site's unused layers are empty. An empty spreadsheet or selection is a slip."""
        if not found and not declared.optional:
            raise Origin(source.name).error(tr("there are no features. Add some, or clear “Selected features only”."))
        if not found and (source.partial or is_table_file(source.file)):
            self._journal.warn(Origin(source.name).describe(tr("it is empty, or nothing in it is selected, so it is not used.")))
        return found


def _copy(
    algorithm: QgsProcessingAlgorithm, declared: Input, parameters: Mapping[str, Any], context: QgsProcessingContext
) -> InputCopy:
    key, is_partial = declared.key, hasattr(parameters[declared.key], "selectedFeaturesOnly")
    value = parameters[key].source if is_partial else parameters[key]
    value = value.value(context.expressionContext())[0] if isinstance(value, QgsProperty) else value
    load = algorithm.parameterAsRasterLayer if isinstance(declared, Raster) else algorithm.parameterAsVectorLayer
    layer = load({key: value}, key, context)
    if layer is None or not layer.isValid():
        is_table = isinstance(declared, Layer) and is_table_file(value)
        return InputCopy(Source(Path(value).stem, file=value) if is_table else None, str(value))
    if isinstance(declared, Raster):
        return InputCopy(layer.clone(), layer.source(), layer.id())
    part = algorithm.parameterAsSource(parameters, key, context) if is_partial else None
    return InputCopy(Source.of(layer, part), layer.source(), layer.id())


def _mappings(given: Any, declared: Sequence[Input]) -> dict[str, dict[str, str]]:
    """The parameter COLUMNS, which is JSON or a dict: by input, each column's meaning."""
    keys = [each.key for each in declared if isinstance(each, Layer)]
    try:
        found = {} if is_blank(given) else json.loads(given) if isinstance(given, str) else given
        mappings = {key: {str(title): str(meaning or "") for title, meaning in found[key].items()} for key in found}
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise InputError(joined([tr("COLUMNS cannot be read."), COLUMNS.help], " ")) from None
    if strays := mappings.keys() - keys:
        raise InputError(tr("COLUMNS names the input “{name}”. Choose among: {keys}.", name=min(strays), keys=joined(keys)))
    return mappings


def _titled(name: str, location: str) -> str:
    """Any other address than a file's may hold a password."""
    return f"{name} ({Path(location).name})" if os.path.isfile(location) else name  # noqa: PTH113 (Path raises on a long address)


def _not_opened(declared: Layer | Raster) -> InputError:
    return InputError(tr("{label} ({key}) could not be opened. Choose a layer.", label=declared.label, key=declared.key))


def with_stand_ins(declared: Sequence[Input], parameters: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters for QGIS to check, with an empty layer for each table file, which it may be unable to open."""
    tables = [d.key for d in declared if isinstance(d, Layer) and (d.any_form or d.shape in (Shape.TABLE, Shape.POINT))]
    return {**parameters, **{key: QgsVectorLayer("None", key, "memory") for key in tables if is_table_file(parameters.get(key))}}
