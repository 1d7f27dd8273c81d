import csv
import math
import re

import ezdxf
import numpy as np
import openpyxl
import pytest
from qgis.core import (
    QgsFeatureRequest,
    QgsLayoutItemAttributeTable,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsProcessingContext,
    QgsProject,
)

from antislide.antislide_plugin.design.setting_out import SetPile, cap_joints
from antislide.antislide_plugin.mechanics.pile.cap import step_fill
from support.running import RefusedError, layer, run
from support.site_layers import reprojected, site_layers
from support.walls import drawn

RESULTS = ["PILES", "AXES", "CAP_BEAMS", "REPORT_TABLE", "PILE_TYPES", "BAR_SCHEDULE"]
PROFILE = [
    {"section": "S1", "line": line, "station": station, "elevation": level - station / 4, "soil": soil}
    for line, level, soil in (("ground", 130, None), ("water", 127, None), ("1", 124, "Суглинок ґ"), ("2", 100, "Ω %%d ^J"))
    for station in (0, 140)
]


def designed(crs="EPSG:32636", **settings):
    site = site_layers(drawn(), crs)
    design = run("layoutpiles", RESULTS, **site, **settings)
    given = {key: design.layer(key).materialize(QgsFeatureRequest()) for key in RESULTS}
    return design, given | {key: site[key] for key in ("LANDSLIDES", "SECTIONS")}


def piles(count=3, crs="EPSG:32636", **values):
    rows = [
        {"pile": i + 1, "wall": "=Стіна", "chainage": 2 * i, "diameter": 1, "length": 10, "head_z": 100 + i, **values}
        | {"geometry": f"POINT({500000 + 2 * i} 5590000)"}
        for i in range(count)
    ]
    return layer(rows, "Point", crs)


def exported(tmp_path, **parameters):
    outcome = run("exportdrawing", ["SETTING_OUT", "QUANTITIES"], DXF=str(tmp_path / "план.dxf"), **parameters)
    document = ezdxf.readfile(outcome.results["DXF"])
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    return outcome, document.modelspace()


def corners(polyline):
    return np.array([(point.x, point.y) for point in polyline.points()])


def test_the_plan_has_true_circles_in_real_coordinates_on_named_layers(tmp_path):
    design, given = designed()
    _, space = exported(tmp_path, **given)
    circles = space.query('CIRCLE[layer=="PILES"]')
    centres = np.array([circle.dxf.center.vec2 for circle in circles])
    assert centres == pytest.approx(np.array([pile["geometry"].coords[0] for pile in design["PILES"]]), abs=1e-5, rel=0)
    assert {circle.dxf.radius for circle in circles} == {0.375}
    assert {"AXIS", "CAPS", "LANDSLIDES", "SECTION_LINES", "PILE_LABELS", "ELEVATION"} <= {entity.dxf.layer for entity in space}
    assert all(cap.is_closed for cap in space.query('POLYLINE[layer=="CAPS"]'))


def test_a_section_shows_its_piles_at_their_station_and_keeps_names(tmp_path):
    design, given = designed()
    _, space = exported(tmp_path, **given, PROFILES=layer(PROFILE))
    ground = max((corners(line) for line in space.query('POLYLINE[layer=="GROUND"]')), key=lambda points: np.ptp(points[:, 1]))
    shafts = [corners(line) - ground[0] for line in space.query('POLYLINE[layer=="SECTION_PILES"]')]
    first = design["PILES"][0]
    assert len(shafts) == design["REPORT_TABLE"][0]["rows"]
    assert (shafts[0][:, 0].mean(), shafts[0][:, 1].max(), np.ptp(shafts[0][:, 1])) == pytest.approx((90, -22.5, first["length"]))
    assert {"Суглинок ґ", r"\U+03A9 %%%%%%d ^ J"} <= {text.dxf.text for text in space.query("TEXT")}


def test_the_elevation_is_full_size(tmp_path):
    _, space = exported(tmp_path, PILES=piles())
    shafts = np.array([corners(line) for line in space.query('POLYLINE[layer=="ELEVATION"]')])
    assert shafts[2] - shafts[0] == pytest.approx(np.tile([4, 2], (4, 1)))
    assert np.ptp(shafts[0], axis=0) == pytest.approx([1, 10])


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857"])
def test_results_that_are_not_to_scale_are_drawn_in_utm(tmp_path, crs):
    rows = [{"diameter": 1, "geometry": reprojected(f"POINT({x} 5590000)", "EPSG:32636", crs)} for x in (500000, 500002)]
    outcome, space = exported(tmp_path, PILES=layer(rows, "Point", crs))
    assert [circle.dxf.center.x for circle in space.query("CIRCLE")] == pytest.approx([500000, 500002], abs=1e-3, rel=0)
    assert [row["easting"] for row in outcome["SETTING_OUT"]] == [500000, 500002]
    assert any("EPSG:32636" in warning for warning in outcome.log.warnings)


