import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.spatial import cKDTree
from shapely import affinity
from shapely.geometry import LineString, MultiPoint, Point

from antislide.antislide_plugin.core.errors import InputError
from antislide.antislide_plugin.design.layout.axis import steps
from antislide.antislide_plugin.design.layout.settings import LayoutSettings
from antislide.antislide_plugin.mechanics.pile.settings import PileSettings
from antislide.antislide_plugin.mechanics.slide_at_wall import SlideAtWall
from support.walls import GROUND, design, drawn, moved, remeasure, row_points, size_at


def only_wall(layers, **settings):
    layout, warnings = design(layers, **settings)
    [wall] = layout.walls
    return wall, warnings


@st.composite
def sites(draw):
    width = draw(st.integers(25, 160))
    places = draw(st.lists(st.integers(1, 9), min_size=1, max_size=4, unique=True))
    pressures = {width * place / 10: draw(st.integers(20, 420)) for place in sorted(places)}
    ground = {"c": draw(st.integers(6, 40)), "slip_angle": draw(st.integers(0, 40)), "plastic": draw(st.booleans())}
    return drawn(width, pressures, width * draw(st.integers(-14, 14)) / 100, **ground)


@given(sites(), st.integers(120, 300), st.sampled_from([0.63, 0.75, 1.0]))
def test_every_passing_zone_keeps_each_rule(layers, capacity, diameter):
    wall, _ = only_wall(layers, pile_capacity=capacity, diameter=diameter)
    assert remeasure(wall, layers, capacity) > 0.98 or wall.status == "fails"


@example(drawn(49, {14.7: 20, 24.5: 207}), 77, True, False)
@given(sites(), st.integers(1, 359), st.booleans(), st.booleans())
def test_moving_rotating_or_mirroring_a_site_keeps_its_design(layers, angle, mirror, propose):
    def change(geometry):
        geometry = affinity.scale(geometry, -1 if mirror else 1, origin=(0, 0))
        return affinity.translate(affinity.rotate(geometry, angle, origin=(0, 0)), 412_345.678, 5_432_109.876)

    layers = layers | {"AXIS": []} if propose else layers
    first, second = (only_wall(site, pile_capacity=207)[0] for site in (layers, moved(layers, change)))
    one, other = ([(z.sizing.rows, z.sizing.spacing, z.status) for z in wall.zones] for wall in (first, second))
    assert one == other or (propose and one == other[::-1])  # a proposed axis may start at either flank
    if not propose:
        expected = [point.coords[0] for point in change(MultiPoint(np.vstack([z.points for z in first.zones]).tolist())).geoms]
        assert np.vstack([z.points for z in second.zones]) == pytest.approx(np.array(expected), abs=1e-3, rel=0)


def test_more_pressure_never_needs_fewer_piles():
    slides = [SlideAtWall(**GROUND, pressure=pressure) for pressure in range(0, 400, 20)]
    sizings = [size_at(slide, LayoutSettings(pile_capacity=180)) for slide in slides]
    assert np.all(np.diff([sizing.rows / sizing.spacing for sizing in sizings]) > -0.02)


@pytest.mark.parametrize("bow", [0, 12, -12])
def test_a_few_zones_waste_few_piles(bow):
    layers = drawn(150, {20: 90, 70: 300, 125: 140}, bow)
    wall, warnings = only_wall(layers, pile_capacity=220)
    assert 1 <= remeasure(wall, layers, 220) < 1.2
    assert 2 < len(wall.zones) < 8
    assert min(zone.end - zone.start for zone in wall.zones) > 7
    assert {zone.sizing.rows for zone in wall.zones} == {1, 2}
    assert wall.status == "ok"
    assert "fails" not in warnings


def test_the_second_row_is_staggered():
    wall, _ = only_wall(drawn(), pile_capacity=180)
    assert row_points(wall, 1) == pytest.approx(np.array([(x, 0) for x in range(-3, 64, 2)]), abs=1e-6)
    assert row_points(wall, 2) == pytest.approx(np.array([(x, 2) for x in range(-2, 63, 2)]), abs=1e-6)


@pytest.mark.parametrize("rise", [-25, -8, 8, 25])
@pytest.mark.parametrize(("ground", "widest", "closest"), [({}, 3, 1.35), ({"c": 0}, 0.752, 0.75)])
def test_rows_keep_their_distances_round_a_corner(rise, ground, widest, closest):
    layers = drawn(pressures={10: 270}, **ground) | {"AXIS": [{"geometry": LineString([(-9, 0), (31, rise), (69, 0)])}]}
    wall, _ = only_wall(layers, pile_capacity=100 if ground else 190)
    [zone] = wall.zones
    assert (zone.status, len(zone.rows) > 1) == ("ok", True)
    for row in zone.rows:
        assert closest - 0.006 < steps(row.points).min() <= steps(row.points).max() < widest
    assert cKDTree(zone.rows[0].points).query(zone.rows[1].points)[0].min() > 0.98 * zone.sizing.row_gap


