"""What a search cannot see must still decide the section's status and its pressure."""

from dataclasses import replace

import numpy as np
import pytest

from antislide.antislide_plugin.core.journal import Journal
from antislide.antislide_plugin.mechanics.slope.analysis import analyse_sections
from antislide.antislide_plugin.mechanics.slope.settings import Method, SlopeSettings, SurfaceKind
from antislide.antislide_plugin.mechanics.soil import Soil
from antislide.antislide_plugin.tables.slope_results import stability_row
from support.slopes import ACADS_1A, SLIDE, slope

ACADS_SOIL = (ACADS_1A.soils["soil"], 20)


def searched(case, method=Method.BISHOP, surface=SurfaceKind.CIRCULAR, **more):
    journal = Journal()
    (result,) = analyse_sections([case.profile], case.soils, SlopeSettings(method=method, surface=surface, **more), journal)
    return result, stability_row(result), " ".join(map(str, journal.warnings))


@pytest.mark.parametrize("mirrored", [False, True])
def test_the_weaker_face_of_an_embankment_is_found_though_it_is_the_lower(mirrored):
    """The right face is ACADS 1a, with Bishop's 0.985."""
    bank = slope([(-70, 24), (-60, 24), (0, 35), (20, 35), (40, 25), (50, 25)], ACADS_SOIL)
    _, row, warnings = searched(bank.mirrored(0) if mirrored else bank)
    assert row["fs"] == pytest.approx(0.985, abs=0.003)
    assert row["reversed"] is mirrored
    assert row["fs_other"] > np.tan(np.radians(19.6)) * 60 / 11
    assert "not searched" not in warnings


def test_a_low_weak_bank_fails_the_section_but_does_not_take_its_diagram():
    """A vertical face in clay has Taylor's F = 3.83 c / (γ H)."""
    valley = slope([(0, 20), (200, 0), (210, 0), (210, 5), (230, 5)], (Soil("clay", 20, 25, 0), [(0, 19), (200, -1), (230, -1)]))
    result, row, warnings = searched(valley)
    assert row["fs"] > 1.2
    assert row["fs_other"] == pytest.approx(3.83 * 25 / 100, rel=0.015)
    assert row["status"] == "fails"
    assert "is not in the diagram" in warnings
    assert not result.diagram.pressure.any()


def test_a_search_does_not_hide_a_slip_line_at_residual_strength():
    """The slip line is that of the worked example: F = 1.0081, and 423 kN/m at 16 m."""
    old_slide = replace(SLIDE, soils={"loam": Soil("loam", 19, 30, 25, c_res=8, phi_res=11)})
    result, row, warnings = searched(old_slide, safety_factor=1.25)
    assert row["fs"] > 2
    assert row["fs_slip"] == pytest.approx(1.0081, abs=1e-4)
    assert row["status"] == "fails"
    assert "slip line has the factor 1.008" in warnings
    assert np.interp(16, result.diagram.station, result.diagram.pressure) == pytest.approx(423, rel=0.005)


def test_a_search_stays_on_the_face_with_the_slip_line_though_the_other_bank_is_higher():
    result, row, _ = searched(SLIDE.but(ground=[*SLIDE.profile.ground, (70, 20), (90, 20)]), safety_factor=1.25)
    assert not row["reversed"]
    assert row["fs_other"] < row["fs"]
    assert np.interp(16, result.diagram.station, result.diagram.pressure) > 420


@pytest.mark.parametrize("method", [Method.SPENCER, Method.MORGENSTERN_PRICE])
def test_a_steep_clay_slope_does_not_pass_because_its_weakest_circles_have_no_root(method):
    """Taylor's stability number at 60° is 0.191, so this slope is at its limit."""
    cutting = slope([(-30, 10), (0, 10), (5.774, 0), (36, 0)], (Soil("clay", 20, 0.191 * 200, 0), -3))
    result, row, _ = searched(cutting, method, safety_factor=1.05)
    assert row["fs_circle"] == pytest.approx(1, abs=0.005)
    assert row["status"] == "fails"
    assert result.diagram.pressure.max() > 0


def test_a_plain_slope_has_no_rivals():
    assert searched(ACADS_1A, Method.SPENCER)[0].other_surfaces == {}


def test_a_stable_slope_has_no_pressure_after_a_search():
    result, row, warnings = searched(slope(ACADS_1A.profile.ground, (Soil("firm", 20, 15, 30), 15)))
    assert row["status"] == "ok"
    assert not result.diagram.pressure.any()
    assert result.diagram.thickness.max() > 1
    assert "No surface is below the required factor" in warnings


def test_a_factor_that_cannot_be_trusted_never_passes():
    steep_toe = SLIDE.but(slip=[(0, 12), (6, 2), (38, -3), (38.6, 0)])
    _, row, warnings = searched(steep_toe, Method.SHAKHUNYANTS, SurfaceKind.GIVEN, safety_factor=1)
    assert row["fs"] > 1
    assert row["status"] == "fails"
    assert "Do not rely on the factor" in warnings
