import io
import pickle
import re
import runpy
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from shapely.geometry import Point

import antislide
from antislide.antislide_plugin import api
from support.texts import ROOT

PAGE = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
WALL, INVENTORY, SECTIONS = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
SOILS = [{"name": "loam", "gamma": 19, "c": 6, "phi": 12}, {"name": "marl", "gamma": 21, "c": 90, "phi": 28, "m": 60000}]
SLIDE = {"name": "L1", "geometry": Point(0, 0).buffer(15), "max_depth": 3}


def site(**changes):
    return antislide.SiteTables(**{"terrain": lambda xy: 100 + 0.25 * xy[:, 1], "landslides": [SLIDE], "soils": SOILS} | changes)


def test_the_manuals_script_gives_the_independently_calculated_factor_and_pressure(capsys):
    """The section is the independent calculation of the verification page: 1.0081, and 342.5 kN/m at the wall."""
    exec(SECTIONS, {})
    factor, first_row, *_ = capsys.readouterr().out.splitlines()
    assert factor == "Factor today: 1.008"
    assert float(first_row.split()[0]) == pytest.approx(342.5, rel=0.01)
    assert first_row.endswith("ok")


def test_the_manuals_wall_passes_its_review_until_it_loses_piles(capsys):
    exec(WALL, {})
    assert capsys.readouterr().out.split() == ["fails", "ok", "fails"]


def test_the_manuals_inventory_gets_the_walls_of_one_run(tmp_path):
    """Its processes are spawned, as on Windows."""
    script = tmp_path / "inventory.py"
    spawning = "import multiprocessing\nmultiprocessing.set_start_method('spawn', force=True)\n"
    script.write_text(spawning + INVENTORY, encoding="utf-8")
    (tmp_path / "antislide").symlink_to(ROOT)
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    script.write_text(INVENTORY, encoding="utf-8")
    spread, names = pd.read_csv(io.StringIO(done.stdout)), runpy.run_path(str(script))
    whole = names["design"](names["site"]).frame("WALLS")
    assert set(spread["status"]) == {"ok"}
    pd.testing.assert_frame_equal(spread, whole[list(spread)], rtol=1e-9)


def test_a_slide_on_its_own_keeps_the_boreholes_of_its_neighbour():
    far = SLIDE | {"name": "L2", "geometry": Point(300, 0).buffer(15)}
    both = site(landslides=[SLIDE, far], boreholes=[{"name": "B1", "water_depth": 1, "geometry": Point(0, 0)}])
    assert [antislide.map_slides(each)["SLIDES"][0]["fs"] for each in both.by_slide()] == pytest.approx(
        [antislide.map_slides(site(), water_depth=1)["SLIDES"][0]["fs"]] * 2, rel=1e-3
    )


def test_every_public_name_is_offered_and_in_the_manual():
    for name in antislide.__all__:
        assert getattr(antislide, name) is getattr(api, name)
        assert re.search(rf"[`(]{name}\b", PAGE)
    assert not hasattr(antislide, "read_records")


def test_a_dataframe_may_have_blanks_units_and_an_index():
    soils = pd.DataFrame(SOILS).assign(c=[0.006, 0.09], c_res=pd.NA).rename(columns={"c": "c, MPa"}).set_index("name")
    listed, framed = (antislide.map_slides(site(soils=each)) for each in (SOILS, soils.convert_dtypes()))
    assert framed["SLIDES"][0]["fs"] == pytest.approx(listed["SLIDES"][0]["fs"])
    assert "estimated from the outline" in " ".join(framed.warnings)
    strips = pickle.loads(pickle.dumps(framed)).frame("STRIPS")
    assert [line.geom_type for line in strips["geometry"]] == ["LineString"] * len(listed["STRIPS"])


def test_an_empty_result_keeps_its_columns():
    stable = antislide.design_wall(site(soils=[SOILS[0] | {"c": 60}, SOILS[1]]))
    assert stable.frame("WALLS")["status"].tolist() == ["stable"]
    assert stable.frame("PILES")[["length", "bars"]].empty


def test_keywords_come_before_settings():
    settings = antislide.DesignSettings(ground=antislide.GroundSettings(water_depth=0))
    wet, dry = (antislide.map_slides(site(), settings, **more)["SLIDES"][0]["fs"] for more in ({}, {"water_depth": 50}))
    assert wet < dry == antislide.map_slides(site(), method="Shakhunyants")["SLIDES"][0]["fs"]


def test_an_array_is_bilinear_and_blank_beyond_its_data():
    journal, values = antislide.Journal(), np.ma.masked_equal([[1, 3, -9999], [5, 7, 9], [0, 11, 13]], 0)
    surface = antislide.RasterArray(values, 100, 50, 2).surface("DEM", journal)
    points = np.array([(101, 49), (102, 48), (100.5, 48), (104, 46), (104, 48), (102, 46), (99, 48)])
    np.testing.assert_allclose(surface(points), [1, 4, 2.5, 10, np.nan, np.nan, np.nan])
    assert "-9999" in str(journal.warnings[0])


@pytest.mark.parametrize(
    ("changes", "given", "error", "words"),
    [
        ({"soils": [SOILS[0] | {"phi": 110}]}, {}, antislide.AntislideError, r"SOILS.*row 1.*“phi”"),
        ({"soils": pd.DataFrame()}, {}, antislide.AntislideError, "SOILS.*no usable rows"),
        ({"landslides": [{"name": "L1"}]}, {}, antislide.AntislideError, "LANDSLIDES.*no usable rows"),
        ({"terrain": np.zeros((9, 9))}, {}, TypeError, "RasterArray"),
        ({"only": "L9"}, {}, ValueError, "L9"),
        ({}, {"WATER_DEPTH": 2}, TypeError, "Did you mean 'water_depth'"),
        ({}, {"base_m": -5}, antislide.AntislideError, "base_m.*out of range"),
        ({}, {"anchors": "seldom"}, ValueError, "where_cheaper, never, always"),
    ],
)
def test_bad_input_is_refused_by_name(changes, given, error, words):
    with pytest.raises(error, match=words):
        antislide.design_wall(site(**changes), **given)
