"""Ground and piles that must never pass. Each stands beside a like case that does, so that only its own fault fails it."""

import numpy as np
import pytest
from shapely.geometry import LineString, MultiPolygon, Point, box

import antislide
from support.hillsides import studied

LOAM = {"name": "loam", "gamma": 19, "c": 14, "phi": 17, "c_res": 5, "phi_res": 10, "m": 5000}
MARL = {"name": "marl", "gamma": 21, "c": 90, "phi": 28, "m": 60000}
HEAVY = {"diameter": 1.5, "length": 18, "bars": 32, "bar_d": 40, "type": "T"}
ANCHORED = {"diameter": 1.2, "length": 14, "bars": 24, "bar_d": 32, "anchor_fr": 12, "anchor_bd": 14, "anchor_pre": 300}


def taper(y):
    return np.clip((1 - (y / 40) ** 2) * 1.5, 0, 1)


def site(ground=lambda x, y: 0.23 * y, depth=lambda x, y: 6 * taper(y), outlines=None, soils=(LOAM, MARL), **more):
    slides = [{"name": f"L{i}", "geometry": each} for i, each in enumerate(outlines or [box(-20, -40, 20, 40)])]
    return antislide.SiteTables(lambda p: 120 + ground(*p.T), slides, soils, 0.5, slip_depth=lambda p: depth(*p.T), **more)


def mapped(*arguments, **given):
    return antislide.map_slides(site(*arguments, **given))["SLIDES"][0]


def checked(y, spacing, pile, schedule=()):
    piles = [pile | {"geometry": Point(x, y)} for x in np.arange(-24, 24.01, spacing)]
    return {wall["status"] for wall in antislide.check_wall(site(), piles, schedule)["WALLS"]}


def bars(top):
    return {"type": "T", "role": "main", "count": 32, "bar_d": 40, "top": top, "length": 18 - top}


@pytest.mark.parametrize("feature", [Point(0, 0), Point(1, 0), box(-1.5, -1.5, 1.5, 1.5)])
def test_a_small_protected_feature_is_endangered_by_the_slide_round_it(feature):
    assert mapped(protect=[{"geometry": feature}])["status"] == "fails"


def test_bars_count_only_where_they_are():
    assert [checked(-5, 1.52, HEAVY, [bars(top)]) for top in (0, 7)] == [{"ok"}, {"fails"}]


def test_a_spiral_that_stops_short_is_not_replaced_by_a_better_one():
    spiral = {"type": "T", "role": "spiral", "count": 1, "bar_d": 6, "length": 100, "pitch": 1, "top": 0, "bottom": 17}
    with pytest.raises(antislide.AntislideError, match="no spiral from 17 to 18 m"):
        checked(-5, 1.52, HEAVY, [bars(0), spiral])
    with pytest.raises(antislide.AntislideError, match="spiral_d"):
        checked(-5, 1.52, HEAVY | {"spiral_s": 1})


def test_an_anchor_counts_only_from_the_ground_uphill():
    changes = ({}, {"anchor_azi": 180}, {"head_z": 120 - 0.23 * 15 + 5, "length": 19})
    assert [checked(-15, 1.4, ANCHORED | change) for change in changes] == [{"ok"}, {"fails"}, {"fails"}]
    with pytest.raises(antislide.AntislideError, match="anchor_d"):
        checked(-15, 1.4, ANCHORED | {"anchor_d": 0.05})


def test_piles_whose_cages_cut_each_other_do_not_all_count():
    assert checked(-15, 0.62, {"diameter": 1.2, "length": 14, "bars": 24, "bar_d": 32}) == {"fails"}


def test_a_bank_in_a_long_slide_is_seen():
    """A search of circles by Bishop's method gives the bank 1.01."""

    def bank(y):
        return 4 * np.clip((y - 7.5) / 1.5, 0, 1)

    ground, depth = (lambda x, y: 0.05 * y + bank(y)), (lambda x, y: (8 + bank(y)) * taper(y / 6))
    slide = mapped(ground, depth, [box(-10, -240, 10, 240)], (LOAM | {"c": 11}, MARL))
    assert slide["fs_min"] == pytest.approx(1.01, abs=0.06)


def test_narrow_loads_side_by_side_move_the_slide_together():
    loads = [{"load": 200, "geometry": box(x, 5, x + 2, 38)} for x in range(-20, 20, 4)]
    assert [mapped(lambda x, y: 0.18 * y, loads=own)["status"] for own in ((), loads)] == ["stable", "fails"]


