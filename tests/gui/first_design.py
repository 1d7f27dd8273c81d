"""Run in the QGIS window by test_window.py: from the example to a design and a dragged wall, with the mouse."""

import processing
from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget, QGroupBox, QToolBar

from support.mouse import click, drag, in_plot, on_map, settle, wait_until
from support.window import WINDOW, dialog, finish, iface, layer, menu, open_example, play, press, section_view


def pick_section(view, name):
    line = next(each for each in layer("SECTIONS").getFeatures() if each["name"] == name).geometry()
    canvas, point = iface.mapCanvas(), line.interpolate(line.length() / 2).asPoint()
    click(view.section_tab.pick)
    click(canvas.viewport(), on_map(canvas, point.x(), point.y()))
    settle(view)
    return line


def drag_wall(view, metres):
    """The pressure at each step of the drag."""
    plot, trial, pressures = view.section_tab.plot, view.trial, []
    pile = trial.crossing.piles[0]
    start, end = (in_plot(plot, plot.drawing.section, x, pile.head - 2) for x in (pile.station, pile.station + metres))
    drag(plot, start, end, lambda: pressures.append(trial.pressure_on(trial.crossing)))
    settle(view)
    return pressures


def docks():
    return [each for each in iface.mainWindow().findChildren(QDockWidget) if each.objectName().startswith("Antislide")]


def toolbox_headings():
    """Of a dialog that the plugin's own menu did not open."""
    shown = processing.createAlgorithmDialog("antislide:layoutpiles")
    shown.show()
    wait_until(shown.findChild(QGroupBox, "grpAdvanced").isHidden)
    found = wait_until(lambda: [box.title() for box in shown.findChildren(QGroupBox) if box.isVisible()])
    shown.close()
    return found


def script():
    seen = {}
    open_example()
    panel = menu().panel
    panel.form.editors["DIAMETER"].setText("1.2")
    finish(panel, panel.design)
    seen["zoom"] = iface.mapCanvas().extent().width() / layer("LANDSLIDES").extent().width()
    view, seen["piles"], seen["docks"] = section_view(), layer("PILES").featureCount(), len(docks())
    seen["notice"], seen["window"] = view.notice.text(), (iface.mainWindow().width(), iface.mainWindow().height()) == WINDOW
    seen["scrolls"] = view.section_tab.size() != panel.tabs.currentWidget().size()
    line = pick_section(view, "3–3")
    seen["section"], before = view.trial.section, view.trial.crossing.station
    seen["pressures"], seen["moved"] = drag_wall(view, -12), view.trial.crossing.station - before
    station, seen["trial"] = view.trial.crossing.station, view.notice.text()

    finish(panel, view.apply)
    settle(view)
    crossings = [line.lineLocatePoint(axis.geometry().intersection(line)) for axis in layer("AXIS").getFeatures()]
    seen["axis_miss"] = min(abs(each - station) for each in crossings)
    seen["wall_miss"], seen["variants"] = abs(view.trial.crossing.station - station), len(panel.job.variants)
    seen["pile_layers"] = len(QgsProject.instance().mapLayersByName(layer("PILES").name()))
    iface.setActiveLayer(layer("AXIS"))
    iface.mainWindow().activateWindow()
    wait_until(iface.mainWindow().isActiveWindow)
    QTest.keyClick(iface.mainWindow().windowHandle(), Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    seen["axes_after_undo"], seen["toolbox_headings"] = layer("AXIS").featureCount(), toolbox_headings()

    press("help")
    seen["help"] = wait_until(lambda: menu().help).page.toPlainText()
    menu().help.close()
    press("design")
    click(dialog().runButton())
    view.loader.reload()
    wait_until(lambda: any("section view" in task.description() for task in QgsApplication.taskManager().activeTasks()))
    seen["unloaded"] = utils.unloadPlugin("antislide")
    wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())
    layer("AXIS").rollBack()
    QgsProject.instance().clear()
    seen["dock_left"] = bool(docks())
    seen["toolbar_left"] = any(bar.isVisible() for bar in iface.mainWindow().findChildren(QToolBar, "AntislideToolbar"))
    return seen


play(script)
