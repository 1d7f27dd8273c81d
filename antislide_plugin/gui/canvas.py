"""A matplotlib figure as a widget."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import QSize  # before matplotlib, which then uses the same Qt

# isort: split
from matplotlib.artist import Artist
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure

from .timers import single_shot


class Canvas(FigureCanvasQTAgg):
    """`moving` artists are painted over a copy of the rest, which is many times quicker than drawing the figure."""

    def __init__(self, constrained: bool = False) -> None:
        self._drawing: Any = None
        super().__init__(Figure(dpi=96, constrained_layout=constrained))
        self._drawing = single_shot(self, 0, self._draw_if_seen)
        self._background: Any = None
        self.setMinimumSize(260, 140)
        self.mpl_connect("draw_event", self._keep_background)

    @property
    def moving(self) -> Sequence[Artist]:
        return ()

    @property
    def is_drawn(self) -> bool:
        return self._background is not None

    def sizeHint(self) -> QSize:
        return QSize(600, 230)

    def draw_idle(self) -> None:
        """matplotlib's own timer would outlive the widget, and draw figures that are hidden."""
        self._background = None
        if self._drawing is not None:
            self._drawing.start()

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.draw_idle()

    def repaint_moving(self) -> None:
        if self._background is not None:
            self.restore_region(self._background)
            self._draw_moving()
            self.update()

    def _draw_if_seen(self) -> None:
        if self.isVisible():
            self.draw()

    def _keep_background(self, event: Any) -> None:
        self._background = self.copy_from_bbox(self.figure.bbox)
        self._draw_moving()

    def _draw_moving(self) -> None:
        for artist in self.moving:
            self.figure.draw_artist(artist)
