from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely.geometry import LineString

from antislide.antislide_plugin.core.journal import Journal
from antislide.antislide_plugin.design.ground.slide_floor import caution_if_deeper, slide_floor
from antislide.antislide_plugin.design.live import slip_line
from antislide.antislide_plugin.design.live.changes import Changes
from antislide.antislide_plugin.design.live.judged import Judged
from antislide.antislide_plugin.design.live.study import Study
from antislide.antislide_plugin.design.live.walls import crossings, with_wall_at
from antislide.antislide_plugin.design.site import Feature
from antislide.antislide_plugin.design.verdict.review import review_site
from antislide.antislide_plugin.design.verdict.settings import VerdictSettings
from antislide.antislide_plugin.mechanics.slope.profile import Profile, Stratum
from support.hillsides import oval, pile, row, site_of

GROUND = np.array([(0, 30), (100, 5)], dtype=float)
SLIP = np.array([(10, 27.5), (20, 20), (45, 13), (70, 9), (85, 8.75)])
places = st.tuples(st.floats(-50, 150), st.floats(-20, 60))


@given(places, places)
def test_a_dragged_slip_line_stays_in_the_ground_with_its_ends_on_it(start, end):
    x, z = slip_line.dragged(SLIP, GROUND, start, end).T
    depth = np.interp(x, *GROUND.T) - z
    assert np.all(np.diff(x) > 0) and x[0] > -1e-9 and x[-1] < 100 + 1e-9
    assert np.all(depth[1:-1] > 0) and depth[[0, -1]] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("points", [[], [(10, 0)], [(10, 0), (50, 0)], [(10, 0), (30, 40), (50, 0)]])
def test_clicks_that_cut_off_no_soil_give_no_line(points):
    assert slip_line.drawn(points, GROUND) is None


@pytest.mark.parametrize(("dip", "is_snapped"), [(0.4, True), (2.0, False)])
def test_a_line_under_the_floor_of_the_slide_snaps_back_or_is_called_out(dip, is_snapped):
    contact = np.vstack([GROUND[0], SLIP, GROUND[1]])
    strata = (Stratum("loam", GROUND - (0, 1)), Stratum("clay", contact), Stratum("marl", GROUND - (0, 40)))
    profile = Profile("A", GROUND, strata, slip=SLIP)
    line = slip_line.snapped(SLIP - np.outer([0, 0, 1, 0, 0], (0, dip)), slide_floor(profile))
    assert np.interp(45, *line.T) == pytest.approx(13 if is_snapped else 13 - dip)
    caution = caution_if_deeper(profile, line)
    assert caution is None if is_snapped else "2.00 m" in str(caution)


def hillside(**given):
    return site_of([oval(40, 50)], depth=4, water=3, **given)


def study_of(site, piles):
    return Study.of(site, piles, VerdictSettings(), 0, Journal())


def test_the_view_gives_the_verdict_of_a_review_and_shows_the_pile_that_fails():
    piles = row(-12, spacing=1.3, reach=22)
    piles[17] = replace(piles[17], pile=pile(length=3))
    study, (outcome,) = study_of(hillside(), piles), review_site(hillside(), piles, VerdictSettings(), Journal()).outcomes
    judged = Judged.of(study, Changes(), Journal())
    assert judged.verdict.status == outcome.status == "fails"
    assert judged.verdict.margins.by_strip == pytest.approx(outcome.verdict.margins.by_strip)
    failing = {name for name, each in judged.piles.items() if not each.passes}
    (wall,) = crossings(study, study.cut("", judged.weakest_place), Changes(), failing)
    assert [each.given for each in wall.piles] == [piles[17]]


def test_a_strip_through_a_gap_has_no_pile():
    study = study_of(hillside(), [each for each in row(-12, reach=22) if abs(each.xy[0]) > 3])
    shown = [len(crossings(study, study.cut("", v), Changes())[0].piles) for v in (0.0, 10.0)]
    assert shown == [0, 1]


@pytest.mark.parametrize("uphill", [False, True])
def test_a_dragged_wall_is_judged_as_piles_that_stood_there(uphill):
    site = hillside(sections=[Feature("A", LineString([(0, 60), (0, -60)][:: -1 if uphill else 1]))])
    study = study_of(site, row(-12, reach=22))
    cut = study.sections["A"]
    changes = with_wall_at(study, cut, Changes(), crossings(study, cut, Changes())[0], 60 + (5 if uphill else -5))
    tried, real = Judged.of(study, changes, Journal()), Judged.of(study_of(site, row(5, reach=22)), Changes(), Journal())
    assert cut.downhill == (-1 if uphill else 1)
    assert [each.factor for each in tried.findings(cut)] == pytest.approx([each.factor for each in real.findings(cut)], rel=0.01)
    (name,) = changes.axes
    assert 100 < tried.pressure_on(cut, name) == pytest.approx(real.pressure_on(cut, name), rel=0.01)