def test_a_grid_in_feet_keeps_its_coordinates_and_scales_the_piles(tmp_path):
    _, space = exported(tmp_path, PILES=layer([{"diameter": 0.6096, "geometry": "POINT(1640000 300000)"}], "Point", "EPSG:2286"))
    (circle,) = space.query("CIRCLE")
    assert (*circle.dxf.center.vec2, circle.dxf.radius) == pytest.approx((1640000, 300000, 1), abs=1e-3, rel=0)


@pytest.mark.parametrize(("name", "value"), [("diameter", 750), ("embedment", -1), ("bars", -1), ("bar_d", 40_000)])
def test_an_edit_that_cannot_be_built_is_refused(tmp_path, name, value):
    pile = {"diameter": 0.75, name: value, "geometry": "POINT(500000 5590000)"}
    with pytest.raises(RefusedError, match=f"“{name}”.*out of range"):
        exported(tmp_path, PILES=layer([pile], "Point"))


def test_a_local_grid_is_kept(tmp_path):
    outcome, _ = exported(tmp_path, PILES=piles(crs=""))
    assert [outcome["SETTING_OUT"][1][key] for key in ("easting", "northing", "crs")] == [500002, 5590000, "local grid"]


def test_the_user_may_choose_a_grid_but_not_a_false_one(tmp_path):
    outcome, _ = exported(tmp_path, PILES=piles(), CRS="EPSG:5564")
    assert outcome["SETTING_OUT"][0]["easting"] == pytest.approx(6_500_000, abs=200)
    for crs in ("EPSG:3857", "EPSG:4326", "EPSG:32630"):
        with pytest.raises(RefusedError, match="cannot be drawn to scale"):
            exported(tmp_path, PILES=piles(), CRS=crs)


def test_failing_piles_are_red_and_the_drawing_says_so(tmp_path):
    outcome, space = exported(tmp_path, PILES=piles(status="fails"))
    assert {circle.dxf.color for circle in space.query("CIRCLE")} == {1}
    assert any("Do not build" in text.dxf.text for text in space.query("TEXT"))
    assert [row["status"] for row in outcome["QUANTITIES"]] == ["fails", "fails"]


def test_spreadsheets_hold_numbers_as_numbers_and_names_as_text(tmp_path):
    paths = {"WORKBOOK": tmp_path / "book.xlsx", "SETTING_OUT": tmp_path / "piles.csv"}
    run("exportdrawing", PILES=piles(), **{key: str(path) for key, path in paths.items()})
    points, amounts = openpyxl.load_workbook(paths["WORKBOOK"]).worksheets
    last = dict(zip(next(points.values), list(points.values)[-1]))
    assert (last["Wall"], last["Easting"], last["Level of the toe, m"], points["B2"].data_type) == ("=Стіна", 500004, 92, "s")
    assert list(amounts.values)[-1][:4] == ("All walls", 3, 30, round(30 * math.pi / 4, 3))
    rows = list(csv.DictReader(paths["SETTING_OUT"].read_text(encoding="utf-8-sig").splitlines()))
    assert (rows[0]["wall"], float(rows[0]["northing"])) == ("'=Стіна", 5590000)


def test_designed_quantities_hold_only_for_the_designed_piles():
    design, given = designed()
    assert run("exportdrawing", ["QUANTITIES"], **given)["QUANTITIES"][-1]["steel"] == round(design["AXES"][0]["steel"], 3)
    given["PILES"].dataProvider().deleteFeatures([1])
    outcome = run("exportdrawing", ["QUANTITIES"], **given)
    assert [outcome["QUANTITIES"][-1][key] for key in ("piles", "steel")] == [len(design["PILES"]) - 1, None]
    assert any("not those designed" in warning for warning in outcome.log.warnings)


def stamps(space, word):
    """The number of sheets, and of stamps with this word."""
    texts = [text.dxf.text for text in space.query("TEXT")]
    return texts.count("Sheet"), sum(word in text for text in texts)


def edit(source, name, value):
    feature = next(source.getFeatures())
    source.dataProvider().changeAttributeValues({feature.id(): {source.fields().indexOf(name): value(feature[name])}})


