"""The section view shows the piles on the map, through whatever happens to the project."""

import threading

import pytest
from qgis.core import QgsApplication, QgsFeature, QgsGeometry
from shapely.geometry import Point, box

from antislide.antislide_plugin.design.live.study import Study
from antislide.antislide_plugin.gui.widgets import COLOURS
from antislide.antislide_plugin.i18n import language
from support.mouse import click, double_click, hover, in_plot, settle, type_into, wait_until
from support.running import layer, rows_of, run
from support.site_layers import X0, Y0
from support.viewing import QUICK, SOILS, added, designed, hillside, on_site, run_in_project


def state(shown):
    return next(key for key, colour in COLOURS.items() if colour in shown.notice.styleSheet())


def test_an_empty_project_is_told_what_to_do(view):
    shown = view.open()
    assert "The Site tab lists what is missing" in shown.notice.text()
    assert not shown.apply.isVisible()


def test_edited_piles_are_shown_with_the_verdict_of_checkwall(view):
    layers = designed()
    shown, piles = view.open(), layers["PILES"]
    assert state(shown) == "ok"
    piles.startEditing()
    piles.deleteFeatures([pile.id() for pile in piles.getFeatures() if abs(pile.geometry().asPoint().x() - X0) < 5])
    assert (shown.section_tab.figures.toPlainText(), state(shown)) == ("", "unchecked")
    settle(shown)
    given = {key: each for key, each in layers.items() if key != "AXIS"}
    checked = run("checkwall", ["STRIPS", "CHECKED_PILES"], **given, MAX_DEPTH=4, WATER_DEPTH=3)
    judged = shown.trial.judged
    assert state(shown) == "fails" and not shown.trial.cut.section
    assert {name: pile.passes for name, pile in judged.piles.items()} == {
        pile["name"]: pile["status"] == "ok" for pile in checked["CHECKED_PILES"]
    }
    worst = min(checked["STRIPS"], key=lambda strip: strip["fs_after"] or 99)
    shown.section_tab.strip.setValue(worst["strip"])
    assert min(each.factor for each in judged.findings(shown.trial.cut)) == pytest.approx(worst["fs_after"], abs=1e-3)
    assert "✗" in shown.section_tab.figures.toPlainText()


def test_a_trial_that_passes_is_never_green(view):
    designed()
    shown = view.open()
    type_into(shown.section_tab.controls.rise, "-0.5")
    settle(shown)
    assert (shown.trial.judged.verdict.status, state(shown)) == ("ok", "unchecked")
    click(shown.discard)
    settle(shown)
    assert state(shown) == "ok"


def test_a_pile_is_picked_in_the_plot_and_on_the_map(view):
    piles = rows_of(designed()["PILES"])
    shown = view.open()
    tab = shown.piles_tab
    view.panel.open_page(tab)
    settle(shown)
    wanted = shown.trial.judged.piles["5"]
    click(tab.across, in_plot(tab.across, tab.across.figure.axes[1], wanted.v, wanted.head - 1))
    assert tab.pile is wanted and f"{piles[4]['length']:.1f} m" in tab.checks.toPlainText()
    shown.map.picked.emit(piles[9]["geometry"].buffer(0.2).exterior.interpolate(0))
    assert tab.pile.given.name == str(piles[9]["pile"])


def test_the_cursor_moves_a_marker_on_the_map(view):
    sections = {row["name"]: row["geometry"] for row in rows_of(designed()["SECTIONS"])}
    shown = view.open()
    plot = shown.section_tab.plot
    hover(plot, in_plot(plot, plot.drawing.pressure, 55, 10))
    marker, place = shown.map.cursor.center(), sections[shown.trial.cut.section].interpolate(55)
    assert shown.map.cursor.isVisible() and Point(marker.x(), marker.y()).distance(place) < 0.6


def test_each_of_several_slides_is_judged_by_itself(view):
    slides = designed()["LANDSLIDES"]
    other = QgsFeature(slides.fields())
    other.setAttributes(["bare"])
    other.setGeometry(QgsGeometry.fromWkt(box(X0 - 20, Y0 + 30, X0 + 20, Y0 + 60).wkt))
    slides.dataProvider().addFeature(other)
    shown = view.open()
    assert shown.trial.judged.piles and shown.section_tab.slides.count() == 2
    shown.section_tab.slides.activated.emit(1)
    settle(shown)
    assert shown.trial.study.strips.landslide.name == "bare" and not shown.trial.judged.piles


def test_a_place_is_chosen_before_any_design_and_its_variant_follows(view, project, tmp_path):
    on_site(tmp_path / "site.gpkg")
    shown, panel = view.open(), view.panel
    panel.job.describe_ground({"MAX_DEPTH": "4", "WATER_DEPTH": "3"})
    panel.form.fill(QUICK)
    settle(shown)
    assert state(shown) == "fails" and "has no wall" in shown.notice.text()
    plot = shown.section_tab.plot
    double_click(plot, in_plot(plot, plot.drawing.section, 68, 103))
    assert shown.trial.crossing.line.length == pytest.approx(40 + 2 * 3)
    click(shown.apply)
    wait_until(lambda: panel.job.shown or panel.job.problem)
    settle(shown)
    assert [wall.station for wall in shown.trial.crossings] == [pytest.approx(68, abs=0.3)]  # the axis at 72 m gave way
    assert state(shown) == panel.job.states[panel.job.shown.key] == "ok"

    type_into(shown.section_tab.controls.station, "64")
    shown.map.picked.emit(Point(X0 + 15, Y0))
    strip = shown.section_tab.strip.value()
    assert project.write(str(tmp_path / "project.qgs"))
    project.clear()
    assert not shown.trial.changes and shown.section_tab.figures.toPlainText() == ""
    assert project.read(str(tmp_path / "project.qgs"))
    settle(shown)
    assert shown.section_tab.strip.value() == strip and "Trial" in shown.notice.text()


@pytest.fixture
def held(monkeypatch):
    """Holds the view's task in its work until `release` is set."""
    entered, release, study = threading.Event(), threading.Event(), Study.of

    def waiting(*arguments):
        entered.set()
        release.wait(300)
        return study(*arguments)

    monkeypatch.setattr(Study, "of", waiting)
    yield entered, release
    release.set()


@pytest.mark.parametrize("event", ["remove", "close", "unload"])
def test_a_running_task_survives(view, project, held, event):
    layers, (entered, release) = designed(), held
    shown = view.open(wait=False)
    wait_until(entered.is_set)
    {"close": project.clear, "unload": view.close_dock}.get(event, lambda: project.removeMapLayer(layers["CONTOURS"].id()))()
    release.set()
    wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())
    if event == "unload":
        assert not [item for item in view.canvas.scene().items() if hasattr(item, "setIconSize")]
        return
    settle(shown)
    assert shown.loader.study is None and "needs the terrain" in shown.notice.text()


def test_names_stay_text_and_ukrainian_fits_the_panel(view):
    layers = hillside()
    layers["AXIS"].dataProvider().changeAttributeValues({1: {0: "<b>$x^$</b>"}})
    soils = [SOILS[0] | {"name": "суглинок $_$ " * 9}, SOILS[1]]
    run_in_project("designwall", ["PILES"], **added(layers | {"SOILS": layer(soils)}), **QUICK)
    with language("uk"):
        shown = view.open()
    assert "Стіна <b>$x^$</b>" in shown.section_tab.figures.toPlainText()
    needed = shown.section_tab.minimumSizeHint()
    assert needed.width() <= 490 and needed.height() <= 380