@pytest.mark.parametrize(("cross_fall", "status"), [(0, "stable"), (-0.5, "fails"), (0.4, "fails")])
def test_a_spur_or_a_valley_gets_no_verdict_along_its_mean_direction(cross_fall, status):
    slide = mapped(lambda x, y: 0.1 * y + cross_fall * abs(x), lambda x, y: 4 * taper(y) * taper(x * 2))
    assert slide["status"] == status


def test_an_artesian_head_lifts_the_slide():
    """On an endless slope at 8 %, a head 4 m above the ground lowers the factor from 1.61 to 0.85."""
    factors = []
    for water in (0, -4):
        holes = [{"water_depth": water, "geometry": Point(x, y)} for x in (-15, 15) for y in (-25, 25)]
        factors.append(mapped(lambda x, y: 0.08 * y, boreholes=holes)["fs_min"])
    assert factors == pytest.approx([1.61, 0.85], abs=0.15)


def test_one_slide_in_two_outlines_is_not_judged_as_two_that_stand():
    halves = [box(-20, -40, 20, 0), box(-20, 0, 20, 40)]
    assert [mapped(lambda x, y: 0.15 * y, outlines=own)["status"] for own in (None, halves)] == ["stable", "fails"]


def line(y, spacing, pile, reach=24):
    return [pile | {"geometry": Point(x, y)} for x in np.arange(-reach, reach + 0.01, spacing)]


def wall(ground, piles, schedule=(), **given):
    """The wall that is most used."""
    return max(antislide.check_wall(ground, piles, schedule, **given)["WALLS"], key=lambda each: each["util"])


def test_a_gap_in_the_depth_raster_does_not_cut_the_slide_in_two():
    def holed(half):
        return lambda x, y: np.where(abs(y) < half, np.nan, 6 * taper(y))

    assert mapped(depth=holed(2))["fs_min"] == pytest.approx(mapped()["fs_min"], abs=0.01)
    with pytest.raises(antislide.AntislideError, match="too far"):
        mapped(depth=holed(15))


def test_a_cut_into_the_ground_under_a_long_slide_is_seen():
    """A search of circles by Bishop's method gives the face 1.11."""
    cut = {"measure": "cut", "height": 6, "face": 0.7, "geometry": box(-60, -500, 60, 0)}
    clay = {"name": "clay", "gamma": 19, "c": 14, "phi": 17, "m": 9000}
    ground, depth = (lambda x, y: 0.04 * y), (lambda x, y: 2 * taper(y / 3))
    assert 0.9 < mapped(ground, depth, [box(-10, -120, 10, 120)], (LOAM, clay), measures=[cut])["fs_min"] < 1.15


def test_the_side_of_a_cut_must_stand_too():
    """Culmann's wedge gives the steep face 0.91."""
    cuts = ({"measure": "cut", "height": 6, "face": face, "geometry": box(-15, -90, 15, 90)} for face in (2.5, 0.2))
    assert [mapped(lambda x, y: 0.1 * y, measures=[cut])["status"] for cut in cuts] == ["stable", "fails"]


def test_a_shallow_cut_on_a_wet_slide_has_sound_sides():
    cut = {"measure": "cut", "height": 1, "geometry": box(-12, 10, 12, 35)}
    slide = mapped(measures=[cut], water_depth=lambda points: np.full(len(points), 1.0))
    assert slide["fs_min"] < 1.2 and "side" not in str(slide.get("note"))


def test_anchors_that_ride_with_a_deeper_slide_add_nothing():
    """A seam lies below the whole grout body. Janbu's method needs 409 kN/m on it, against a design pressure of 233."""

    def ground(x, y):
        return 0.4 * np.clip(y, -22, 34)

    places = {f"{x} {y}": (x, y) for x in (-35, 0, 35) for y in (-17, 0, 17, 34, 60)}
    strata = [
        {"borehole": name, "soil": soil, "depth_to": max(ground(x, y) + 5 - 0.12 * y, 0.1) + more}
        for name, (x, y) in places.items()
        for soil, more in (("loam", 0), ("seam", 0.3), ("marl", 30))
    ]
    soils = (LOAM | {"c": 22, "phi": 24, "phi_res": 14}, {"name": "seam", "gamma": 19, "c": 2, "phi": 10, "m": 4000}, MARL)
    holes = [{"name": name, "geometry": Point(xy)} for name, xy in places.items()]
    depth, outline = (lambda x, y: np.maximum(np.minimum(4.8 + 0.28 * y, 0.7 * (9 - y)), 0)), box(-20, -17, 20, 9)
    seamed = site(ground, depth, [outline], soils, boreholes=holes, strata=strata)
    pile = {"diameter": 1, "length": 12, "bars": 18, "bar_d": 25}
    short = {"anchor_fr": 6.5, "anchor_bd": 10, "anchor_ang": 10, "anchor_pre": 200}
    bare, riding, held = (
        wall(seamed, line(0, 1.1, pile | anchor), anchor_bond=200)["fs_after"]
        for anchor in ({}, short, short | {"anchor_fr": 14, "anchor_ang": 25})
    )
    assert riding == pytest.approx(bare, abs=0.01) and bare < 1.1 and held > bare + 0.1


