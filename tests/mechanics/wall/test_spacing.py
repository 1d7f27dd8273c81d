import math

import pytest

from antislide.antislide_plugin.mechanics.slide_at_wall import SlideAtWall
from antislide.antislide_plugin.mechanics.wall.spacing import Squeezing
from antislide.antislide_plugin.report.working import steps
from support.walls import GROUND


def row_gap(squeezing, spacing):
    return squeezing.soil.row_gap(spacing, squeezing.diameter)[0]


def soil(diameter=0.75, add_diameter=False, **changes):
    return Squeezing(SlideAtWall(**{**GROUND, "pressure": 180} | changes), diameter, add_diameter)


@pytest.mark.parametrize("changes", [{"plastic": True}, {"phi": 3.9}, {"il": 0.41}])
def test_soil_that_flows_takes_the_plastic_formula(changes):
    assert soil(**changes).critical == pytest.approx(2.399, abs=1e-3)


def test_soil_on_the_thresholds_arches():
    assert soil(il=0.4).critical == pytest.approx(4.414, abs=1e-3)
    assert soil(pressure=482, thickness=4.25, phi=4).critical == pytest.approx(1.012, abs=1e-3)


@pytest.mark.parametrize(
    "changes", [{"pressure": 39}, {"pressure": 0}, {"pressure": 0, "c": 0}, {"pressure": 0, "plastic": True}]
)
def test_a_small_pressure_is_held_at_any_span(changes):
    assert soil(**changes).critical == math.inf
    assert soil(**changes).check(30).passes


@pytest.mark.parametrize("changes", [{"slip_angle": 65}, {"c": 0}, {"c": 1}])
def test_only_touching_piles_hold_where_the_formula_gives_less_than_a_diameter(changes):
    assert soil(**changes).check(0.75).passes
    assert not soil(**changes).check(0.76).passes


def test_only_wide_piles_may_add_their_diameter():
    assert soil(add_diameter=True).critical == pytest.approx(4.414 + 0.75, abs=1e-3)
    assert soil(0.7, add_diameter=True).critical == pytest.approx(4.414, abs=1e-3)


def test_distance_between_rows():
    assert row_gap(soil(), 2) == 2
    assert row_gap(soil(pressure=700, thickness=8, c=15, phi=12, slip_angle=0), 1.5) == pytest.approx(2.863 * 1.5, rel=1e-3)
    assert row_gap(soil(plastic=True), 2) == pytest.approx(1.25 / 2 / 0.17633, rel=1e-4)
    assert row_gap(soil(pressure=732, thickness=5, c=10, phi=8, slip_angle=17), 0.75) == pytest.approx(7.285 * 0.75, rel=1e-3)
    assert row_gap(soil(c=0.1), 0.75) == 7.5
    assert row_gap(soil(phi=0), 2) == 6


@pytest.mark.parametrize("changes", [{}, {"plastic": True}, {"c": 0}, {"pressure": 10}, {"add_diameter": True}])
def test_the_working_ends_with_the_spacing(changes):
    assert str(steps(soil(**changes).check(2))[-1]) == "b = 2 m"
