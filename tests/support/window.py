"""Steps in the real QGIS window, for scripts that `qgis --code` runs."""

import json
import os
import sys
import traceback
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QDialog, QDialogButtonBox, QDockWidget, QLineEdit, QToolBar

from .mouse import RIGHT, click, on_map, settle, wait_until

iface = utils.iface
WINDOW = (1366, 700)  # what a 1366 by 768 screen leaves under a title bar and over a task bar
_TOOLBARS = ("mFileToolBar", "mMapNavToolBar", "mDigitizeToolBar", "mAttributesToolBar", "AntislideToolbar")


def play(script):
    """Run it once QGIS is up. Its result, and every exception of any slot, is left in found.json."""
    faults = []

    def note(kind, error, trace, *_, **__):
        faults.append("".join(traceback.format_exception(kind, error, trace)))

    def main():
        sys.excepthook = utils.showException = note
        try:
            _arrange()
            result = script()
        except BaseException:
            result = None
            faults.append(traceback.format_exc())
            picture("fault.png")
        Path("found.json").write_text(json.dumps({"result": result, "faults": faults}), encoding="utf-8")
        os._exit(0)

    QTimer.singleShot(0, main)


def _arrange():
    window = iface.mainWindow()
    wait_until(lambda: window.isVisible() and "antislide" in utils.plugins)
    for dock in window.findChildren(QDockWidget):
        dock.setVisible(dock.objectName() == "Layers")
    for toolbar in (each for each in window.findChildren(QToolBar) if each.parent() is window):
        toolbar.setVisible(toolbar.objectName() in _TOOLBARS)
    window.removeToolBarBreak(menu().toolbar)
    window.showNormal()
    window.setGeometry(0, 0, *WINDOW)
    iface.messageBar().clearWidgets()
    wait_until(lambda: (window.width(), window.height()) == WINDOW and menu().toolbar.width() > 200)


def menu():
    return utils.plugins["antislide"].menu


def press(name):
    """A button of the toolbar."""
    click(menu().toolbar.widgetForAction(menu().actions[name]))


def layer(name):
    """By the key of an input or a result."""
    found = QgsProject.instance().mapLayers().values()
    return next((each for each in found if name in map(each.customProperty, ("antislide/input", "antislide/output"))), None)


def open_example():
    press("example")
    wait_until(lambda: layer("LANDSLIDES"))


def dialog():
    def is_algorithm(widget):
        return isinstance(widget, QDialog) and widget.isVisible() and hasattr(widget, "runButton")

    found = wait_until(lambda: next(filter(is_algorithm, QApplication.topLevelWidgets()), None))
    wait_until(found.windowHandle().isExposed)
    return found


def feature_form():
    """The form that QGIS has opened for a new feature."""
    forms = (each for each in QApplication.topLevelWidgets() if each.isVisible() and each.inherits("QgsAttributeDialog"))
    return next(forms, None)


def fill_form(values, picture_name=None):
    """Type into that form, in the order of its first page, and accept it."""
    shown = wait_until(feature_form)
    wait_until(shown.windowHandle().isExposed)
    boxes = [each for each in shown.findChildren(QLineEdit) if each.isVisible()]
    for box, text in zip(sorted(boxes, key=lambda each: each.mapTo(shown, each.rect().center()).y()), values):
        box.setText(str(text))
    if picture_name:
        picture(picture_name, shown)
    buttons = next(each for each in shown.findChildren(QDialogButtonBox) if each.isVisible())
    click(buttons.button(QDialogButtonBox.StandardButton.Ok))
    wait_until(lambda: feature_form() is None)
    return len(boxes)


def draw_outline(panel, points):
    """With the mouse, up to the form that asks for its name."""
    canvas = iface.mapCanvas()
    click(panel.site_tab.draw)
    for point in points:
        click(canvas.viewport(), on_map(canvas, *point))
    click(canvas.viewport(), button=RIGHT)


def run(shown):
    """Press Run, and wait for the end."""
    ended = []
    shown.algorithmFinished.connect(lambda worked, _: ended.append(worked))
    click(shown.runButton())
    assert wait_until(lambda: ended) == [True]
    wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())


def finish(panel, button):
    """Press a button of the job panel, and wait for its run."""
    click(button)
    wait_until(lambda: panel.job.runner is None and not QgsApplication.taskManager().countActiveTasks())
    assert not panel.job.problem, panel.job.problem
    iface.messageBar().clearWidgets()


def section_view():
    press("section")
    view = wait_until(lambda: menu().panel).view
    settle(view)
    return view


def picture(path, widget=None):
    canvas = iface.mapCanvas()
    canvas.refresh()
    drawn = []
    canvas.mapCanvasRefreshed.connect(lambda: drawn.append(True))
    wait_until(lambda: (drawn and not canvas.isDrawing()) or not canvas.layers())
    (widget or iface.mainWindow()).grab().save(str(path))
