"""The cut that is on view, the changes that are being tried, and the verdict that follows from them."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.arrays import Array
from ...core.checks import FAILS
from ...design.ground.slide_floor import caution_if_deeper, slide_floor
from ...design.live.changes import Changes, has_default_strata
from ...design.live.cuts import Cut, strip_at
from ...design.live.judged import Judged
from ...design.live.slip_line import snapped
from ...design.live.study import Study
from ...design.live.walls import WallCrossing, crossings, still_fitting, with_wall_at
from ...design.verdict.load_cases import with_water_moved
from ...i18n import Text
from ...mechanics.slope.profile import Profile
from ..timers import single_shot
from ..worker import Worker
from .loader import TASK

_AT_REST = 150  # ms without a change, after which the verdict is sought


class Trial(QObject):
    """Piles and ground as they are being tried.

    `judged` is cleared by the change that outdates it, and comes back from a task, or else `problem` says why not.
    The cut is the `section` of that name, or else the strip at the offset `v`. Until one is chosen, it is where a wall fails.
    `pressures` are the stations and pressures (kN/m) without walls, while those are known.
    """

    changed = pyqtSignal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.section, self.wall, self.changes = "", "", Changes()
        self.v: float | None = None
        self.study: Study | None = None
        self.cut: Cut | None = None
        self.profile: Profile | None = None
        self.pressures: Array | None = None
        self.crossings: list[WallCrossing] = []
        self.judged: Judged | None = None
        self.problem: Text | None = None
        self._worker, self._resting = Worker(), single_shot(self, _AT_REST, self._judge)

    @property
    def is_busy(self) -> bool:
        return self._worker.is_busy or self._resting.isActive()

    @property
    def crossing(self) -> WallCrossing | None:
        """The wall in hand."""
        return next((each for each in self.crossings if each.name == self.wall), next(iter(self.crossings), None))

    @property
    def caution(self) -> Text | None:
        """About a redrawn slip line that enters firmer ground."""
        cut, profile = self.cut, self.profile
        is_redrawn = cut and profile and cut.section in self.changes.slips and profile.strata is cut.profile.strata
        return caution_if_deeper(cut.profile, profile.slip) if cut and profile and is_redrawn else None

    def pressure_on(self, wall: WallCrossing) -> float:
        """The verdict's design pressure, and until then the diagram's. NaN where neither is known."""
        found = self.judged.pressure_on(self.cut, wall.name) if self.judged and self.cut else None
        if found is None and self.pressures is not None:
            return float(np.interp(wall.station, self.pressures[:, 0], self.pressures[:, 1], left=0, right=0))
        return np.nan if found is None else found

    def show(self, study: Study | None) -> None:
        """Changes that no longer fit the study are given up."""
        self.study, self.cut = study, study.cut(self.section, self.v) if study else None
        self.pressures = None
        self.change(still_fitting(study, self.changes) if study else self.changes)

    def choose(self, section: str = "", v: float | None = None) -> None:
        self.section, self.v = section, v
        self.cut = self.study.cut(section, v) if self.study else None
        self._show_ground()
        self._show_walls()

    def choose_weakest(self) -> None:
        if self.judged and (v := self.judged.weakest_place) is not None:
            self.choose(v=v)

    def choose_wall(self, name: str) -> None:
        self.wall = name
        self.changed.emit()

    def change(self, changes: Changes) -> None:
        same_ground = self.pressures is not None and changes.of_ground == self.changes.of_ground
        self.stop()
        self.changes, self.judged, self.problem = changes, None, None
        if changes and self.cut:
            self.section, self.v = self.cut.section, self.cut.v
        if self.study:
            self._resting.start()
        if not same_ground:
            self._show_ground()
        self._show_walls()

    def move_wall(self, station: float) -> None:
        if self.study and self.cut:
            self.change(with_wall_at(self.study, self.cut, self.changes, self.crossing, station))

    def set_slip(self, line: Array) -> None:
        if self.study and self.cut and self.cut.section:
            floor = None if has_default_strata(self.cut.profile, self.study.site.soils) else slide_floor(self.cut.profile)
            self.change(replace(self.changes, slips={**self.changes.slips, self.cut.section: snapped(line, floor).tolist()}))

    def stop(self) -> None:
        self._worker.drop()
        self._resting.stop()

    def _show_ground(self) -> None:
        study, cut, changes, self.profile, self.pressures = self.study, self.cut, self.changes, None, None
        if study is None or cut is None:
            return
        strips, thrusts = (
            (self.judged.verdict.study.strips, self.judged.thrusts) if self.judged else (study.strips, study.thrusts)
        )
        strip = strip_at(strips, cut.v)
        if cut.section:
            self.profile = changes.profile(cut.profile, study.site.soils)
        else:
            self.profile = strips.profile(strip) if self.judged else with_water_moved(cut.profile, changes.water_rise)
        if self.judged or not changes.of_ground:
            self.pressures = np.c_[cut.stations_of(strips.xy[strip]), thrusts[strip]]
            self.pressures = self.pressures[np.argsort(self.pressures[:, 0], kind="stable")]

    def _show_walls(self) -> None:
        failing = {name for name, pile in self.judged.piles.items() if not pile.passes} if self.judged else set()
        self.crossings = crossings(self.study, self.cut, self.changes, failing) if self.study and self.cut else []
        self.changed.emit()

    def _judge(self) -> None:
        if self.study:
            self._worker.start(TASK, partial(Judged.of, self.study, self.changes), self._take, self._fail)

    def _take(self, judged: Judged) -> None:
        self.judged, is_unchosen = judged, not self.section and self.v is None
        if is_unchosen and judged.piles and judged.verdict.status == FAILS and self.study:
            self.cut = self.study.cut("", judged.weakest_place)
        self._show_ground()
        self._show_walls()

    def _fail(self, problem: Text) -> None:
        self.problem = problem
        self.changed.emit()
