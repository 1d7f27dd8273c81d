"""Small widgets that the tabs share."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QLayout, QSplitter, QTextBrowser, QToolButton, QWidget

from ..core.about import icon_path
from ..core.checks import FAILS, OK, UNCHECKED
from ..i18n import Text, formatted

COLOURS = {OK: "#d9f0dd", FAILS: "#f8d7d7", UNCHECKED: "#fff3cd"}
_WIDE = 1.7  # times its height, beyond which a split pane lies side by side


def button(label: Text, hint: Text, pressed: Callable[[], object] | None = None, icon: str = "") -> QToolButton:
    """With an `icon` and no action of its own, it is a switch that shows no text."""
    made = QToolButton()
    made.setText(str(label))
    made.setToolTip(str(hint))
    if icon:
        made.setIcon(QIcon(icon_path(icon)))
        made.setIconSize(QSize(18, 18))
    if pressed:
        made.clicked.connect(lambda: pressed())
    made.setCheckable(pressed is None)
    return made


def factor_text(factor: float) -> str:
    """Rounded down, so that one which falls short never reads as the required factor."""
    return formatted(math.floor(100 * factor + 1e-6) / 100, ".2f") if factor < 100 else "—"


def narrow_list(characters: int, hint: Text) -> QComboBox:
    """A long name does not widen the dock."""
    made = QComboBox()
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    made.setMinimumContentsLength(characters)
    made.setToolTip(str(hint))
    return made


def in_a_row(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    row.addStretch()
    return row


def folded(title: Text, content: QLayout) -> QgsCollapsibleGroupBoxBasic:
    """A heading that opens with a click."""
    box = QgsCollapsibleGroupBoxBasic(str(title))
    box.setLayout(content)
    box.setCollapsed(True)
    return box


class Split(QSplitter):
    """Two widgets with their `shares` of the room: one above the other, or side by side where that is wide."""

    def __init__(self, first: QWidget, second: QWidget, shares: tuple[int, int]) -> None:
        super().__init__(Qt.Orientation.Vertical)
        for index, widget in enumerate((first, second)):
            self.addWidget(widget)
            self.setStretchFactor(index, shares[index])
        self.setChildrenCollapsible(False)
        self._sizes = [1000 * share for share in shares]
        self.setSizes(self._sizes)

    def resizeEvent(self, event: Any) -> None:
        wanted = Qt.Orientation.Horizontal if self.width() > max(_WIDE * self.height(), 700) else Qt.Orientation.Vertical
        if wanted != self.orientation():
            self.setOrientation(wanted)
            self.setSizes(self._sizes)
        super().resizeEvent(event)


class FiguresPane(QTextBrowser):
    """Read-only figures, which keep their scroll position as they change."""

    def __init__(self) -> None:
        super().__init__()
        self._page = ""
        self.setOpenLinks(False)
        self.setMinimumSize(240, 60)
        self.setStyleSheet("QTextBrowser { background: white; color: #222; font-size: 8.5pt; }")

    def present(self, page: str) -> None:
        if page != self._page:
            bar, self._page = self.verticalScrollBar(), page
            position = bar.value()
            self.setHtml(page)
            bar.setValue(position)
