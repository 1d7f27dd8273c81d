"""designwall, through Processing."""

import re

import pytest
from shapely.geometry import LineString

from support.ground import raster
from support.hillsides import LOAM, MARL, oval
from support.running import RefusedError, layer, run

X0, Y0 = 500_000.0, 5_590_000.0
TABLES = ("PILES", "WALLS", "OPTIONS", "CHECKS", "SAVINGS", "DRAWN_SECTIONS", "PROFILES", "STABILITY", "DIAGRAM", "REPORT_TABLE")
SECTION = LineString([(X0, Y0 - 60), (X0, Y0 + 60)])


@pytest.fixture
def site(tmp_path):
    raster(tmp_path / "dem.tif", lambda x, y: 100 + 0.23 * (y - Y0) + 0 * x, X0 - 150, Y0 + 150, 2, 150)
    slides = [oval(60, 80, (X0, Y0), name="<b>L1</b>"), oval(2, 2, (X0 + 90, Y0), name="speck")]
    return {
        "DEM": str(tmp_path / "dem.tif"),
        "LANDSLIDES": layer([{"name": each.name, "geometry": each.geometry} for each in slides], "Polygon"),
        "SOILS": layer([{**vars(LOAM), "phi_sd": 1.5, "viscosity": 1e9}, vars(MARL)]),
        "SECTIONS": layer([{"name": "uphill", "geometry": SECTION}], "LineString"),
        "MAX_DEPTH": 6,
        "DIAMETER": 0.75,
        "ANCHORS": 1,
        "MAX_TIERS": 1,
    }


def test_the_tables_agree_and_the_report_is_whole(site, tmp_path):
    page = tmp_path / "report.html"
    out = run("designwall", TABLES, **site, WATER_DEPTH=5.5, WATER_RISE=0.5, WATER_FACTOR=1.15, REPORT=str(page))
    wall, speck = out["WALLS"]
    assert (wall["status"], wall["piles"]) == ("ok", len(out["PILES"]))
    assert (speck["status"], speck["governs"], speck["geometry"]) == ("fails", "too_small", None)
    for key, checks in (("after", ("after", "under", "unheld")), ("over", ["over"]), ("below", ["below"]), ("under", ["under"])):
        normal = [check["fs"] for check in out["CHECKS"] if check["check"] in checks and check["load_case"] == "normal"]
        assert wall[f"fs_{key}"] == min(normal) >= 1.2
    assert {(check["load_case"], check["required"]) for check in out["CHECKS"]} == {("normal", 1.2), ("high_water", 1.15)}
    assert all(check["fs"] >= check["required"] for check in out["CHECKS"])
    drilled = sum(pile["length"] for pile in out["PILES"])
    assert wall["cost"] == pytest.approx(
        120 * 0.75 * drilled + 130 * wall["concrete"] + 1100 * wall["steel"] + 12 * wall["couplers"]
    )
    assert (out["OPTIONS"][0]["chosen"], out["OPTIONS"][0]["cost"]) == (1, pytest.approx(wall["cost"]))
    assert [each["saving"] for each in out["SAVINGS"]] == pytest.approx([wall["cost"] - each["cost"] for each in out["SAVINGS"]])
    assert max(each["saving"] for each in out["SAVINGS"]) > 0.1 * wall["cost"]
    assert wall["pf_before"] > wall["pf_after"]
    text = page.read_text(encoding="utf-8")
    assert "<b>L1" not in text
    chapters = (
        "as it is.*Slices.*Piles of type.*across its width.*other ground.*long term.*Quantities.*Options.*cheaper.*Assumptions"
    )
    assert re.search(chapters, text, re.DOTALL)


def test_placed_sections_can_be_given_back(site):
    site["AXIS"] = layer([{"geometry": LineString([(X0 - 40, Y0 + 15), (X0 + 40, Y0 + 15)])}], "LineString")
    first = run("designwall", ["WALLS", "DRAWN_SECTIONS"], **{**site, "SECTIONS": None})
    second = run("designwall", ["WALLS"], **{**site, "SECTIONS": first.layer("DRAWN_SECTIONS")})
    assert [section["name"] for section in first["DRAWN_SECTIONS"]] == [f"S1-{number}" for number in range(1, 6)]
    assert second["WALLS"][0]["cost"] == pytest.approx(first["WALLS"][0]["cost"])


def test_a_stable_slide_has_one_record_and_a_report(site, tmp_path):
    out = run("designwall", TABLES, **{**site, "MAX_DEPTH": 2}, REPORT=str(tmp_path / "report.html"), REPORT_LANGUAGE=2)
    assert (out["WALLS"][0]["status"], out["WALLS"][0]["geometry"], out["PILES"]) == ("stable", None, [])
    assert "стійкі без стіни" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_spacing_below_the_diameter_is_refused(site):
    with pytest.raises(RefusedError, match="SPACING is less than the diameter"):
        run("designwall", ["WALLS"], **site, SPACING=0.7)
