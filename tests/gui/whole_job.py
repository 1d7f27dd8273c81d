"""Run in the QGIS window by test_window.py: a job in the panel, on a slope whose CRS is in feet and not true to scale.

The terrain is that of the Oso landslide where that is at hand, and else a plane in its place. The outline and soils are made up.
"""

import os
from pathlib import Path

import numpy as np
from osgeo import gdal, osr
from qgis.core import QgsProject, QgsRasterLayer, QgsRectangle
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QScrollArea, QTableView

from support.mouse import click, settle, wait_until
from support.window import dialog, draw_outline, fill_form, finish, iface, layer, menu, picture, play, press, run, section_view

OSO = Path(os.environ["ANTISLIDE_SITES"], "oso", "Ososlid2014_f_6ftgrid.tif")
CRS, EAST, NORTH, FOOT = "EPSG:2927", 1_313_770, 1_078_570, 0.3048
SOILS = (("loam", 19, 5, 11, "stiff clay"), ("marl", 21, 90, 28, 60000))
project = QgsProject.instance()


def terrain():
    """The plane rises to the north at 1 in 4.4. Heights are in feet too."""
    if OSO.is_file():
        return str(OSO)
    file, crs = gdal.GetDriverByName("GTiff").Create("dem.tif", 100, 100, 1, gdal.GDT_Float32), osr.SpatialReference()
    crs.SetFromUserInput(CRS)
    file.SetProjection(crs.ExportToWkt())
    file.SetGeoTransform((EAST - 400, 8, 0, NORTH + 400, 0, -8))
    file.GetRasterBand(1).WriteRaster(0, 0, 100, 100, np.repeat(700 - 1.8 * np.arange(100), 100).astype("float32").tobytes())
    del file
    return str(Path("dem.tif").absolute())


def states(job):
    job.refresh()
    return [job.states[variant.key] for variant in job.variants]


def make_site(panel, seen):
    tab, seen["missing"] = panel.site_tab, [len(panel.site_tab.missing)]
    picture("empty.png")
    project.addMapLayer(QgsRasterLayer(terrain(), "dem"))
    wait_until(lambda: project.crs().isValid() and project.crs().isGeographic() is False)
    click(tab.new)
    dialog().setParameters({"OUTPUT": str(Path("site.gpkg").absolute())})
    picture("new_site.png", dialog())
    run(dialog())
    wait_until(tab.draw.isEnabled)
    seen["missing"].append(len(tab.missing))
    seen["tree"] = [node.layer().customProperty("antislide/input", "dem") for node in project.layerTreeRoot().findLayers()]
    seen["terrain_drawn_as"] = project.mapLayersByName("dem")[0].renderer().type()
    picture("terrain.png")
    iface.mapCanvas().setExtent(QgsRectangle(EAST - 130, NORTH - 130, EAST + 130, NORTH + 130))
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    draw_outline(panel, np.c_[EAST + 18 / FOOT * np.cos(turns), NORTH + 25 / FOOT * np.sin(turns)])
    seen["outline_asks"] = fill_form(["Slide"], "outline_form.png")
    for soil in SOILS:
        click(tab.soils)
        seen["soil_asks"] = fill_form(soil, "soil_form.png")
    for key, text in (("MAX_DEPTH", "4,5"), ("WATER_DEPTH", "2")):
        QTest.keyClicks(tab.form.editors[key], f"{text}\r")
    wait_until(tab.save.isVisible)
    picture("site.png")
    click(tab.save)
    table = iface.showAttributeTable(layer("SOILS"))
    wait_until(table.isVisible)
    picture("soil_table.png", table)
    header = table.findChild(QTableView, "mTableView").horizontalHeader()
    seen["cut_headers"] = sum(0 < header.sectionSize(each) < header.sectionSizeHint(each) for each in range(header.count()))
    table.close()
    seen["missing"].append(len(tab.missing))


