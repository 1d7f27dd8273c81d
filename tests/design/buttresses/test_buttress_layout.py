import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import affinity
from shapely.geometry import LineString, Point, box
from shapely.ops import unary_union

from antislide.antislide_plugin.core.errors import InputError
from antislide.antislide_plugin.design.buttresses.settings import ButtressSettings
from antislide.antislide_plugin.mechanics.pile.settings import PileSettings
from antislide.antislide_plugin.mechanics.slide_at_wall import SlideAtWall
from antislide.antislide_plugin.mechanics.wall.buttress import SecantSettings
from antislide.antislide_plugin.mechanics.wall.soil_arch import ArchSettings, Planes, SoilArch
from support.walls import GROUND, buttresses, drawn, moved


def one_wall(layers, **chosen):
    layout, warnings = buttresses(layers, **chosen)
    return layout.walls[0], warnings


def standing(wall):
    """Each buttress in turn, as its zone and its piles' centres."""
    return [(zone, np.array([row.points[i] for row in zone.rows])) for zone in wall.zones for i in range(zone.count)]


def ends(zone):
    return zip(zone.rows[0].points, zone.rows[-1].points)


def closest(first, second):
    return np.linalg.norm(first[:, None] - second, axis=2).min()


def fanned(tilt):
    """Sections that meet uphill where `tilt` is positive."""
    layers = drawn(40, {5: 180, 35: 180})
    for section, sign in zip(layers["SECTIONS"], (-1, 1)):
        section["geometry"] = affinity.rotate(section["geometry"], sign * tilt, (20 + 15 * sign, 0))
    return layers


@settings(max_examples=8)
@given(st.lists(st.floats(0, 400), min_size=3, max_size=3), st.floats(-8, 8), st.floats(12, 40))
def test_every_span_holds_and_every_buttress_carries_what_it_collects(pressures, bow, c):
    layers = drawn(70, dict(zip((10, 35, 60), pressures)), bow, c=c)
    wall, _ = one_wall(layers)
    found = standing(wall)
    xs = np.array([piles[0, 0] for _, piles in found])
    axis, collected = layers["AXIS"][0]["geometry"], np.zeros(len(found))
    knots = [axis.project(axis.intersection(row["geometry"])) for row in layers["SECTIONS"]]
    assert wall.status == "ok"
    assert xs.min() < -2 and xs.max() > 72
    for i, ((first, left), (second, right)) in enumerate(zip(found, found[1:])):
        span = math.dist(left[0], right[0])
        along = np.interp(np.linspace(*(axis.project(Point(p[0])) for p in (left, right)), 9), knots, pressures)
        arch = SoilArch(SlideAtWall(pressure=along.max(), **GROUND | {"c": c}), span, ArchSettings())
        assert max(check.util for check in arch.checks()) < 1.002
        assert along.max() == 0 or arch.abutment < min(z.sizing.buttress.line.length for z in (first, second)) + 0.01
        assert np.ptp(left[:, 0]) < 1e-6 and left[-1, 1] > left[0, 1]
        collected[i : i + 2] += along.mean() * span / 2
    assert all(load <= zone.sizing.buttress.force * 1.002 + 1e-6 for load, (zone, _) in zip(collected, found))


@cache
def uniform(pressure):
    return one_wall(drawn(30, {15: pressure}))[0].zones[0].sizing


@settings(max_examples=10)
@given(st.integers(0, 12), st.integers(0, 12))
def test_more_pressure_never_widens_the_spacing(first, second):
    assert uniform(40 * max(first, second)).spacing <= uniform(40 * min(first, second)).spacing


@pytest.mark.parametrize(
    ("ground", "pressures"),
    [({"c": 70, "thickness": 9}, (160, 190, 460, 490)), ({"c": 40, "base_c": 25, "base_phi": 14}, (160, 190, 280, 310))],
)
def test_overloaded_buttresses_never_grow_lighter_or_further_apart(ground, pressures):
    found = [one_wall(drawn(8, {4: pressure}, **ground))[0].zones[0].sizing for pressure in pressures]
    for lighter, heavier in zip(found, found[1:]):
        assert heavier.spacing <= lighter.spacing and heavier.rows >= lighter.rows
        assert heavier.pile.length / heavier.spacing >= lighter.pile.length / lighter.spacing


