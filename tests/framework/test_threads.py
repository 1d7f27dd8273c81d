"""Runs in worker threads, and what Windows and QGIS 4 do differently."""

import sqlite3
import threading
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsProcessingContext,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QThread

from antislide.antislide_plugin.core.journal import Journal
from antislide.antislide_plugin.gis import results
from antislide.antislide_plugin.gis.frame import Frame
from antislide.antislide_plugin.gis.raster_files import NO_DATA, PlanMap, write_map
from antislide.antislide_plugin.gis.variant_layers import layer_digest
from support.ground import DOWNHILL, plane, raster
from support.probe import Probe, probe
from support.running import Log, RefusedError, layer, rows_of, run, start
from support.viewing import provider


def in_feet():
    start()
    extent = QgsRectangle(1_300_000, 1_080_000, 1_301_000, 1_081_000)
    return Frame(QgsCoordinateReferenceSystem("EPSG:2927"), extent, QgsCoordinateTransformContext(), Journal())


def thousand_feet():
    frame = in_feet()
    ends = frame.points_from(np.array([[1_300_000, 1_080_000], [1_301_000, 1_080_000]]), frame.home, "")
    return float(np.hypot(*(ends[1] - ends[0])))


class Work(QThread):
    def __init__(self):
        super().__init__()
        self.found, self.done, self.may_end = None, threading.Event(), threading.Event()

    def run(self):
        try:
            self.found = thousand_feet()
        except Exception as error:
            self.found = error
        self.done.set()
        self.may_end.wait(60)


def test_a_plane_outlives_the_worker_that_first_made_it():
    start()
    QgsCoordinateReferenceSystem("EPSG:2927").toWkt()  # as a layer's, it is the main thread's
    for _ in range(3):
        worker = Work()
        worker.start()
        worker.done.wait(60)
        here = thousand_feet()
        worker.may_end.set()
        worker.wait()
        assert (worker.found, here) == pytest.approx((304.8, 304.8), rel=1e-3)


def test_a_run_survives_the_removal_of_its_layers(tmp_path):
    project, context, algorithm = QgsProject(), QgsProcessingContext(), provider().algorithm("drawprofiles").create()
    context.setProject(project)
    dem = raster(tmp_path / "dem.tif", plane, -100, 100, 2, 100)
    given = {
        "DEM": QgsRasterLayer(dem),
        "SECTIONS": layer([{"geometry": DOWNHILL}], "LineString"),
    }
    parameters = {key: project.addMapLayer(each).id() for key, each in given.items()} | {"PROFILES": "memory:"}
    log = Log()
    assert algorithm.prepare(parameters, context, log)
    project.removeAllMapLayers()
    made = algorithm.runPrepared(parameters, context, log)
    last = rows_of(QgsProcessingUtils.mapLayerFromString(made["PROFILES"], context))[-1]
    assert (last["station"], last["elevation"]) == pytest.approx((120, 85), abs=0.5)


@pytest.fixture
def lines(monkeypatch):
    """The input of a run that must be refused before it computes anything."""
    monkeypatch.setattr(Probe, "execute", lambda *_: pytest.fail("the run began"))
    return layer([{"name": "a", "geometry": "LINESTRING(500000 5590000, 500100 5590000)"}], "LineString")


def never_computed(algorithm, run):
    raise AssertionError("the calculation began")


def test_a_file_that_windows_holds_open_is_found_before_the_run(lines, tmp_path, monkeypatch):
    def sharing_violation(path, target):
        raise PermissionError(13, "The process cannot access the file because it is being used by another process")

    (tmp_path / "ends.csv").write_text("mine")
    monkeypatch.setattr(Path, "rename", sharing_violation)
    monkeypatch.setattr(type(probe()), "execute", never_computed)
    with pytest.raises(RefusedError, match=r"ends\.csv” could not be written.*another process"):
        run(probe(), LINES=lines, ENDS=str(tmp_path / "ends.csv"))


def test_a_geopackage_that_is_being_written_is_found_before_the_run(lines, tmp_path, monkeypatch):
    path = tmp_path / "ends.gpkg"
    gdal.GetDriverByName("GPKG").Create(str(path), 0, 0, 0).CreateLayer("mine")
    monkeypatch.setenv("SQLITE_BUSY_TIMEOUT", "10")
    monkeypatch.setattr(type(probe()), "execute", never_computed)
    with closing(sqlite3.connect(path)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(RefusedError, match="database is locked"):
            run(probe(), LINES=lines, ENDS=str(path))


def test_an_empty_cell_has_one_digest_in_qgis_3_and_4(tmp_path, monkeypatch):
    given = layer([{"name": "a", "geometry": "LINESTRING(500000 5590000, 500100 5590000)"}], "LineString")
    outcome = run(probe(), LINES=given, ENDS=str(tmp_path / "ends.gpkg"))
    ends, attributes, cell = outcome.layer("ENDS"), QgsFeature.attributes, QgsFeature.__getitem__
    before = results._data_digest(ends), layer_digest(ends)
    monkeypatch.setattr(QgsFeature, "attributes", lambda f: [None if str(each) == "NULL" else each for each in attributes(f)])
    monkeypatch.setattr(QgsFeature, "__getitem__", lambda f, name: None if str(cell(f, name)) == "NULL" else cell(f, name))
    feature = next(ends.getFeatures())
    assert None in feature.attributes() and any(feature[name] is None for name in ends.fields().names())
    assert (results._data_digest(ends), layer_digest(ends)) == before


def test_a_map_is_written_in_the_crs_of_the_results(tmp_path):
    write_map(tmp_path / "a.tif", PlanMap(lambda xy: np.where(xy[:, 1] > 0, xy[:, 0], np.nan), (-50, -20, 50, 20), 2), in_feet())
    written = gdal.Open(str(tmp_path / "a.tif"))
    left, step, *_ = written.GetGeoTransform()
    values = np.frombuffer(written.ReadRaster(), "float32").reshape(written.RasterYSize, -1)
    feet_east = left + step * (np.arange(written.RasterXSize) + 0.5) - 1_300_500
    assert step == pytest.approx(2 / 0.3048, rel=1e-3)
    assert values[4] == pytest.approx(0.3048 * feet_east, abs=0.5)  # the grid is turned by a degree
    assert (values[-1] == NO_DATA).all()