@pytest.mark.parametrize("cap", [0, 1])
def test_rows_above_the_crown_take_no_share(cap):
    soils = (LOAM | {"c": 40, "phi": 20, "c_res": 3, "phi_res": 8}, MARL)
    ground = site(lambda x, y: 0.3 * y, lambda x, y: 4 * taper(y * 40 / 12), [box(-20, -12, 20, 12)], soils)
    pile = {"diameter": 0.8, "length": 10, "bars": 12, "bar_d": 22, "cap": cap}
    two, four = (
        max(
            each["force"] for each in antislide.check_wall(ground, [p for y in rows for p in line(y, 1.5, pile)])["CHECKED_PILES"]
        )
        for rows in ((-2, 5.5), (-2, 5.5, 13, 20.5))
    )
    assert four == pytest.approx(two, rel=0.02)


def test_a_free_row_takes_no_more_than_reaches_it():
    """The slide is as thick at both rows, but its thrust builds up only below the upper one."""
    ground = site(lambda x, y: np.where(y > 5, 2.25, 0.45 * y))
    pile = {"diameter": 1.2, "length": 16, "bars": 24, "bar_d": 32}
    assert len(antislide.check_wall(ground, line(-2, 2, pile) + line(5.5, 2, pile))["WALLS"]) == 2


def test_a_useless_wall_below_does_not_bring_back_the_support_of_ground_that_is_let_go():
    ground = site(lambda x, y: np.where(y > 5, 0.24, 0.36) * (y - 5), protect=[{"geometry": box(-20, 12, 20, 22)}])
    small = line(-45, 3, {"diameter": 0.6, "length": 4, "bars": 8, "bar_d": 16})
    assert wall(ground, line(5, 1.5, HEAVY | {"length": 12}) + small)["status"] == "fails"


def test_piles_stand_in_the_long_term_strength():
    piles, weak = line(-5, 1.52, HEAVY | {"length": 13}), {"c": 2, "phi": 18}
    lasting = site(soils=(LOAM, MARL | {f"{name}_long": value for name, value in weak.items()}))
    assert wall(lasting, piles)["status"] == "ok"
    assert wall(lasting, piles, long_term_factor=1.2)["util"] == pytest.approx(
        wall(site(soils=(LOAM, MARL | weak)), piles)["util"], rel=0.02
    )


def test_soil_slides_over_buried_heads():
    """Shakhunyants's method gives 1.18 on the old surface with a hump over heads that are 4.4 m down."""
    assert wall(site(), line(-5, 1.52, HEAVY | {"head_z": 120 - 0.23 * 5 - 4.45}))["fs_after"] == pytest.approx(1.17, abs=0.02)


def test_the_bars_of_a_buried_pile_count_at_their_true_levels():
    def schedule(more):
        thick = {"bar_d": 40, "top": 3 + more, "length": 10.8, "coupled": 1}
        return [bars(0) | {"count": 30} | each for each in ({"bar_d": 25, "length": 3 + more}, thick)]

    buried = wall(site(), line(-5, 1.52, {"diameter": 1.5, "type": "T", "length": 14, "head_z": 115.95}), schedule(0))
    whole = wall(site(), line(-5, 1.52, {"diameter": 1.5, "type": "T", "length": 16.9}), schedule(2.9))
    assert buried["status"] == "fails" and buried["util"] == pytest.approx(whole["util"], rel=0.03)


def test_a_raster_gives_an_artesian_head_too():
    """The endless slope of `test_an_artesian_head_lifts_the_slide`."""
    slide = mapped(lambda x, y: 0.08 * y, water_depth=lambda points: np.where(abs(points[:, 1]) < 45, -4.0, 1.0))
    assert slide["fs_min"] == pytest.approx(0.85, abs=0.15)


