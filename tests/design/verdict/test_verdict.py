"""Each rule of the verdict that guards safety, on a wall that would pass without it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from shapely.geometry import LineString, box

from antislide.antislide_plugin.design.ground.measures import Measure
from antislide.antislide_plugin.design.ground.terrain import Sampled
from antislide.antislide_plugin.design.site import Feature
from antislide.antislide_plugin.design.verdict.judge import judge
from antislide.antislide_plugin.design.verdict.load_cases import LoadCase, with_water_moved
from antislide.antislide_plugin.design.verdict.resistance import pile_resistance
from antislide.antislide_plugin.design.verdict.settings import CaseSettings, SiteLayoutSettings
from antislide.antislide_plugin.design.verdict.stability import over_width
from antislide.antislide_plugin.mechanics.pile.load import Anchor, PileLoad
from antislide.antislide_plugin.mechanics.slide_at_wall import SlideAtWall
from antislide.antislide_plugin.mechanics.slope.settings import Method, SlopeSettings
from antislide.antislide_plugin.mechanics.soil import Soil
from support.ground import hole
from support.hillsides import LOAM, MARL, bowl, oval, pile, plane, row, site_of, studied
from support.slopes import SLIDE

DEPTH, PLACE = bowl(deepest=5), 20  # a wall there holds the usual slide


@cache
def usual():
    return studied(depth=DEPTH)


def failures(verdict):
    found = {each.key for each in verdict.stability.findings() if not each.check.passes}
    return found | {
        check.key
        for wall in verdict.walls
        for index in np.flatnonzero(wall.failing)
        for check in wall.checks(index)
        if not check.passes
    }


def pressures(verdict):
    return [wall.loaded.on_strips.max() for wall in verdict.walls]


def test_a_sound_wall_passes_in_any_order():
    first, second = judge(usual(), row(PLACE)), judge(usual(), row(PLACE)[1::2] + row(PLACE)[::2])
    assert (first.status, second.status, judge(usual(), []).status) == ("ok", "ok", "fails")
    assert first.margins.lowest == second.margins.lowest


@pytest.mark.parametrize(
    ("piles", "key"),
    [
        (row(34), "below"),
        (row(-36), "over"),
        (row(PLACE, reach=12), "unheld"),
        (row(PLACE, kind=pile(length=4)), "embedment"),
        (row(PLACE, kind=pile(length=6)), "soil_toe"),
        (row(PLACE, kind=pile(bars=18, bar_d=16)), "crack"),
        (row(PLACE, spacing=6), "squeezing"),
        ([each for each in row(PLACE) if abs(each.xy[0]) > 15], "after"),
        (row(PLACE, head=100 + 0.23 * PLACE + 10), "embedment"),
        (row(PLACE, head=100 + 0.23 * PLACE - 4), "after"),
    ],
)
def test_each_way_to_fail(piles, key):
    verdict = judge(usual(), piles)
    assert verdict.status == "fails"
    assert key in failures(verdict)


def test_a_gap_fails_its_own_piles_only():
    verdict = judge(usual(), [each for each in row(PLACE) if abs(each.xy[0]) > 7])
    (wall,) = verdict.walls
    failing = [
        each.xy[0] for each, checks in zip(wall.loaded.wall.piles, verdict.pile_checks(wall)) if not all(c.passes for c in checks)
    ]
    assert sorted(failing) == [-8, 8]


def test_one_weak_pile_among_strong_ones_fails():
    piles = [replace(each, pile=pile(bars=18, bar_d=16)) if each.xy[0] == 0 else each for each in row(PLACE)]
    assert judge(usual(), piles).walls[0].failing.sum() == 1


def test_the_piles_share_out_the_whole_force_on_the_wall():
    loaded = (
        judge(usual(), row(PLACE, 3) + [replace(each, xy=(each.xy[0] + 1.5, PLACE + 3)) for each in row(PLACE, 3, 21)])
        .walls[0]
        .loaded
    )
    forces = sum(load.slide.pressure * load.spacing / load.rows for load in loaded.loads)
    assert forces == approx(loaded.on_strips @ usual().strips.widths[loaded.strips], rel=0.01)
    assert {load.rows for load in loaded.loads} == {1, 2}


def test_each_pile_stands_in_its_own_depth_of_slide():
    gully = bowl(deepest=5, extra=lambda x, y: 6 * np.exp(-(((x - 10) / 3) ** 2)))
    (wall,) = judge(studied(depth=gully), row(PLACE, kind=pile(length=9.5))).walls
    assert wall.loaded.ground.slip == approx(gully(wall.loaded.wall.xy), abs=0.01)
    assert np.all(np.abs(wall.loaded.wall.xy[wall.failing, 0] - 10) < 5) and wall.failing.any()


def logged(*strata):
    return [
        hole(y, *strata, x=x, slip_depth=5 * (abs(x) < 40 and abs(y) < 30) or None) for x in (-30, 0, 30) for y in (-20, 0, 20)
    ]


def test_soft_clay_under_a_crust_is_felt():
    soils, piles = (LOAM, MARL, Soil("soft", 18, 25, 12, m=2000)), row(PLACE, kind=pile(length=10))
    thick, thin = (
        judge(studied(soils=soils, boreholes=logged(("loam", 5), ("marl", bottom), ("soft", 40))), piles) for bottom in (30, 5.6)
    )
    assert thick.piles_pass and not thin.piles_pass


def test_the_given_capacity_of_a_pile_binds():
    verdict = judge(studied(depth=DEPTH, layout=SiteLayoutSettings(pile_capacity=100)), row(PLACE))
    assert {"capacity", "after"} <= failures(verdict)


def test_the_softest_layer_of_the_slide_decides_whether_it_flows():
    soils = (replace(LOAM, il=0.1), replace(LOAM, name="wet", il=0.6), MARL)
    verdict = judge(studied(soils=soils, boreholes=logged(("loam", 3), ("wet", 5), ("marl", 30))), row(PLACE))
    assert max(verdict.walls[0].loaded.loads, key=lambda load: load.slide.thickness).slide.il == 0.6
    assert "Plastic" in str(verdict.walls[0].squeezing[0][1].name)


def test_a_keep_out_fails_the_piles_near_it_and_a_cap_across_it():
    study = studied(depth=DEPTH, keep_out=[Feature("pipe", LineString([(3, 60), (3, -60)]))])
    verdict = judge(study, row(PLACE))
    assert (verdict.walls[0].failing.sum(), verdict.stability.passes, verdict.status) == (2, True, "fails")
    wide = [each for each in row(PLACE, capped=True) if each.xy[0] not in (2, 4)]
    assert "keep_out" in failures(judge(study, wide))
    assert "keep_out" not in failures(judge(study, [replace(each, capped=False) for each in wide]))


@pytest.mark.parametrize(("free", "passes"), [(16, True), (2, False)])
def test_an_anchor_holds_only_beyond_the_slip_surface(free, passes):
    verdict = judge(usual(), row(10, kind=pile(0.75, 10, 14, 25, Anchor(free, 6, 25, 0, 1000))))
    assert ("bond" not in failures(verdict)) == passes


def test_only_the_lowest_tier_counts_on_the_soil_below_and_only_on_request():
    plain, counting = (pressures(judge(studied(depth=DEPTH, counter_pressure=on), row(15) + row(-10))) for on in (False, True))
    assert counting[0] == approx(plain[0])
    assert counting[1] < plain[1] - 20


def test_a_lower_tier_takes_what_builds_up_below_the_upper():
    upper, lower = pressures(judge(usual(), row(15) + row(-10)))
    assert upper + lower == approx(pressures(judge(usual(), row(-10)))[0], rel=0.02)


def test_the_piles_take_the_worst_load_case_and_stand_in_its_water():
    def loads(**cases):
        return judge(studied(depth=DEPTH, water=4, cases=CaseSettings(**cases)), row(PLACE)).walls[0].loaded.loads[27].slide

    normal, high = loads(), loads(water_rise=2)
    assert high.pressure > normal.pressure + 20
    assert (normal.water, high.water) == approx((4, 2))
    assert loads(water_rise=0.1, water_factor=1).pressure == normal.pressure


def partial_case(**given):
    return studied(depth=DEPTH, cases=CaseSettings(partial_factors=True, water_rise=given.pop("rise", 0)), **given).ground.cases[
        -1
    ]


def test_partial_factors_weaken_both_strengths_and_take_the_high_water():
    slopes = partial_case(water=4, rise=1.5, soils=(LOAM, replace(MARL, phi=0))).slopes
    assert slopes.sheared.c[0] == approx(5 / 1.25) and slopes.intact.c == approx([14 / 1.25, 90 / 1.4])
    assert slopes.intact.tan_phi[0] == approx(np.tan(np.radians(17)) / 1.25)
    assert slopes.stack.ground - slopes.stack.water == approx(2.5)


@pytest.mark.parametrize(("place", "times"), [(box(-60, 30, 60, 38), 1.3), (box(-60, -38, 60, -30), 0.0)])
def test_a_variable_load_counts_more_where_it_drives_and_not_at_all_where_it_helps(place, times):
    factored = partial_case(loads=[Feature("load", place, {"load": 50})]).own
    strip = factored.strip == len(factored.slopes) // 2
    assert factored.slices.surcharge[strip].sum() == approx(times * 50 * 8, abs=1)


def test_no_long_term_strength_exceeds_the_usual_one():
    slopes = LoadCase("long_term", 1).applied(studied(soils=(replace(LOAM, c_long=8, phi_long=9), MARL)).ground.cases[0].slopes)
    assert (slopes.intact.c[0], slopes.sheared.c[0]) == (8, 5)
    assert slopes.sheared.tan_phi[0] == slopes.intact.tan_phi[0] == approx(np.tan(np.radians(9)))


def test_fresh_fill_adds_a_case_in_which_its_weight_gives_no_friction():
    study = studied(depth=DEPTH, measures=[Measure("fill", box(-60, -50, 60, -20), 2.0)])
    drained, fresh = (each.own.whole_factor(study.strips.widths) for each in study.ground.cases)
    assert fresh < drained > usual().whole_factor


def test_risen_water_stops_at_the_ground_and_leaves_open_water():
    wet = SLIDE.but(water=[(-5, 6), (8, 6), (38, 1), (45, 1)]).profile
    assert np.interp([0, 32, 42], *with_water_moved(wet, 2).water.T) == approx([8, 2.4, 1])


def test_a_shortfall_counts_from_the_width_of_its_depth():
    factors = np.array([2, 0.9, 2, 2, 1.0, 1.1, 2, 0.8, 0.9, 1.0, 2.0])
    assert over_width(factors, np.full(11, 2.0), np.full(11, 3.0)) == approx([2, 2, 2, 2, 1.1, 1.1, 2, 0.9, 0.9, 1.0, 2])
    assert over_width(factors, np.full(11, 2.0), np.full(11, 6.0))[4:10] == approx([2, 2, 2, 1, 1, 1])


@pytest.mark.parametrize("method", [Method.SHAKHUNYANTS, Method.SPENCER, Method.TRANSFER])
def test_back_analysis_gives_the_whole_slide_one_strength(method):
    study = studied(depth=DEPTH, water=2, slope=SlopeSettings(back_analyse=1.0, method=method))
    assert study.whole_factor == approx(1, abs=1e-4)
    assert not study.today.passes


def test_a_slide_without_a_slip_surface_is_judged_on_its_critical_one():
    bank = Sampled(lambda points: 100 + np.clip(points[:, 1], -10, 10) / 2, 1.0)
    holes = [hole(0, ("fill", 30), x=x) for x in (-10, 10)]
    study = studied([oval(40, 30)], bank, (Soil("fill", 20, 3, 19.6, m=5000),), depth=None, boreholes=holes)
    assert study.first_time and study.strips.stack.slip.max() > 2
    assert 0.9 < study.today.lowest < 1.0  # ACADS 1a: 0.93 by Janbu, and 0.99 by Spencer


def test_where_the_slope_below_is_let_go_the_piles_get_no_help_from_it():
    def verdict(**more):
        return judge(studied(depth=DEPTH, counter_pressure=True, **more), row(31))

    whole, road = verdict(), verdict(protect=[Feature("road", box(-60, 34, 60, 40))])
    assert (whole.status, road.status) == ("fails", "ok")
    middle = road.walls[0].loaded.loads[27]
    assert not middle.confined and middle.slide.pressure >= whole.walls[0].loaded.loads[27].slide.pressure
    strip = len(road.study.strips) // 2  # without the slide, the ground in front is the steep head of its slip surface
    assert road.pressures.front[strip, 0, 3] < 0.9 * whole.pressures.front[strip, 0, 3]
    assert verdict(protect=[Feature("house", box(-5, -60, 5, -50))]).status == "fails"


@settings(max_examples=6)
@given(st.lists(st.integers(10, 44), min_size=1, max_size=8), st.sampled_from([None, 1, 3]))
def test_taking_piles_away_or_shortening_them_never_raises_a_factor(which, shorter):
    whole = row(PLACE, kind=pile(1.0, 9.5, 18, 25))
    changed = [
        replace(each, pile=pile(1.0, 9.5 - shorter, 18, 25)) if i in which else each
        for i, each in enumerate(whole)
        if shorter or i not in which
    ]
    before, after = (np.minimum(judge(usual(), piles).margins.by_strip, 1.5) for piles in (whole, changed))
    assert np.all(after <= before * 1.01)


def test_walls_and_rows_are_found_among_shuffled_points():
    back = [replace(each, xy=(each.xy[0] + 1.5, 23.0)) for each in row(20, 3, 30)]
    stray = replace(row(0)[0], xy=(0.0, 5.0))
    piles = row(20, 3) + back + row(-15, 2.5, 40) + [stray]
    verdict = judge(usual(), [piles[i] for i in np.random.RandomState(1).permutation(len(piles))])
    assert [[len(each) for each in wall.loaded.wall.rows] for wall in verdict.walls] == [[37, 21], [33]]
    assert [(each.pile, each.key) for each in verdict.strays] == [(stray, "no_row")]


def test_level_ground_does_not_slide_however_soft():
    soils = (LOAM, Soil("soft", 18, 25, 0, m=2000))
    assert judge(studied(terrain=plane(0.01), soils=soils, depth=3), []).status == "stable"


def test_an_estimated_slide_is_not_thin_in_a_hollow():
    valley = Sampled(lambda points: 100 + 0.25 * points[:, 1] + 0.4 * abs(points[:, 0]), 1.0)
    site = site_of([oval(100, 100)], valley, depth=8)
    assert site.ground.slide(site.slides()[0]).slip.depth(np.zeros((1, 2))) == approx(8, rel=0.1)


def test_a_pile_that_spans_a_weak_layer_holds_a_shallow_slip_by_its_longer_lever():
    """A triangle over the top half of a slide h deep acts 2h/3 above its foot, and one over all of it h/3."""
    mush = Soil("loam", 19, 0.5, 2, m=50)
    load = PileLoad(
        SlideAtWall(pressure=100, thickness=6, slip_angle=10, c=14, phi=17, gamma=19, base_c=5000, base_phi=40, base_m=5e6), 2.0
    )

    def loads_at(_, depths):
        shallow = {"base_c": mush.c, "base_phi": mush.phi, "base_m": mush.m}
        return [replace(load, slide=replace(load.slide, thickness=each, **(shallow if each < 6 else {}))) for each in depths]

    given = pile_resistance([pile(length=10)], np.array([6.0]), loads_at, SiteLayoutSettings())[0]
    assert 0.5 < given[3] / given[5] < 0.7  # the pile bends most a little below the foot


def test_a_narrow_shortfall_is_excused_only_by_the_true_factors_beside_it():
    """The wall stops short of a narrow load, under which one strip falls short."""
    load = Feature("load", box(-0.5, 5, 0.5, 35), {"load": 120})
    study = studied(terrain=plane(0.16), depth=DEPTH, loads=[load])
    verdict = judge(study, [each for each in row(PLACE) if each.xy[0] > 20])
    assert verdict.status == "ok" and verdict.stability.by_strip.min() < 1.2
    assert verdict.stability.has_margins and not judge(usual(), row(PLACE)).stability.has_margins
