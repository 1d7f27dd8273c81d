"""Python and Processing give the same results for the same site."""

import numpy as np
import pandas as pd
import pytest
from qgis.core import QgsApplication
from shapely.geometry import LineString, Point, box

import antislide
from antislide.antislide_plugin.tables.site_inputs import FORMS
from support.ground import raster
from support.hillsides import oval
from support.running import RefusedError, layer, run

X0, Y0 = 500_000.0, 5_590_000.0
SOILS = [
    {"name": "Brown loam", "gamma": 19, "c": 25, "phi": 20, "c_res": 4, "phi_res": 10},
    {"name": "Rock fill", "gamma": 21, "c": 1, "phi": 38},
    {"name": "Marl", "gamma": 21, "c": 90, "phi": 28},
]
HOLES = [(-12, 0, 4.5), (0, 8, 5), (10, -10, 4)]
TABLES = {  # the fill's soil and the logs' are misspelt, and only the outline gives base_m, plastic and il
    "LANDSLIDES": [{"name": "L1", "base_m": 40_000, "plastic": 1, "il": 0.5, "geometry": oval(44, 60, (X0, Y0)).geometry}],
    "SOILS": SOILS,
    "BOREHOLES": [
        {"name": f"B{i}", "slip_depth": depth, "water_depth": 4.5, "geometry": Point(X0 + x, Y0 + y)}
        for i, (x, y, depth) in enumerate(HOLES)
    ],
    "STRATA": [
        {"borehole": f"B{i}", "soil": soil, "depth_to": bottom}
        for i, (_, _, depth) in enumerate(HOLES)
        for soil, bottom in (("brown LOAM", depth), ("marl", 20))
    ],
    "LOADS": [{"name": "road", "load": 10, "geometry": box(X0 - 40, Y0 + 18, X0 + 40, Y0 + 22)}],
    "MEASURES": [{"measure": "fill", "height": 0.2, "soil": "ROCK  fill", "geometry": box(X0 - 20, Y0 - 36, X0 + 20, Y0 - 22)}],
    "AXIS": [{"name": "A", "geometry": LineString([(X0 - 30, Y0 - 14), (X0 + 30, Y0 - 14)])}],
}
PARAMETERS = {"diameter": 1.0, "anchors": 1, "safety_factor": 1.25, "price_drilling": 150}


def level(x, y):
    return 100 + 0.22 * (y - Y0) + (x - X0) ** 2 / 2000


def in_python(tables):
    x, y = np.meshgrid(X0 - 100 + np.arange(1, 200, 2), Y0 + 100 - np.arange(1, 200, 2))
    frames = {"axes" if key == "AXIS" else key.lower(): pd.DataFrame(rows) for key, rows in tables.items()}
    return antislide.SiteTables(antislide.RasterArray(level(x, y), X0 - 100, Y0 + 100, 2), **frames)


def in_qgis(tables, folder):
    raster(folder / "dem.tif", level, X0 - 100, Y0 + 100, 2, 100)
    kinds = {key: rows[0]["geometry"].geom_type if "geometry" in rows[0] else "None" for key, rows in tables.items()}
    return {key: layer(rows, kinds[key], name=key) for key, rows in tables.items()} | {"DEM": str(folder / "dem.tif")}


def assert_alike(ours, theirs, names):
    """A metre of the grid is 1.0004 true metres here."""
    assert len(ours) == len(theirs) > 0
    for one, other in zip(ours, theirs):
        for name in names:
            assert one[name] == (other[name] if isinstance(other[name], str) else pytest.approx(other[name], rel=0.01)), name


@pytest.mark.filterwarnings("ignore:The array interface is deprecated")
def test_a_design_and_its_check_are_the_same(tmp_path):
    site, layers = in_python(TABLES), in_qgis(TABLES, tmp_path)
    ours = antislide.design_wall(site, **PARAMETERS)
    theirs = run("designwall", ["WALLS", "PILES", "REPORT_TABLE"], **layers, **{k.upper(): v for k, v in PARAMETERS.items()})
    assert_alike(ours["WALLS"], theirs["WALLS"], ("status", "piles", "fs_before", "fs_after", "cost"))
    assert_alike(ours["REPORT_TABLE"], theirs["REPORT_TABLE"], ("pressure", "spacing", "critical", "length", "bars", "bar_d"))
    assert list(ours.frame("PILES")) == list(theirs["PILES"][0])
    assert ours["PILES"][0]["status"] == "ok"

    piles = [{"geometry": pile["geometry"]} for pile in ours["PILES"]]
    sizes = {"diameter": 0.8, "length": 9, "bars": 12, "bar_d": 25}
    checked = antislide.check_wall(site, piles, **sizes)
    layers = {key: each for key, each in layers.items() if key != "AXIS"} | {k.upper(): v for k, v in sizes.items()}
    reviewed = run("checkwall", ["WALLS"], **layers, PILES=layer(piles, "Point"))
    assert_alike(checked["WALLS"], reviewed["WALLS"], ("status", "governs", "util", "fs_after"))


@pytest.mark.filterwarnings("ignore:The array interface is deprecated")
def test_both_refuse_a_fill_of_an_unknown_soil(tmp_path):
    tables = TABLES | {"MEASURES": [TABLES["MEASURES"][0] | {"soil": "slag"}]}
    with pytest.raises(antislide.AntislideError, match=r"MEASURES.*“soil”.*slag"):
        antislide.map_slides(in_python(tables))
    with pytest.raises(RefusedError, match=r"MEASURES.*“soil”.*slag"):
        run("designwall", ["WALLS"], **in_qgis(tables, tmp_path))


def test_both_read_the_same_fields_of_each_input():
    inputs = QgsApplication.processingRegistry().algorithmById("antislide:designwall").INPUTS
    declared = {
        each.key: (each.shape, tuple(each.fields)) for each in inputs if hasattr(each, "shape") and each.key != "CONTOURS"
    }
    assert declared == {key: (form.shape, tuple(form.fields)) for key, form in FORMS.items()}