def test_fresh_fill_presses_with_its_own_weight():
    soils = (LOAM, MARL | {"name": "light", "gamma": 6}, {"name": "gravel", "gamma": 21, "c": 5, "phi": 38}, MARL)
    gravel = {"measure": "fill", "height": 3, "soil": "gravel", "geometry": box(-35, -25, 35, 40)}
    light = {"measure": "fill", "height": 0.5, "soil": "light", "geometry": box(60, -5, 65, 0)}
    alone, both = (mapped(lambda x, y: 0.15 * y, soils=soils, measures=own) for own in ([gravel], [gravel, light]))
    assert alone["status"] == both["status"] == "fails"


def test_naming_its_halves_does_not_excuse_a_gap_in_a_wall():
    piles = [each for each in line(-5, 1.52, HEAVY) if abs(each["geometry"].x) > 2.3]
    halves = [each | {"wall": "AB"[each["geometry"].x > 0], "row": 1} for each in piles]
    assert wall(site(), piles)["status"] == wall(site(), halves)["status"] == "fails"


def test_a_depth_raster_keeps_its_depth_up_to_the_flanks():
    """A ramp of 60° would leave 1.7 m at a pile 1 m inside the outline."""
    piles = antislide.check_wall(site(), line(-5, 1.9, HEAVY, reach=19))["CHECKED_PILES"]
    assert [each["embedment"] for each in piles] == pytest.approx([12] * 21, abs=0.05)


def test_water_on_one_section_of_a_dry_site_is_not_ignored():
    section = {"name": "A", "geometry": LineString([(0, 60), (0, -60)])}
    water = [{"section": "A", "line": "water", "station": at, "elevation": 119 + 0.23 * (60 - at)} for at in (0, 120)]
    with pytest.raises(antislide.AntislideError, match="WATER_DEPTH"):
        mapped(sections=[section], corrections=water)


def test_a_weaker_soil_is_weaker_under_the_piles_too():
    study = studied().weakened(0.5)
    marl = study.wettest.stack.soils[-1]
    assert (marl.c, np.tan(np.radians(marl.phi))) == pytest.approx((45, np.tan(np.radians(28)) / 2))


STIFF = (LOAM | {"c": 50, "phi": 20}, MARL)


@pytest.mark.parametrize(("along", "across", "given"), [(0.18, 0.175, {}), (0.03, 0.16, {"seismic": 0.1})])
def test_a_spur_that_falls_obliquely_or_fails_only_in_one_load_case_gets_no_verdict(along, across, given):
    """An endless slope down the true fall line has a factor of about 0.9 in both."""
    spur = site(
        lambda x, y: along * y - across * abs(x), lambda x, y: 6 * taper(y / 2) * taper(x / 2.5), [box(-100, -80, 100, 80)]
    )
    assert "falls across" in str(antislide.map_slides(spur, **given)["SLIDES"][0]["note"])


def test_one_section_corrects_each_slide_that_it_crosses():
    section = {"name": "A", "geometry": LineString([(0, 100), (0, -100)])}
    slip = [
        {"section": "A", "line": "slip", "station": 100 - y, "elevation": 120 + 0.21 * y - 9 * taper(abs(y) - 50)}
        for y in range(100, -101, -2)
    ]
    outlines = [box(-20, 10, 20, 90), box(-20, -90, 20, -10)]
    twins = site(lambda x, y: 0.21 * y, lambda x, y: 3 * taper(abs(y) - 50), outlines, sections=[section], corrections=slip)
    upper, lower = (each["fs_min"] for each in antislide.map_slides(twins)["SLIDES"])
    assert upper == pytest.approx(lower, abs=0.01) and lower < 1.2


def test_rows_in_one_wedge_are_one_wall_whatever_their_names():
    piles = [each | {"wall": name, "row": 1} for name, y in (("A", -5), ("B", -7)) for each in line(y, 1.6, HEAVY)]
    assert len(antislide.check_wall(site(), piles)["WALLS"]) == 1


