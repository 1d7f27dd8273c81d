"""The Piles tab: the slide seen across its movement with all its piles, and one of them in detail."""

from __future__ import annotations

from collections.abc import Sequence
from textwrap import fill
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QSignalBlocker, pyqtSignal
from qgis.PyQt.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from ...design.live.judged import Judged, JudgedPile
from ...i18n import tr
from ...report import colours
from ...report.plots.common import FONT_SIZE
from ...report.plots.live import draw_across
from ...report.plots.pile import draw_pile
from ..canvas import Canvas
from ..widgets import FiguresPane, Split, button, in_a_row, narrow_list
from .pages import pile_page

_LABEL_WIDTH = 12  # characters under each of a pile's diagrams


class _Across(Canvas):
    """The plot of the piles across the slide. `clicked` gives an offset across the movement, and a level or None."""

    clicked = pyqtSignal(float, object)

    def __init__(self) -> None:
        super().__init__(constrained=True)
        self._marks: list[Any] = []
        self.mpl_connect("button_press_event", self._press)

    @property
    def moving(self) -> Sequence[Any]:
        return self._marks

    def present(self, judged: Judged | None) -> None:
        self.figure.clear()
        panels = draw_across(self.figure, judged) if judged else ()
        self._marks = [axes.axvline(np.nan, linewidth=6, alpha=0.25, color=colours.WATER, animated=True) for axes in panels]
        self.draw_idle()

    def mark(self, v: float) -> None:
        for line in self._marks:
            line.set_xdata([v, v])
        self.repaint_moving()

    def _press(self, event: Any) -> None:
        if event.inaxes is not None:
            self.clicked.emit(event.xdata, event.ydata if event.inaxes is self.figure.axes[1] else None)


class PilesTab(QWidget):
    """The tab that shows one pile and its checks.

    `pile` is the one in hand, at first the most used. `picked` follows its change.
    """

    picked = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._judged: Judged | None = None
        self.pile: JudgedPile | None = None
        self.names = narrow_list(14, tr("Pile"))
        self.pick = button(tr("Pick"), tr("Click a pile on the map."), icon="pick")
        self.across, self.diagrams, self.checks = _Across(), Canvas(constrained=True), FiguresPane()
        self.details = QTabWidget()
        self.details.setTabPosition(QTabWidget.TabPosition.East)
        self.details.addTab(self.diagrams, str(tr("Diagrams")))
        self.details.addTab(self.checks, str(tr("Checks")))
        page = QVBoxLayout(self)
        page.setContentsMargins(3, 3, 3, 3)
        page.setSpacing(2)
        page.addLayout(in_a_row(self.names, self.pick))
        page.addWidget(Split(self.across, self.details, (1, 1)), 1)
        self.names.currentIndexChanged.connect(self._show_pile)
        self.across.clicked.connect(self._pick_across)

    def present(self, judged: Judged | None) -> None:
        if judged is self._judged:
            return
        self._judged, piles, kept = judged, judged.piles if judged else {}, self.names.currentData()
        self.across.present(judged)
        self.setEnabled(judged is not None)
        with QSignalBlocker(self.names):
            self.names.clear()
            for name, pile in piles.items():
                self.names.addItem(f"{tr('Pile {name}', name=name)}, {pile.wall.name}{'' if pile.passes else ' ✗'}", name)
            worst = max(piles, key=lambda name: max(check.util for check in piles[name].checks), default=None)
            self.names.setCurrentIndex(self.names.findData(kept if kept in piles else worst))
        self._show_pile()

    def pick_at(self, xy: Sequence[float]) -> None:
        """The pile nearest to a point in plan."""
        self._pick(lambda pile: np.hypot(*np.subtract(pile.given.xy, xy)))

    def _pick_across(self, v: float, level: float | None) -> None:
        def miss(pile: JudgedPile) -> float:
            beyond = 0 if level is None else max(level - pile.head, pile.head - pile.given.pile.length - level, 0)
            return float(np.hypot(pile.v - v, beyond))

        self._pick(miss)

    def _pick(self, miss: Any) -> None:
        if self._judged and self._judged.piles:
            self.names.setCurrentIndex(self.names.findData(min(self._judged.piles.values(), key=miss).given.name))

    def _show_pile(self) -> None:
        pile = self.pile = self._judged.piles.get(self.names.currentData()) if self._judged else None
        self.diagrams.figure.clear()
        if pile is not None:
            draw_pile(self.diagrams.figure, pile.design)
            self.across.mark(pile.v)
        for axes in self.diagrams.figure.axes:
            axes.set_xlabel(fill(axes.get_xlabel(), _LABEL_WIDTH, break_long_words=False), fontsize=FONT_SIZE - 1)
            axes.tick_params(labelsize=FONT_SIZE - 1)
        self.diagrams.draw_idle()
        self.checks.present(pile_page(pile) if pile else "")
        self.picked.emit()
