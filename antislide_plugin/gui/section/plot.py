"""The section as a plot in which the wall, the slip line and the water table can be dragged."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import Qt, pyqtSignal
from shapely.geometry import LineString, Point

from ...core.arrays import Array
from ...design.ground.nearby import projected
from ...design.live import slip_line
from ...design.live.walls import piles_on
from ...i18n import tr
from ...report.plots.live import LiveFigure
from ..canvas import Canvas
from .trial import Trial

Drag = Callable[[Array], None]

_GRIP = 7  # pixels within which a line is caught
_BOREHOLE_REACH = 12.0  # m from the section, within which a hole is drawn
_ZOOM = 0.8
_LEFT, _RIGHT = 1, 3
_CURSORS = Qt.CursorShape


class SectionPlot(Canvas):
    """The plot of one section.

    `pointed` gives the station under the cursor, or None. `sketch_ended` follows the drawing of a slip line.
    """

    pointed = pyqtSignal(object)
    sketch_ended = pyqtSignal()

    def __init__(self, trial: Trial) -> None:
        super().__init__()
        self._trial, self.drawing = trial, LiveFigure(self.figure)
        self._shown: tuple[Any, Any] = (None, None)
        self._drag: Drag | None = None
        self._sketch: list[Sequence[float]] | None = None
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        for event, call in (
            ("button_press_event", self._press),
            ("button_release_event", self._release),
            ("motion_notify_event", self._move),
            ("scroll_event", self._scroll),
            ("key_press_event", self._key),
            ("figure_leave_event", self._leave),
            ("resize_event", lambda _: self.drawing.fit()),
        ):
            self.mpl_connect(event, call)
        trial.changed.connect(self.refresh)

    @property
    def moving(self) -> Sequence[Any]:
        return self.drawing.moving if self._shown[0] else ()

    def refresh(self) -> None:
        trial, drawing = self._trial, self.drawing
        study, cut, profile, judged = trial.study, trial.cut, trial.profile, trial.judged
        for axes in self.figure.axes:
            axes.set_visible(profile is not None)
        if study is None or cut is None or profile is None:
            self._shown, self._drag = (None, None), None
            self.draw_idle()
            return
        piles = [*(pile for wall in trial.crossings for pile in wall.piles), *piles_on(study, cut, study.strays)]
        shown, is_new = (cut, profile.strata[0].bottom.tobytes()), cut is not self._shown[0]
        if is_new or (shown != self._shown and self._drag is None):
            near = projected(study.site.ground.boreholes, cut.line, _BOREHOLE_REACH)
            holes = [replace(seen, station=cut.stations_of([seen.hole.xy])[0]) for seen in near]
            drawing.start(profile, [soil.name for soil in study.site.soils.values()], holes)
            self._shown = shown
            self.draw_idle()
        if is_new:
            drawing.frame(profile, cut.reach, piles)
        drawing.show_ground(profile, trial.pressures)
        if trial.pressures is not None and drawing.scale_to(trial.pressures):
            self.draw_idle()
        weak = [judged.line_of(each, cut) for each in judged.findings(cut) if not each.check.passes] if judged else []
        drawing.show_walls([wall.station for wall in trial.crossings], list(map(trial.pressure_on, trial.crossings)), weak)
        drawing.show_piles(piles, {name: pile.passes for name, pile in judged.piles.items()} if judged else {}, cut.downhill)
        drawing.show_reading(self._hint())
        self.repaint_moving()

    def sketch(self, wanted: bool) -> None:
        """Start or abandon the drawing of a slip line."""
        self._sketch = [] if wanted else None
        self.setCursor(_CURSORS.CrossCursor if wanted else _CURSORS.ArrowCursor)
        if self.moving:
            self.drawing.show_sketch([])
            self.drawing.show_reading(self._hint())
            self.repaint_moving()
        if wanted:
            self.setFocus()

    def _place(self, event: Any) -> Array:
        """Station and elevation, also outside the axes."""
        return np.asarray(self.drawing.section.transData.inverted().transform((event.x, event.y)))

    def _press(self, event: Any) -> None:
        if not self.moving or event.inaxes is None:
            return
        if self._sketch is not None:
            self._add_to_sketch(event, self._sketch)
        elif event.button == _LEFT and event.dblclick:
            self._trial.move_wall(self._place(event)[0])
        elif event.button == _LEFT:
            self._drag = self._catch(event)[0]()
        elif event.button == _RIGHT:
            self._shown = (None, None)
            self.refresh()

    def _release(self, event: Any) -> None:
        if self._drag is not None:
            self._drag = None
            self.refresh()

    def _move(self, event: Any) -> None:
        if not self.moving:
            return
        place = self._place(event)
        if self._drag is not None:
            self._drag(place)
        elif self._sketch is not None:
            self.drawing.show_sketch([*self._sketch, place.tolist()])
            self.repaint_moving()
        else:
            self.setCursor(self._catch(event)[1] if event.inaxes else _CURSORS.ArrowCursor)
            self.drawing.show_reading(self._reading(place[0]) if event.inaxes else self._hint())
            self.repaint_moving()
        self.pointed.emit(float(place[0]) if event.inaxes else None)

    def _leave(self, event: Any) -> None:
        self.pointed.emit(None)

    def _scroll(self, event: Any) -> None:
        if self.moving and event.inaxes is self.drawing.section:
            self.drawing.zoom(self._place(event), _ZOOM ** np.clip(event.step, -3, 3))
            self.draw_idle()

    def _key(self, event: Any) -> None:
        if self._sketch is not None and event.key in ("escape", "enter"):
            self._end_sketch(self._sketch if event.key == "enter" else [])

    def _add_to_sketch(self, event: Any, points: list[Sequence[float]]) -> None:
        if event.button == _LEFT and not event.dblclick:
            points.append(self._place(event).tolist())
        else:
            self._end_sketch(points)

    def _end_sketch(self, points: list[Sequence[float]]) -> None:
        profile = self._trial.profile
        line = None if profile is None else slip_line.drawn(points, profile.ground)
        self.sketch_ended.emit()
        if line is not None:
            self._trial.set_slip(line.round(3))
        elif points:
            self.drawing.show_reading(tr("A slip line needs two ends and a point below the ground between them."))
            self.repaint_moving()

    def _hint(self) -> object:
        cut = self._trial.cut
        if self._sketch is not None:
            return tr("Click from one end to the other, then right-click. Esc cancels.")
        if self._trial.changes:
            return ""
        return (
            tr("Drag the wall, the slip line or the water table.")
            if cut and cut.section
            else tr("Drag the wall or the water table.")
        )

    def _reading(self, station: float) -> object:
        if self._trial.pressures is None:
            return ""
        stations, pressures = self._trial.pressures.T
        pressure = np.interp(station, stations, pressures, left=0, right=0)
        return tr("{station:.1f} m: E = {pressure:.0f} kN/m", station=station, pressure=pressure)

    def _catch(self, event: Any) -> tuple[Callable[[], Drag], Any]:
        """What starts the drag of the thing under the cursor, and the cursor's shape."""
        trial, start, section = self._trial, self._place(event), self.drawing.section
        reach = _GRIP * self.devicePixelRatioF() * np.ptp(section.get_xlim()) / section.bbox.width
        for wall in trial.crossings:
            if np.abs(np.array([wall.station, *(pile.station for pile in wall.piles)]) - start[0]).min() < reach:
                return lambda: self._drag_wall(wall.name, wall.station - start[0]), _CURSORS.SizeHorCursor  # noqa: B023
        profile, cut = trial.profile, trial.cut
        if profile and cut and event.inaxes is section:
            slip = _distance(profile.slip, start) if cut.section else np.inf
            water = _distance(profile.water, start)
            if slip < min(reach, water + reach / 3):
                return lambda: self._drag_slip(profile.slip, profile.ground, start), _CURSORS.SizeAllCursor
            if water < reach:
                return lambda: self._drag_water(start), _CURSORS.SizeVerCursor
        return lambda: self._drag_view(start), _CURSORS.ArrowCursor

    def _drag_wall(self, name: str, offset: float) -> Drag:
        self._trial.choose_wall(name)
        return lambda to: self._trial.move_wall(round(to[0] + offset, 1))

    def _drag_slip(self, slip: Any, ground: Array, start: Array) -> Drag:
        return lambda to: self._trial.set_slip(slip_line.dragged(slip, ground, start.tolist(), to.tolist()).round(3))

    def _drag_water(self, start: Array) -> Drag:
        before = self._trial.changes
        return lambda to: self._trial.change(replace(before, water_rise=round(before.water_rise + float(to[1] - start[1]), 1)))

    def _drag_view(self, start: Array) -> Drag:
        def drag(to: Array) -> None:
            self.drawing.pan(start - to)
            self.draw_idle()

        return drag


def _distance(line: Array | None, point: Array) -> float:
    return np.inf if line is None else float(LineString(line).distance(Point(point)))
