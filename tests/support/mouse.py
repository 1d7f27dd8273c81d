"""Use widgets as a person would: events go to the window, and Qt finds the widget under the cursor."""

import time

from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest

LEFT, RIGHT, PLAIN = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.KeyboardModifier.NoModifier
PATIENCE = 300  # seconds, only so that a fault ends


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        QTest.qWait(10)
        time.sleep(0.01)  # lets tasks have Python's lock
    return found


def _send(event, widget, point, *buttons):
    window = widget.window()
    event(window.windowHandle(), *buttons, widget.mapTo(window, widget.rect().center() if point is None else point))


def hover(widget, point):
    _send(QTest.mouseMove, widget, point)


def click(widget, point=None, button=LEFT):
    assert widget.isVisible() and widget.isEnabled()
    _send(QTest.mouseClick, widget, point, button, PLAIN)


def double_click(widget, point):
    _send(QTest.mouseDClick, widget, point, LEFT, PLAIN)


def drag(widget, start, end, on_the_way=lambda: None, steps=4):
    hover(widget, start)
    _send(QTest.mousePress, widget, start, LEFT, PLAIN)
    for step in range(1, steps + 1):
        hover(widget, start + (end - start) * (step / steps))
        on_the_way()
    _send(QTest.mouseRelease, widget, end, LEFT, PLAIN)


def type_into(box, text):
    box.selectAll()
    QTest.keyClicks(box, text.replace(".", box.locale().decimalPoint()))


def in_plot(canvas, axes, x, y):
    """The pixel of a point of a plot."""
    across, up = axes.transData.transform((x, y)) / canvas.devicePixelRatioF()
    return QPoint(round(across), round(canvas.height() - up))


def on_map(canvas, x, y):
    pixel = canvas.getCoordinateTransform().transform(x, y)
    return QPoint(round(pixel.x()), round(pixel.y()))


def settle(view):
    """Until the section view has computed and drawn everything."""
    canvases = (view.section_tab.plot, view.piles_tab.across, view.piles_tab.diagrams)
    wait_until(lambda: not (view.loader.is_busy or view.trial.is_busy) and all(c.is_drawn for c in canvases if c.isVisible()))