def test_the_saving_that_a_note_promises_is_real():
    layers = drawn(8, {4: 250}, c=70, thickness=9)
    (wall, warnings), (lean, _) = one_wall(layers), one_wall(layers, max_rows=5)
    first, second = (each.quantities.drilling / each.zones[0].count / each.zones[0].sizing.spacing for each in (wall, lean))
    assert f"MAX_ROWS = 5 the buttresses would stand {lean.zones[0].sizing.spacing:.2f} m apart" in warnings
    assert f"{100 * (1 - second / first):.0f} % less" in warnings


@pytest.mark.parametrize(("bow", "tilt"), [(0, 20), (0, -20), (15, 20), (-15, -20), (15, -20), (-15, 20)])
def test_a_closed_wall_askew_is_sized_for_the_spans_at_its_joints(bow, tilt):
    layers = drawn(40, {5: 600, 35: 60}, bow, c=0, phi=30)
    layers["SECTIONS"][1]["geometry"] = affinity.rotate(layers["SECTIONS"][1]["geometry"], tilt, (35, 0))
    found = standing(one_wall(layers)[0])
    for (first, left), (second, right) in zip(found, found[1:]):
        assert math.dist(left[0], right[0]) <= min(first.sizing.width, second.sizing.width) + 1e-4


def test_the_caps_of_a_closed_wall_are_counted_once():
    wall, _ = one_wall(drawn(40, {5: 20, 35: 700}, c=0, phi=30))
    caps = [unary_union([box(*row - 0.475, *far + 0.475) for row, far in ends(zone)]) for zone in wall.zones]
    slabs = zip((cap - unary_union(caps[number:]) for number, cap in enumerate(caps, 1)), wall.zones)
    poured = wall.quantities.concrete - wall.quantities.drilling * math.pi * 0.75**2 / 4
    assert poured == pytest.approx(sum(slab.area * zone.sizing.pile.cap.height for slab, zone in slabs))


def test_a_span_that_only_the_sections_own_plane_allows_is_warned_of():
    wall, warnings = one_wall(drawn(20, {10: 130}), arch=ArchSettings(arch_planes=Planes.SECTION))
    assert (wall.status, wall.zones[0].sizing.spacing > 5) == ("ok", True)
    assert "only if the soil around confines it" in warnings


def test_a_cap_may_not_cross_a_feature_that_the_piles_clear():
    x, y = one_wall(drawn())[0].zones[0].rows[0].points[5]
    post = {"name": "Post", "clearance": 0, "geometry": Point(x + 0.45, y - 0.45)}
    assert one_wall(drawn() | {"KEEP_OUT": [post]})[0].governs.key == "keep_out"


def test_a_lower_tier_fails_with_the_one_that_relieves_it():
    layers = drawn(20, {10: None})
    layers["DIAGRAM"] = [{"section": "S1", "station": at, "pressure": load} for at, load in ((10, 0), (50, 150), (130, 250))]
    layers["AXIS"].append({"geometry": affinity.translate(layers["AXIS"][0]["geometry"], 0, 40)})
    layers["KEEP_OUT"] = [{"name": "Pipe", "geometry": LineString([(0, 41), (20, 41)])}]
    assert [wall.governs.key for wall in buttresses(layers)[0].walls] == ["keep_out", "upper_tier"]


def test_a_site_that_is_turned_and_drawn_backwards_gets_the_same_buttresses():
    layers = drawn(90, {10: 60, 45: 150, 80: 300})
    other = moved(layers, lambda shape: affinity.rotate(shape, 70, (0, 0)))
    other["AXIS"][0]["geometry"] = LineString(other["AXIS"][0]["geometry"].coords[::-1])
    first, second = one_wall(layers)[0], one_wall(other)[0]
    assert 2 <= len(first.zones) <= 6
    assert [zone.sizing.spacing for zone in first.zones] == [zone.sizing.spacing for zone in reversed(second.zones)]
    assert first.quantities.concrete == pytest.approx(second.quantities.concrete)


def test_quantities_count_every_pile_whole_and_steel_in_every_other():
    wall, _ = one_wall(drawn(), pile=PileSettings())
    [zone], quantities = wall.zones, wall.quantities
    pile, cap = zone.sizing.pile, zone.count * (4 * 0.55 + 0.95)
    assert (zone.sizing.rows, zone.sizing.row_gap, quantities.piles) == (5, 0.55, 5 * zone.count)
    assert quantities.concrete == pytest.approx(
        quantities.piles * pile.length * math.pi * 0.75**2 / 4 + cap * 0.95 * pile.cap.height
    )
    assert quantities.steel == pytest.approx(3 * zone.count * pile.steel + cap * pile.cap.steel)
    assert zone.cap.area == pytest.approx(cap * 0.95)


