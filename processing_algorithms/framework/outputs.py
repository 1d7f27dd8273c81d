"""Write an algorithm's results: all of them, or none."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, cast

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingUtils

from ...antislide_plugin.core.journal import Journal
from ...antislide_plugin.core.records import Row
from ...antislide_plugin.design.shapes import Shape
from ...antislide_plugin.gis.features import GEOMETRY_TYPES, qgis_features, qgis_fields
from ...antislide_plugin.gis.frame import Frame
from ...antislide_plugin.gis.places import Place, geopackage_tables
from ...antislide_plugin.gis.raster_files import PlanMap, write_map
from ...antislide_plugin.gis.staging import Staging, cannot_write, writing
from ...antislide_plugin.gis.vector_files import Content, write_layer
from .declarations import FileOutput, Output, RasterOutput, Result
from .loading import Arrival, load_on_completion


class Outputs:
    """Collects how each wanted result is made. Nothing is made for a skipped one, and nothing is written before `write`."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        places: Mapping[str, Place],
        parameters: Mapping[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self._algorithm, self.places, self._parameters, self.context = algorithm, places, parameters, context
        self._layers: list[tuple[Output, Callable[[], Iterable[Row]]]] = []
        self._files: list[tuple[FileOutput, Callable[[Path], object]]] = []
        self._rasters: list[tuple[RasterOutput, Callable[[], PlanMap]]] = []

    def wants(self, output: Result) -> bool:
        return output.key in self.places

    def layer(self, output: Output, rows: Callable[[], Iterable[Row]]) -> None:
        if self.wants(output):
            self._layers.append((output, rows))

    def file(self, output: FileOutput, write: Callable[[Path], object]) -> None:
        """Offer a file. `write` is given the path to write to."""
        if self.wants(output):
            self._files.append((output, write))

    def raster(self, output: RasterOutput, plan: Callable[[], PlanMap]) -> None:
        if self.wants(output):
            self._rasters.append((output, plan))

    def write(self, frame: Frame | None, journal: Journal, inputs: list[str]) -> dict[str, Any]:
        """Make and write everything, and return the algorithm's results. `inputs` are the data sources of the inputs."""
        results: dict[str, Any] = {}
        # What was offered may refer to the run. Left in that cycle, a context with a raster crashes QGIS when it is collected.
        layers, files, self._layers, self._files = self._layers, self._files, [], []
        rasters, self._rasters, direct = self._rasters, [], []
        maps = [(output, partial(_write_map, plan, frame)) for output, plan in rasters]
        with Staging() as staging:
            for output, rows in layers:
                journal.progress(len(results) / (len(self.places) + 1))
                content, place = _content(output, rows(), frame), self.places[output.key]
                if place.path is None:
                    direct.append((output, content))
                else:
                    results[output.key] = self._stage_layer(staging, place.path, place.table, content, journal)
            written: list[tuple[FileOutput | RasterOutput, Callable[[Path], object]]] = [*maps, *files]
            for file, write in written:
                journal.progress(len(results) / (len(self.places) + 1))
                path = self.places[file.key].path or Path(QgsProcessingUtils.generateTempFilename(file.key + file.suffix))
                with writing(path):
                    write(staging.file(path))
                results[file.key] = str(path)
            journal.progress(1)
            for output, content in direct:
                results[output.key] = self._fill_sink(output, content)
            staging.commit()
        loaded: list[Output | RasterOutput] = [*(each for each, _ in layers), *(each for each, _ in rasters)]
        for rank, shown in enumerate(loaded):
            arrival = Arrival(self._algorithm.name(), shown, rank, inputs, shown not in self._algorithm.SWITCHED_OFF)
            load_on_completion(results[shown.key], arrival, self._parameters[shown.key], self.context)
        return results

    def _fill_sink(self, output: Output, content: Content) -> str:
        """Memory, a temporary file or a database: QGIS writes those."""
        layout = (content.fields, content.kind, content.crs)
        sink, name = self._algorithm.parameterAsSink(self._parameters, output.key, self.context, *layout)
        if sink is None or (content.features and not sink.addFeatures(content.features)):
            raise cannot_write(name or output.key, sink.lastError() if sink else output.label)
        layer = self.context.temporaryLayerStore().mapLayer(name)
        if layer is not None and not content.crs.isValid():
            layer.setCrs(content.crs)  # a memory layer takes itself to be in degrees
        return str(name)

    def _stage_layer(self, staging: Staging, path: Path, table: str | None, content: Content, journal: Journal) -> str:
        """Returns the data source that the layer will have: the bare path, where that is enough."""
        with writing(path):
            written = write_layer(
                staging.table(path, table) if table else staging.file(path), table or path.stem, content, journal
            )
        if table is None:
            return str(path.with_name(written.name))
        tables = {*geopackage_tables(path), *(place.table for place in self.places.values() if place.path == path)}
        return str(path) if tables == {path.stem} else f"{path}|layername={table}"


def _write_map(plan: Callable[[], PlanMap], frame: Frame | None, path: Path) -> None:
    write_map(path, plan(), cast(Frame, frame))


def _content(output: Output, rows: Iterable[Row], frame: Frame | None) -> Content:
    shape = output.shape if frame else Shape.TABLE
    crs = frame.home if frame and shape is not Shape.TABLE else QgsCoordinateReferenceSystem()
    return Content(qgis_fields(output.fields), GEOMETRY_TYPES[shape], crs, qgis_features(rows, output.fields, shape, frame))
