"""Layers that have no CRS or no datum, and tables that are the only thing on the map."""

import numpy as np
import pytest
from osgeo import ogr, osr
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsPointXY, QgsRectangle, QgsVectorLayer

from antislide.antislide_plugin.core.journal import Journal
from antislide.antislide_plugin.design.shapes import Shape
from antislide.antislide_plugin.gis.frame import Frame
from antislide.antislide_plugin.gis.grid import drawing_grid
from support.reading import declared, read_inputs
from support.running import RefusedError, layer, run, start

HOLES = declared("HOLES", Shape.POINT)
LINES = declared("LINES", Shape.LINE)
UNDEFINED = pytest.mark.parametrize("wkt", ["", 'LOCAL_CS["Undefined Cartesian SRS",UNIT["metre",1]]'], ids=["degrees", "plane"])
SQUARE = "POLYGON((10 20,12 20,12 22,10 22,10 20))"
SOIL = {"name": "loam", "gamma": 18, "c": 20, "phi": 20, "modulus": 10_000}


def package(folder, wkt):
    """A loaded square of 2 m, as another program saves it without a CRS."""
    start()
    path = str(folder / "footing.gpkg")
    file = ogr.GetDriverByName("GPKG").CreateDataSource(path)
    table = file.CreateLayer("footing", osr.SpatialReference(wkt) if wkt else None, ogr.wkbPolygon)
    table.CreateField(ogr.FieldDefn("load", ogr.OFTReal))
    feature = ogr.Feature(table.GetLayerDefn())
    feature["load"] = 100
    feature.SetGeometry(ogr.CreateGeometryFromWkt(SQUARE))
    table.CreateFeature(feature)
    return path


@UNDEFINED
def test_an_undefined_crs_is_a_local_grid_in_metres(tmp_path, wkt):
    path = package(tmp_path, wkt)
    found = run("checkfootings", FOOTPRINTS=path, SOILS=layer([SOIL]), RESULTS=str(tmp_path / "out.gpkg"))
    assert found["RESULTS"][0]["width"] == 2 and "has no CRS" in found.log.warnings[0]
    (again,), _ = read_inputs([declared("AREAS", Shape.POLYGON)], AREAS=found.results["RESULTS"])
    assert again.geometry.bounds == (10, 20, 12, 22)
    assert not drawing_grid(QgsVectorLayer(path).crs(), QgsPointXY(11, 21), QgsCoordinateTransformContext()).crs.isValid()


@UNDEFINED
def test_an_undefined_crs_takes_that_of_a_layer_in_the_same_place(tmp_path, wkt):
    holes = layer([{"name": "A", "geometry": "POINT(11 21)"}], "Point", "EPSG:27700")
    found = run("checkfootings", ["RESULTS"], FOOTPRINTS=package(tmp_path, wkt), SOILS=layer([SOIL]), BOREHOLES=holes)
    assert found.layer("RESULTS").crs().authid() == "EPSG:27700"
    assert found["RESULTS"][0]["width"] == pytest.approx(2, rel=0.002)


def test_longitude_and_latitude_alone_are_measured_in_metres():
    """A degree of latitude at 45° is 111,132 m."""
    (one, other), _ = read_inputs([HOLES], HOLES=layer([{"longitude": 33, "latitude": y} for y in (45, 45.001)]))
    assert one.geometry.distance(other.geometry) == pytest.approx(111.132, rel=1e-4)


def test_longitude_and_latitude_do_not_fit_a_local_grid():
    lines = layer([{"geometry": "LINESTRING(0 0,9 9)"}], "LineString", "")
    with pytest.raises(RefusedError, match="longitude and latitude cannot be placed"):
        read_inputs([HOLES, LINES], HOLES=layer([{"longitude": 33, "latitude": 45}]), LINES=lines)


def test_a_layer_lies_where_the_map_shows_it_when_the_leading_crs_names_no_datum():
    """Taken straight to the local plane, the named datum alone would be shifted, here by 1.3 m."""
    start()
    named, place = QgsCoordinateReferenceSystem("EPSG:2927"), np.array([[1_313_770.0, 1_078_570.0]])
    nameless = QgsCoordinateReferenceSystem.fromProj(named.toProj())
    frame = Frame(nameless, QgsRectangle(*place[0] - 50, *place[0] + 50), QgsCoordinateTransformContext(), Journal())
    local = frame.points_from(place, named, "piles")
    assert local == pytest.approx(frame.points_from(place, nameless, "outline"), abs=0.01)
    assert frame.points_to(local, named, "piles") == pytest.approx(place, abs=0.01)