def test_walls_designed_side_by_side_pass_their_review():
    def depth(x, y):
        return np.where(x < 0, 7 * taper(y), 5 * taper((y - 2.5) * 1.23))

    pair = site(depth=depth, outlines=[box(-26, -40, -1, 40), box(0, -30, 25, 35)], soils=(LOAM | {"c": 25, "phi": 20}, MARL))
    design = antislide.design_wall(pair)
    review = antislide.check_wall(pair, design["PILES"], design["BAR_SCHEDULE"])
    assert {each["status"] for each in (*design["WALLS"], *review["WALLS"])} == {"ok"}


def test_a_drawn_wall_fails_where_its_end_stands_in_a_deeper_slide():
    axis = {"geometry": LineString([(0, -15), (25, -15)])}
    outlines = [box(0, -30, 25, 35), box(-26, -40, -0.5, 40)]
    pair = site(depth=lambda x, y: np.where(x < 0, 14 * taper(y), 5 * taper((y - 2.5) * 1.23)), outlines=outlines, axes=[axis])
    first = antislide.design_wall(pair, diameter=1.0, anchors="never", max_tiers=1)["WALLS"][0]
    assert first["status"] == "fails" and "stand in landslide" in str(first["note"])


def test_an_anchor_holds_nothing_in_the_slide_above():
    def depth(x, y):
        return 5 * taper((y + 22) * 2) + 16 * np.clip((y - 2) / 10, 0, 1) * np.clip((82 - y) / 20, 0, 1)

    anchor = {"anchor_fr": 30, "anchor_bd": 10, "anchor_pre": 150, "anchor_ang": 5}
    piles, outlines = line(-20, 1.25, {"diameter": 0.8, "length": 11, "bars": 14, "bar_d": 25} | anchor), [box(-20, -42, 20, -2)]
    sites = (site(lambda x, y: 0.3 * y, depth, own, STIFF) for own in (outlines, [*outlines, box(-20, 2, 20, 82)]))
    assert [antislide.check_wall(each, piles)["WALLS"][0]["status"] for each in sites] == ["ok", "fails"]


def test_a_dense_back_row_brings_no_more_anchors():
    """The even wall has as many piles, and as much anchor in each metre."""
    pile = {"diameter": 1, "length": 14, "bars": 20, "bar_d": 32, "cap": 1}

    def force(front, back, share):
        anchor = {"anchor_fr": 16, "anchor_bd": 12, "anchor_pre": 300 * share}
        piles = line(-5, front, pile | anchor) + line(-2.5, back, pile)
        found = antislide.check_wall(site(soils=STIFF), piles, anchor_stiffness=1e4 * share)["CHECKED_PILES"]
        return max(each.get("anchor_f") or 0 for each in found) / share

    assert force(3, 1.5, 1) == pytest.approx(force(2, 2, 2 / 3), rel=0.04)


def test_only_a_cap_on_the_ground_over_rows_that_stand_apart_makes_a_frame():
    pile = {"diameter": 1, "length": 14, "bars": 20, "bar_d": 28, "cap": 1}
    raised = [each for y in (-15, -12) for each in line(y, 1.4, pile | {"length": 18, "head_z": 124 + 0.23 * y})]
    half_capped = line(-15, 1.4, pile | {"cap": 0}) + line(-12, 1.4, pile)
    one_line = [each | {"wall": "A", "row": 1 + i % 2} for i, each in enumerate(line(-15, 1.05, pile | {"bar_d": 36}))]
    assert wall(site(soils=STIFF), line(-15, 1.4, pile) + line(-12, 1.4, pile))["status"] == "ok"
    assert {wall(site(soils=STIFF), piles)["status"] for piles in (raised, half_capped, one_line)} == {"fails"}


@pytest.mark.parametrize(
    "outlines",
    [
        [box(-20, -40, 20, -0.3), box(-20, 0.3, 20, 40)],
        [MultiPolygon([box(-20, -40, 20, -0.05), box(-20, 0.05, 20, 40)])],
        [box(-20, -40, 20, 14), box(-20, -14, 20, 40)],
    ],
)
def test_outlines_that_nearly_meet_or_overlap_on_one_slip_surface_are_one_slide(outlines):
    assert "move as one" in str(mapped(lambda x, y: 0.15 * y, outlines=outlines)["note"])


def test_a_pile_just_outside_a_steep_flank_is_pushed_over_the_slides_depth():
    piles = antislide.check_wall(site(), line(-5, 2.02, HEAVY, reach=20.2))["CHECKED_PILES"]
    outer = max(piles, key=lambda each: each["geometry"].x)
    assert outer["geometry"].x > 20 and outer["force"] > 100 and outer["embedment"] < 13