@pytest.mark.parametrize("depth", [3, 6, -6, -9])
def test_three_rows_stay_apart_on_a_zigzag(depth):
    zigzag = LineString([(x, depth * (i % 2)) for i, x in enumerate(range(-12, 80, 9))])
    wall, _ = only_wall(drawn(plastic=True) | {"AXIS": [{"geometry": zigzag}]}, rows=3)
    [zone] = wall.zones
    apart = min(cKDTree(front.points).query(back.points)[0].min() for front, back in zip(zone.rows, zone.rows[1:]))
    assert apart > (zone.sizing.spacing - 0.75) / 2 / 0.17633 - 0.006 or wall.governs.key in ("row_gap", "overlap")


@pytest.mark.parametrize(("ground", "why"), [({"c": 0}, "without cohesion"), ({"slip_angle": 65}, "less than the diameter")])
def test_the_wall_is_closed_where_no_spacing_holds(ground, why):
    wall, warnings = only_wall(drawn(bow=6, **ground))
    assert steps(row_points(wall)) == pytest.approx(0.75)
    assert why in warnings
    assert "drainage" in warnings


def test_without_pressure_the_widest_spacing_governs():
    wall, warnings = only_wall(drawn(pressures={30: 0}), max_spacing=2.5)
    assert (wall.status, wall.governs.key, wall.zones[0].sizing.spacing) == ("ok", "max_spacing", 2.5)
    assert "no landslide pressure" in warnings


def test_only_the_overloaded_stretch_fails():
    wall, warnings = only_wall(drawn(120, {20: 100, 60: 400, 100: 100}), pile_capacity=200, max_rows=2)
    assert [zone.status for zone in wall.zones].count("fails") == 1
    failing = wall.zone_at(63)
    assert (failing.governs.key, failing.sizing.rows, failing.sizing.spacing) == ("capacity", 2, 1.35)
    assert failing.end - failing.start < 36  # 296 kN/m, which two rows carry, is exceeded over 28 m
    assert "Allow more rows" in warnings


@pytest.mark.parametrize(
    ("settings", "ground", "expected"),
    [
        ({"rows": 3}, {}, (3, 3.0, "ok")),
        ({"rows": 1}, {}, (1, 1.35, "fails")),
        ({"spacing": 2.37}, {}, (3, 2.37, "ok")),
        ({"spacing": 0.9}, {}, (1, 0.9, "ok")),
        ({"spacing": 5, "rows": 6}, {}, (6, 5, "fails")),
        ({"spacing": 2}, {"c": 0}, (2, 2, "ok")),
    ],
)
def test_imposed_rows_and_spacing_are_kept_and_checked(settings, ground, expected):
    wall, warnings = only_wall(drawn(bow=3, **ground), pile_capacity=180, **settings)
    assert (wall.zones[0].sizing.rows, wall.zones[0].sizing.spacing, wall.status) == expected
    assert steps(row_points(wall)) == pytest.approx(expected[1])
    assert ("not verified" in warnings) == bool(ground)


def test_a_given_capacity_does_not_hide_a_pile_that_breaks():
    wall, warnings = only_wall(drawn(pressures={30: 400}, c=60), pile_capacity=5000)
    assert wall.status == "fails"
    assert "the bars and the embedment shown are too weak" in warnings


def test_a_computed_capacity_gives_passing_piles_in_changing_ground():
    layers = drawn(120, {15: 80, 60: 420, 105: 200}, 8, c=35)
    for section, thickness, base_c in zip(layers["SECTIONS"], (3, 9, 5), (120, 60, 40)):
        section.update(thickness=thickness, base_c=base_c)
    wall, _ = only_wall(layers)
    assert wall.status == "ok"
    assert len({zone.sizing.pile.embedment for zone in wall.zones}) > 1
    for zone in wall.zones:
        for row, levels in zip(zone.rows, zone.levels):
            thickness = np.interp(row.points[:, 0], (15, 60, 105), (3, 9, 5))
            assert set(levels.lengths) == {zone.sizing.pile.length}
            assert np.all(levels.lengths - thickness > zone.sizing.pile.embedment - 0.15)


def test_a_slide_thicker_than_the_longest_pile_fails():
    wall, warnings = only_wall(drawn(thickness=12), pile=PileSettings(max_length=10))
    assert wall.status == "fails"
    assert "It fails" in warnings


def test_quantities_of_the_handbook_wall():
    wall, _ = only_wall(drawn(), pile_capacity=180)
    pile, totals = wall.zones[0].sizing.pile, wall.quantities
    assert totals.drilling == pytest.approx(67 * (5.6 + pile.embedment))
    assert totals.concrete == pytest.approx(0.44179 * totals.drilling + 66 * 2.95 * pile.cap.height, rel=1e-3)
    assert all(wall.zones[0].cap.contains(Point(centre).buffer(0.425)) for centre in wall.zones[0].points)


