"""The tutorial's steps with their pictures. screenshots.py runs this in the QGIS window."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import processing
from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtTest import QTest

from support.mouse import click, drag, in_plot, settle, wait_until
from support.window import (
    dialog,
    draw_outline,
    fill_form,
    finish,
    iface,
    layer,
    menu,
    open_example,
    picture,
    play,
    press,
    run,
    section_view,
)

Steps = Iterator[tuple[str, Any]]


def zoom_to(extent: Any) -> None:
    extent.scale(1.1)
    iface.mapCanvas().setExtent(extent)


def own_site() -> Steps:
    """From an empty project, with the example's terrain as the user's DEM."""
    example, project = str(Path("example.gpkg").absolute()), QgsProject.instance()
    processing.run("antislide:examplesite", {"OUTPUT": example, "LOAD": False})
    slides, soils = (QgsVectorLayer(f"{example}|layername={name}") for name in ("landslides", "soils"))
    slide = next(slides.getFeatures())
    press("job")
    panel = menu().panel
    project.addMapLayer(QgsRasterLayer(f"GPKG:{example}:dem", "dem"))
    wait_until(lambda: project.crs() == slides.crs())
    click(panel.site_tab.new)
    run(dialog())
    wait_until(panel.site_tab.draw.isEnabled)
    zoom_to(slide.geometry().boundingBox())
    outline = slide.geometry().simplify(0.5)
    draw_outline(panel, [(point.x(), point.y()) for point in outline.vertices()][:-1])
    fill_form([slide["name"]])
    for soil in list(soils.getFeatures())[1:]:
        click(panel.site_tab.soils)
        fill_form([soil[name] or "" for name in ("name", "gamma", "c", "phi", "m")])
    QTest.keyClicks(panel.site_tab.form.editors["MAX_DEPTH"], "7\r")
    wait_until(panel.site_tab.save.isVisible)
    yield "site.png", iface.mainWindow()
    click(panel.site_tab.save)
    project.clear()


def steps() -> Steps:
    """Each picture's name, and its widget."""
    menu().toolbar.setFixedWidth(menu().toolbar.sizeHint().width())
    yield "toolbar.png", menu().toolbar
    yield from own_site()
    open_example()
    panel = menu().panel
    finish(panel, panel.design)
    zoom_to(layer("LANDSLIDES").extent())
    yield "result.png", iface.mainWindow()
    view = section_view()
    plot, pile = view.section_tab.plot, view.trial.crossing.piles[0]
    drag(plot, *(in_plot(plot, plot.drawing.section, x, pile.head - 2) for x in (pile.station, pile.station + 15)))
    settle(view)
    yield "section.png", iface.mainWindow()
    click(view.discard)
    panel.open_page(panel.design_tab)
    panel.form.editors["DIAMETER"].setText("1.2")
    finish(panel, panel.design)
    layer("PILES").startEditing()
    layer("PILES").deleteFeatures([pile.id() for pile in layer("PILES").getFeatures()][14:17])
    wait_until(panel.check.isVisible)
    finish(panel, panel.check)
    panel.open_page(panel.variants_tab)
    yield "review.png", iface.mainWindow()
    panel.open_page(view.piles_tab)
    settle(view)
    yield "piles.png", panel


def script() -> list[str]:
    names = []
    for name, widget in steps():
        picture(name, widget)
        names.append(name)
    return names


play(script)
