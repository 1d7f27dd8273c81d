"""A change that is applied is what the next run reads, and one undo takes it back."""

import numpy as np
import pytest
from qgis.core import QgsVectorLayer
from shapely import wkt

from support.mouse import LEFT, RIGHT, click, drag, in_plot, settle, type_into
from support.running import layer, rows_of
from support.site_layers import HOME, Y0, reprojected
from support.viewing import QUICK, SOILS, added, designed, hillside, run_in_project


def opened(view, **changes):
    return designed(**changes), view.open()


def apply(shown):
    click(shown.apply)
    settle(shown)


def factor(shown):
    """Of the strip on view without walls, once it is judged."""
    settle(shown)
    judged = shown.trial.judged
    return judged.verdict.study.today.by_strip[judged.strip(shown.trial.cut)]


@pytest.mark.parametrize("crs", [HOME, "EPSG:3857"])
def test_a_dragged_wall_moves_its_axis_by_true_metres_and_the_view_returns_to_the_piles_on_the_map(view, crs):
    layers, shown = opened(view, crs=crs)
    type_into(shown.section_tab.controls.station, "66")
    apply(shown)
    (axis,) = rows_of(layers["AXIS"])
    assert np.array(wkt.loads(reprojected(axis["geometry"].wkt, crs, HOME)).coords)[:, 1] - Y0 == pytest.approx(-6, abs=0.05)
    assert shown.trial.crossing.station == pytest.approx(72, abs=0.05)


def test_one_undo_in_any_layer_takes_back_all_and_one_redo_brings_it_again(view, project):
    layers, shown = opened(view)
    before, controls = factor(shown), shown.section_tab.controls
    for box, text in ((controls.station, "66"), (controls.rise, "1"), (controls.strengths["phi_res"], "7.5")):
        type_into(box, text)
    tried = factor(shown)
    apply(shown)
    (corrections,) = project.mapLayersByName("Corrections to profiles")
    assert tried < before - 0.05
    assert factor(shown) == pytest.approx(tried, abs=1e-3)

    def state():
        axis = round(rows_of(layers["AXIS"])[0]["geometry"].centroid.y - Y0)
        return rows_of(layers["SOILS"])[0]["phi_res"], axis, bool(rows_of(corrections))

    layers["SOILS"].undoStack().undo()
    assert state() == (8, -12, False)
    corrections.undoStack().redo()
    assert state() == (7.5, -6, True)
    settle(shown)
    click(shown.undo)
    assert state() == (8, -12, False)
    assert factor(shown) == pytest.approx(before)


def test_saving_one_layer_does_not_undo_the_others(view):
    layers, shown = opened(view)
    type_into(shown.section_tab.controls.station, "66")
    type_into(shown.section_tab.controls.strengths["c_res"], "4")
    apply(shown)
    assert layers["AXIS"].commitChanges()
    assert rows_of(layers["SOILS"])[0]["c_res"] == 4


def test_a_slip_line_is_dragged_and_drawn_and_the_sliding_soil_follows_it(view):
    _, shown = opened(view)
    plot, axes = shown.section_tab.plot, shown.section_tab.plot.drawing.section
    level = np.interp(60, *shown.trial.profile.slip.T)
    drag(plot, in_plot(plot, axes, 60, level), in_plot(plot, axes, 60, level - 2))
    assert np.interp(60, *shown.trial.profile.slip.T) == pytest.approx(level - 2, abs=0.4)
    click(shown.section_tab.draw_slip)
    for station, depth, button in ((38, 1, LEFT), (50, 5, LEFT), (72, 5, LEFT), (84, -1, LEFT), (90, 0, RIGHT)):
        click(plot, in_plot(plot, axes, station, 100 + 0.23 * (60 - station) - depth), button)
    drawn, tried = shown.trial.profile.slip, factor(shown)
    assert np.c_[drawn[:, 0], 100 + 0.23 * (60 - drawn[:, 0]) - drawn[:, 1]] == pytest.approx(
        np.array([(38, 0), (50, 5), (72, 5), (84, 0)]), abs=0.3
    )
    assert tried < 1.5  # in the marl it would be above 5
    apply(shown)
    assert not shown.trial.changes
    assert shown.trial.profile.slip == pytest.approx(drawn, abs=1e-3)
    assert factor(shown) == pytest.approx(tried, abs=1e-3)
    assert "CORRECTIONS" in shown.loader.source.given


def test_a_strength_is_written_in_the_columns_own_unit(view):
    soils = [{"Ґрунт": s["name"], "γ": s["gamma"], "c (MPa)": s["c"] / 2000, "φ": s["phi"] - 6, "m": s["m"]} for s in SOILS]
    layers, shown = opened(view, soils=soils)
    type_into(shown.section_tab.controls.strengths["c"], "6")
    apply(shown)
    assert rows_of(layers["SOILS"])[0]["c (MPa)"] == pytest.approx(0.006)


def test_a_column_of_whole_numbers_refuses_a_fraction_and_nothing_is_changed(view):
    soils = QgsVectorLayer(
        "None?field=name:string" + "".join(f"&field={k}:integer" for k in SOILS[0] if k != "name"), "s", "memory"
    )
    soils.dataProvider().addFeatures(list(layer(SOILS).getFeatures()))
    layers = added(hillside() | {"SOILS": soils})
    run_in_project("designwall", ["PILES"], **layers, **QUICK)
    shown = view.open()
    type_into(shown.section_tab.controls.station, "66")
    type_into(shown.section_tab.controls.strengths["c_res"], "4.5")
    apply(shown)
    assert "cannot hold 4.5" in view.iface.messageBar().pushWarning.call_args.args[1]
    assert shown.trial.changes and not any(each.isEditable() for each in layers.values())
    assert rows_of(layers["AXIS"])[0]["geometry"].centroid.y - Y0 == pytest.approx(-12)