@pytest.mark.parametrize(
    "settings", [{"spacing": 2000}, {"spacing": 0.5}, {"max_spacing": 0.5}, {"spacing": 3, "max_spacing": 2}]
)
def test_impossible_spacings_are_refused(settings):
    with pytest.raises(InputError, match=r"(?i)spacing"):
        LayoutSettings(**settings)


def test_a_site_in_millimetres_is_refused():
    with pytest.raises(InputError, match="more than 50000 piles"):
        design(moved(drawn(), lambda geometry: affinity.scale(geometry, 1000, 1000, origin=(0, 0))), pile_capacity=180)


@pytest.mark.parametrize("layers", [drawn(150, {20: 90, 70: 300, 125: 140}, 12), drawn(71, {9: 410, 50: 35}, -8, c=35)])
def test_an_axis_drawn_backwards_gives_the_same_piles(layers):
    backwards = layers | {"AXIS": [{"geometry": LineString(layers["AXIS"][0]["geometry"].coords[::-1])}]}
    first, second = (only_wall(site, pile_capacity=207)[0] for site in (layers, backwards))
    assert row_points(first) == pytest.approx(row_points(second)[::-1], abs=1e-6)
    assert first.quantities.piles == second.quantities.piles
    for wall in (first, second):
        zone = wall.zones[-1]
        assert wall.alignment.axis.point(zone.rows[0].chainages) == pytest.approx(zone.rows[0].points, abs=1e-3)


def test_a_sharp_peak_gets_a_short_zone():
    layers = drawn(40, {17: 40, 20: 480, 23: 40}, c=60)
    wall, _ = only_wall(layers, pile_capacity=220)
    remeasure(wall, layers, 220)
    peak = wall.zone_at(wall.alignment.diagram.chainages[1])
    assert (peak.sizing.rows, peak.end - peak.start < 7.5) == (3, True)


@pytest.mark.parametrize("bow", [-15, 15])
def test_the_force_and_the_least_gap_hold_in_every_row_of_a_bend(bow):
    wall, _ = only_wall(drawn(pressures={30: 290}, bow=bow, c=35), pile_capacity=150)
    assert wall.status == "ok"
    for row in (1, 2, 3):
        gaps = steps(row_points(wall, row))
        assert 1.348 < gaps.min() <= gaps.max() < 3 * 150 / 290 + 0.002


def test_an_imposed_spacing_fails_only_where_the_soil_squeezes():
    wall, _ = only_wall(drawn(150, {20: 100, 75: 300, 130: 100}), spacing=3, rows=3, pile_capacity=320)
    assert [zone.status for zone in wall.zones] == ["ok", "fails", "ok"]
    assert wall.zones[1].end - wall.zones[1].start < 40  # the arch spans 3 m up to 248 kN/m, exceeded over 29 m


def test_a_zone_holds_the_soil_right_up_to_where_it_stops_being_plastic():
    layers = drawn(40, {0.1: 100, 39.9: 300}, c=25, slip_angle=0)
    for section, il in zip(layers["SECTIONS"], (0.8, 0.05)):
        section["il"] = il
    wall, _ = only_wall(layers, pile_capacity=1000)
    pressure = 100 + 200 * 0.4 / 0.75
    assert min(zone.sizing.critical for zone in wall.zones) == pytest.approx(5.6 * 0.75 * 25 * 5.14159 / pressure, rel=2e-4)


def test_a_given_capacity_governs_where_the_pile_carries_it():
    wall, _ = only_wall(drawn(), pile_capacity=250)
    assert (wall.governs.key, wall.zones[0].sizing.util) == ("capacity", pytest.approx(180 * 1.35 / 250))


@pytest.mark.parametrize(("noise", "spacing"), [(1e-11, 2.0), (1e-8, 1.95)])
def test_rounding_in_the_pressure_adds_no_row(noise, spacing):
    sizing = size_at(SlideAtWall(**GROUND, pressure=180 * (1 + noise)), LayoutSettings(pile_capacity=180))
    assert (sizing.rows, sizing.spacing, all(check.passes for check in sizing.checks)) == (2, spacing, True)


def test_the_pile_on_a_joint_is_of_the_zone_with_the_larger_force():
    wall, _ = only_wall(drawn(120, {15: 80, 60: 420, 105: 200}, 8, c=35))
    assert len(wall.zones) > 2
    for before, after in zip(wall.zones, wall.zones[1:]):
        forces = [zone.sizing.pressure * zone.sizing.spacing / zone.sizing.rows for zone in (before, after)]
        owner = next(i for i, zone in enumerate((before, after)) if np.abs(zone.rows[0].chainages - before.end).min() < 1e-6)
        assert forces[owner] >= forces[1 - owner]