@pytest.mark.parametrize("tilt", [25, -25])
def test_buttresses_follow_fanned_sections_and_keep_the_span_at_the_wide_end(tilt):
    wall, warnings = one_wall(fanned(tilt), overhang=8)
    found, spacing = [piles for _, piles in standing(wall)], wall.zones[0].sizing.spacing
    east, north = found[0][-1] - found[0][0]
    assert math.degrees(math.atan2(east, north)) == pytest.approx(tilt)
    assert [np.linalg.norm(a - b, axis=1).max() for a, b in zip(found, found[1:])] == pytest.approx([spacing] * (len(found) - 1))
    assert "converge" in warnings


@pytest.mark.parametrize("layers", [drawn(20, c=0, phi=30), drawn(20, bow=4, c=0, phi=30), drawn(20, c=2)])
def test_soil_that_holds_no_arch_closes_the_wall(layers):
    wall, warnings = one_wall(layers)
    found = [piles for _, piles in standing(wall)]
    assert [closest(a, b) for a, b in zip(found, found[1:])] == pytest.approx([0.75] * (len(found) - 1), abs=1e-6)
    assert wall.status == "ok"
    assert "close the wall" in warnings and "drainage" in warnings
    assert ("without cohesion" in warnings) == (layers["SECTIONS"][0]["c"] == 0)


def test_a_closed_wall_stays_closed_between_unlike_buttresses_on_a_bend():
    wall, _ = one_wall(drawn(40, {5: 20, 35: 900}, 12, c=0, phi=30))
    found = [piles for _, piles in standing(wall)]
    assert len({zone.sizing.rows for zone in wall.zones}) > 1
    assert [closest(a, b) for a, b in zip(found, found[1:])] == pytest.approx([0.75] * (len(found) - 1), abs=1e-6)


@pytest.mark.parametrize(("ground", "governs"), [({}, "arch"), ({"c": 0}, "squeezing")])
def test_an_imposed_spacing_that_the_soil_does_not_hold_fails(ground, governs):
    wall, _ = one_wall(drawn(**ground), spacing=4.5)
    assert (wall.status, wall.governs.key) == ("fails", governs)


def test_plastic_soil_is_held_to_its_own_formula():
    wall, warnings = one_wall(drawn(plastic=1))
    assert wall.zones[0].sizing.spacing == 2.35  # 2 h d c (1 + pi/2) / E = 2.399
    assert "can flow" in warnings


def test_without_pressure_the_buttresses_are_nominal():
    wall, warnings = one_wall(drawn(60, {30: 0}))
    assert (wall.zones[0].sizing.rows, wall.zones[0].sizing.spacing, wall.status) == (3, 6, "ok")
    assert "nominal" in warnings


def test_a_thick_ring_is_warned_of_and_weak_ground_closes_the_spacing():
    assert "handbook's formula" in one_wall(drawn(c=30, slip_angle=60), arch=ArchSettings(3))[1]
    wall, warnings = one_wall(drawn(base_c=25, base_phi=14))
    assert wall.status == "ok"
    assert wall.zones[0].sizing.spacing < 3 and "no buttress that is allowed" in warnings


def test_a_given_capacity_limits_the_force_on_a_caged_pile():
    assert one_wall(drawn(), pile_capacity=170)[0].zones[0].sizing.rows == 7  # 648 kN on four cages


def test_what_cannot_be_built_fails():
    wall, warnings = one_wall(drawn(60, {30: 3000}, thickness=30, c=80))
    assert wall.status == "fails" and "may suit better" in warnings
    layers = drawn() | {"KEEP_OUT": [{"name": "Pipe", "geometry": LineString([(0, 3), (60, 3)])}]}
    assert one_wall(layers)[0].governs.key == "keep_out"
    layers = drawn()
    layers["AXIS"].append({"geometry": affinity.translate(layers["AXIS"][0]["geometry"], 0, 1.4)})
    assert one_wall(layers)[0].governs.key == "overlap"


def test_an_end_buttress_within_the_slide_is_warned_of():
    assert "Increase OVERHANG" in one_wall(fanned(25), overhang=0.2)[1]
    assert "OVERHANG" not in one_wall(drawn())[1]


@pytest.mark.parametrize(("chosen", "word"), [({"rows": 4}, "odd"), ({"secant": SecantSettings(overlap=0.4)}, "0.30 m")])
def test_impossible_buttresses_are_refused(chosen, word):
    with pytest.raises(InputError, match=word):
        ButtressSettings(**chosen)
