"""The installed plugin in the real QGIS window, on a screen of 1366 by 768."""

import shutil
from pathlib import Path

import pytest

from support.installing import in_window

pytestmark = pytest.mark.skipif(not (shutil.which("xvfb-run") and shutil.which("qgis")), reason="needs Xvfb and the QGIS program")


def test_from_the_example_to_a_design_and_a_dragged_wall(tmp_path):
    seen = in_window(tmp_path, Path(__file__).with_name("first_design.py"))
    assert seen["piles"] > 20 and "pass every check" in seen["notice"]
    assert seen["window"] and not seen["scrolls"] and seen["docks"] == 1 and seen["zoom"] < 1.5
    assert (seen["section"], seen["moved"]) == ("3–3", pytest.approx(-12, abs=0.6))
    assert len(set(seen["pressures"])) == 4 and "Trial" in seen["trial"]
    assert seen["axis_miss"] < 0.01 and seen["wall_miss"] < 0.5
    assert seen["variants"] == 2 and seen["pile_layers"] == 1
    assert seen["axes_after_undo"] == 0
    assert "Open the example" in seen["help"] and "Prices" in seen["toolbox_headings"]
    assert seen["unloaded"] and not seen["dock_left"] and not seen["toolbar_left"]


def test_a_job_from_an_empty_project_to_variants_that_outlast_it(tmp_path):
    seen = in_window(tmp_path, Path(__file__).with_name("whole_job.py"))
    assert seen["missing"] == [4, 2, 0]
    assert (seen["tree"], seen["terrain_drawn_as"]) == (["LANDSLIDES", "SOILS", "dem"], "hillshade")
    assert (seen["outline_asks"], seen["soil_asks"], seen["cut_headers"]) == (2, 5, 0)
    assert seen["dialog_screens"] < 2.5
    assert (seen["designed"], float(seen["diameter"]), seen["pile_layers"]) == (["ok", "ok"], 1, 1)
    assert (seen["edited"], seen["undone"]) == (["ok", "unchecked"], seen["designed"])
    assert "unchecked" in seen["layer_name"] and "Factor" not in seen["unchecked_card"]
    assert seen["viewed"] == ["fails", [3]]
    assert (seen["checked"], seen["names"]) == (["ok", "unchecked", "fails"], ["Variant 1", "Variant 2", "Variant 2, checked"])
    assert seen["reopened"] == seen["as_before"] == seen["checked"] and seen["reports"] == [True] * 3
    assert seen["layers_after"] == seen["layers_before"] and all(seen["layers_after"].values())
    assert seen["wetter"] == seen["weakened"] == ["unchecked"] * 3 and seen["exported"] == ["unchecked"]
    assert seen["tidied"] == ["Стіна <b>", "Variant 2, checked"] and seen["schedule_kept"]