def design_twice(panel, seen):
    """The section view is used in between, and the second run is that of the dialog."""
    panel.open_page(panel.design_tab)
    panel.form.editors["DIAMETER"].setText("0.75")
    finish(panel, panel.design)
    picture("design.png")
    section_view()
    picture("section.png")
    panel.open_page(panel.variants_tab)
    press("design")
    shown = dialog()
    shown.setParameters({"DIAMETER": 1})
    picture("dialog.png", shown)
    page = shown.mainWidget().findChild(QScrollArea)
    page.verticalScrollBar().setValue(page.verticalScrollBar().maximum())
    picture("dialog_end.png", shown)
    seen["dialog_screens"] = page.widget().height() / page.height()
    run(shown)
    seen["designed"], seen["diameter"] = states(panel.job), panel.form.editors["DIAMETER"].text()
    seen["pile_layers"] = sum(each.customProperty("antislide/output") == "PILES" for each in project.mapLayers().values())
    picture("two_variants.png")


def edit_and_check(panel, seen):
    job, piles = panel.job, layer("PILES")
    panel.open_page(panel.review_tab)
    click(panel.edit)
    picture("review.png")
    panel.open_page(panel.variants_tab)
    middle = [pile.id() for pile in piles.getFeatures()][piles.featureCount() // 2]
    piles.changeAttributeValue(middle, piles.fields().indexOf("length"), 3.0)
    wait_until(panel.check.isVisible)
    seen["edited"], seen["layer_name"], seen["unchecked_card"] = states(job), piles.name(), panel.card.toPlainText()
    picture("unchecked.png")
    piles.undoStack().undo()
    seen["undone"] = states(job)
    piles.undoStack().redo()
    view = section_view()
    seen["viewed"] = view.trial.judged.verdict.status, [each.given.pile.length for each in view.trial.crossing.piles][:1]
    picture("edited_section.png")
    panel.open_page(view.piles_tab)
    settle(view)
    picture("piles.png")
    panel.open_page(panel.variants_tab)
    finish(panel, panel.check)
    seen["checked"], seen["names"] = states(job), [variant.name for variant in job.variants]
    picture("variants.png")


def reopen(panel, seen):
    from antislide.antislide_plugin.gis.variants import read_report

    def held():
        return {each.name(): each.featureCount() for each in project.mapLayers().values() if hasattr(each, "featureCount")}

    job, seen["layers_before"] = panel.job, held()
    assert project.write(str(Path("job.qgz").absolute()))
    project.clear()
    assert states(job) == [] and project.read(str(Path("job.qgz").absolute()))
    seen["reopened"], seen["layers_after"] = states(job), held()
    seen["reports"] = ["<html" in read_report(job.site, variant.key) for variant in job.variants]
    panel.open_page(panel.site_tab)
    picture("reopened.png")


def change_the_ground(panel, seen):
    job, water, soils = panel.job, panel.site_tab.form.editors["WATER_DEPTH"], layer("SOILS")
    job.show(job.variants[0])
    for key, text in (("wetter", "1"), ("as_before", "2,0")):
        water.selectAll()
        QTest.keyClicks(water, f"{text}\r")
        seen[key] = states(job)
        picture(f"{key}.png")
    soils.startEditing()
    soils.changeAttributeValue(next(soils.getFeatures()).id(), soils.fields().indexOf("c"), 4.5)
    wait_until(panel.check.isVisible)
    seen["weakened"] = states(job)


def export(panel, seen):
    click(panel.export)
    shown = dialog()
    picture("export.png", shown)
    run(shown)
    shown.close()
    text = next(Path().glob("*/sheets.dxf")).read_text(encoding="cp1251")
    seen["exported"] = ["unchecked"] * ("UNCHECKED" in text or "НЕ ПЕРЕВІРЕНО" in text)


def script():
    seen = {}
    iface.newProject()
    press("job")
    panel = menu().panel
    for step in (make_site, design_twice, edit_and_check, reopen, change_the_ground, export):
        step(panel, seen)
    job = panel.job
    job.rename(job.variants[0], "Стіна <b>")
    job.delete(job.variants[1])
    job.show(job.variants[1])
    seen["tidied"], seen["schedule_kept"] = [each.name for each in job.variants], layer("BAR_SCHEDULE").featureCount() > 0
    return seen


play(script)