@pytest.mark.parametrize(
    "change",
    [
        lambda given: given["PILES"].dataProvider().deleteFeatures([3]),
        lambda given: edit(given["PILES"], "length", lambda old: old - 1),
        lambda given: edit(given["PILES"], "seal", lambda old: None),
        lambda given: edit(given["BAR_SCHEDULE"], "count", lambda old: old - 1),
    ],
)
def test_a_wall_that_was_changed_is_stamped_unchecked_on_every_sheet(tmp_path, change):
    _, given = designed()
    outcome, space = exported(tmp_path, **given)
    assert ({row["status"] for row in outcome["SETTING_OUT"]}, stamps(space, "NOT FOR")[1]) == ({"ok"}, 0)
    change(given)
    outcome, space = exported(tmp_path, **given)
    assert {row["status"] for key in ("SETTING_OUT", "QUANTITIES") for row in outcome[key]} == {"unchecked"}
    sheets, stamped = stamps(space, "UNCHECKED")
    assert sheets == stamped > 5


def test_a_failing_wall_is_stamped_on_every_sheet(tmp_path):
    sheets, stamped = stamps(exported(tmp_path, PILES=piles(status="fails"))[1], "FAILS")
    assert sheets == stamped > 2


def test_every_main_bar_of_the_schedule_is_drawn_to_its_length_and_named(tmp_path):
    design, given = designed()
    _, space = exported(tmp_path, **given)
    lengths = [np.ptp(corners(line), axis=0) for line in space.query('POLYLINE[layer=="CAGES"]')]
    texts = {text.dxf.text for text in space.query("TEXT")}
    for bar in (row for row in design["BAR_SCHEDULE"] if row["role"] == "main"):
        assert any(size == pytest.approx([0, bar["length"]], abs=1e-4) for size in lengths)
        assert f"({bar['mark']}) {bar['count']} \\U+00D8{bar['bar_d']:g}, L = {1000 * bar['length']:.0f}" in texts


def test_the_pdf_has_the_same_sheets_on_a3_with_the_title_block(tmp_path):
    _, given = designed()
    _, space = exported(tmp_path, **given, SHEETS=str(tmp_path / "sheets.pdf"), PROJECT="Міст <b>", CHECKER="=A1")
    pdf, (sheets, titled) = (tmp_path / "sheets.pdf").read_bytes(), stamps(space, "Міст <b>")
    assert len(re.findall(rb"/MediaBox \[0 0 119[01][.\d]* 84[12][.\d]*\]", pdf)) == sheets == titled


@pytest.mark.parametrize("most", [8, 20, 30, 200])
def test_the_caps_joints_lie_between_piles_and_within_their_distance(most):
    wall = [SetPile(i, None, "W", 1, 1, 2.0 * i, 10, 4, 0, "ok", None) for i in range(46)]
    joints = cap_joints(wall, most)
    assert np.diff([0, *joints, 90]).max() <= most
    assert len(joints) <= math.ceil(90 / most)
    assert all(joint % 2 == 1 for joint in joints)


def test_the_caps_top_falls_in_level_steps_and_is_never_too_thin():
    heads = np.array([10.0, 9.9, 9.75, 9.6, 9.45, 9.0])
    assert heads + step_fill(heads) == pytest.approx([10, 10, 10, 9.7, 9.7, 9.1])
    assert not step_fill(np.array([np.nan, np.nan])).any() and not step_fill(np.full(3, 7.13)).any()


def test_a_print_layout_is_added_on_request():
    design, given = designed("EPSG:4326")
    project, context = QgsProject(), QgsProcessingContext()
    context.setProject(project)
    refused = run("exportdrawing", context=context, PRINT_LAYOUT=True, **given)
    assert any("No print layout" in warning for warning in refused.log.warnings)
    project.addMapLayers(list(given.values()))
    for wanted in (False, True, True):
        run("exportdrawing", context=context, PRINT_LAYOUT=wanted, **given)
    _, layout = project.layoutManager().printLayouts()
    items = {type(item): item for item in (*layout.items(), *layout.multiFrames())}
    assert items[QgsLayoutItemLegend].linkedMap() is items[QgsLayoutItemScaleBar].linkedMap() is items[QgsLayoutItemMap]
    assert (items[QgsLayoutItemMap].crs().authid(), items[QgsLayoutItemMap].scale()) == ("EPSG:32636", pytest.approx(500))
    assert len(items[QgsLayoutItemAttributeTable].contents()) == len(design["REPORT_TABLE"])
