"""The section view: two tabs of the job panel, their verdict and buttons, and their marks on the map."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import Any

import numpy as np
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QLabel, QWidget

from ...design.live.changes import Changes
from ...gis.applying import apply_changes
from ...gis.last_runs import read_entry, write_entry
from ...gis.study_source import StudySource
from ...gis.undoing import UndoStep
from ...i18n import tr
from ..widgets import COLOURS, button
from ..worker import explained
from .loader import Loader
from .map_link import MapLink
from .notices import notice
from .piles_tab import PilesTab
from .section_tab import SectionTab
from .trial import Trial

_ON_SECTION = 1.5  # m from a section, within which a click on the map means it


class SectionView(QObject):
    """The section view. `notice` and the `buttons` go below its tabs. `axes_written` asks for a design along them."""

    axes_written = pyqtSignal()

    def __init__(self, iface: Any, read: Callable[[], StudySource], parent: QObject) -> None:
        super().__init__(parent)
        self._iface, self._project = iface, QgsProject.instance()
        self._steps: list[UndoStep] = []
        self._seen: QWidget | None = None
        self._revealed: object = None
        self.loader, self.trial, self.map = Loader(read, self), Trial(self), MapLink(iface.mapCanvas(), self)
        self.section_tab, self.piles_tab, self.notice = SectionTab(self.trial), PilesTab(), QLabel()
        self.notice.setWordWrap(True)
        self.notice.setFixedHeight(3 * self.notice.fontMetrics().height())  # or a longer one would move the plot under a drag
        self.notice.setTextFormat(Qt.TextFormat.PlainText)
        self.apply = button(
            tr("Apply"), tr("Write the changes to the layers, as one step of Undo. Nothing is saved."), self._apply
        )
        self.discard = button(
            tr("Discard"), tr("Give up the changes that are not applied."), lambda: self.trial.change(Changes())
        )
        self.undo = button(tr("Undo"), tr("Take back the changes that were last applied."), self._undo)
        self.buttons = (self.apply, self.discard, self.undo)
        self._connect()
        self._restore()

    def look_at(self, tab: QWidget | None) -> None:
        """The tab of the panel that is on view, which may be none of its own."""
        self._seen = tab if tab in (self.section_tab, self.piles_tab) else None
        self.loader.want(self._seen is not None)
        self.map.pick(False)
        self._show_state()

    def shut(self) -> None:
        """Before the plugin is unloaded. A task that is running ends by itself, unheard."""
        self.loader.want(False)
        self.trial.stop()
        self.map.remove()

    def _connect(self) -> None:
        for signal, slot in (
            (self.loader.changed, self._show_study),
            (self.trial.changed, self._show_state),
            (self.section_tab.slides.activated, self._choose_slide),
            *((tab.pick.toggled, self.map.pick) for tab in (self.section_tab, self.piles_tab)),
            *((self.map.picking, tab.pick.setChecked) for tab in (self.section_tab, self.piles_tab)),
            (self.map.picked, self._picked),
            (self.section_tab.plot.pointed, self._point_at_station),
            (self.piles_tab.picked, self._show_on_map),
            (self._iface.mapCanvas().destinationCrsChanged, self._show_on_map),
            (self._project.cleared, self._restore),
            (self._project.readProject, self._restore),
            (self._project.writeProject, self._store),
        ):
            signal.connect(slot)

    def _restore(self) -> None:
        state, trial = read_entry(self._project, "view"), self.trial
        trial.section, trial.wall = str(state.get("section", "")), str(state.get("wall", ""))
        trial.v = state["v"] if isinstance(state.get("v"), float) else None
        trial.changes = Changes.from_dict(state.get("changes"))
        self.loader.choose(state["slide"] if isinstance(state.get("slide"), int) else 0)
        self._show_study()

    def _store(self) -> None:
        trial = self.trial
        view = {"slide": self.loader.slide, "section": trial.section, "v": trial.v, "wall": trial.wall}
        write_entry(self._project, "view", view | {"changes": trial.changes.as_dict()})

    def _choose_slide(self, slide: int) -> None:
        self.trial.section, self.trial.v, self.trial.changes = "", None, Changes()
        self.loader.choose(slide)

    def _show_study(self) -> None:
        study, source, slides = self.loader.study, self.loader.source, self.section_tab.slides
        self.map.frame = source.frame if study and source else None
        slides.clear()
        slides.addItems([slide.name for slide in source.site.slides()] if source else [])
        slides.setCurrentIndex(self.loader.slide)
        slides.setVisible(slides.count() > 1)
        self.trial.show(study)

    def _show_state(self) -> None:
        trial, told, is_seen = self.trial, notice(self.loader, self.trial), self._seen is not None
        self.notice.setText(str(told.text))
        self.notice.setStyleSheet(
            f"QLabel {{ background: {COLOURS[told.state]}; color: #222; padding: 0 4px; font-size: 8.5pt; }}"
        )
        self.notice.setToolTip(escape(str(told.text)))
        self.notice.setVisible(is_seen)
        self.apply.setText(str(tr("Design here") if trial.changes.axes else tr("Apply")))
        self.apply.setVisible(is_seen and trial.study is not None and bool(trial.changes))
        self.discard.setVisible(is_seen and bool(trial.changes))
        self.undo.setVisible(is_seen and any(step.can_undo for step in self._steps))
        self.piles_tab.present(trial.judged if self._seen is self.piles_tab else None)
        self._show_on_map()

    def _show_on_map(self) -> None:
        cut, pile = self.trial.cut if self._seen is self.section_tab else None, self.piles_tab.pile
        self.map.show_lines(self.map.section, [cut.xy] if cut else [])
        self.map.show_lines(self.map.axes, list(self.trial.changes.axes.values()) if self._seen else [])
        self.map.show_point(self.map.pile, pile.given.xy if pile else None)
        if cut and (place := (self.loader.slide, cut.section, cut.v)) != self._revealed:
            self._revealed = place
            self.map.reveal(cut.xy)

    def _picked(self, point: Any) -> None:
        study = self.loader.study
        if self._seen is self.piles_tab:
            self.piles_tab.pick_at(point.coords[0])
        elif study:
            near = (name for name, cut in study.sections.items() if cut.line.distance(point) <= _ON_SECTION)
            self.trial.choose(next(near, ""), float(study.strips.to_frame(np.array(point.coords))[0][0]))

    def _point_at_station(self, station: float | None) -> None:
        cut = self.trial.cut
        self.map.show_point(self.map.cursor, None if station is None or cut is None else cut.points(station)[0])

    def _apply(self) -> None:
        study, source, changes, bar = self.loader.study, self.loader.source, self.trial.changes, self._iface.messageBar()
        if study is None or source is None:
            return
        try:
            step, layers = apply_changes(self._project, source, study, changes)
        except Exception as error:
            bar.pushWarning("Antislide", escape(str(tr("Nothing was changed. {reason}", reason=explained(error)))))
            return
        step.setParent(self)
        self._steps.append(step)
        self.loader.reload()
        self.trial.change(Changes())
        self._iface.setActiveLayer(layers[0])
        self._iface.mapCanvas().setFocus()  # so that Ctrl+Z reaches QGIS
        message = tr(
            "Changed, and not yet saved: {layers}. Undo takes it back.", layers=", ".join(each.name() for each in layers)
        )
        bar.pushInfo("Antislide", escape(str(message)))
        if changes.axes:
            self.axes_written.emit()

    def _undo(self) -> None:
        for step in [step for step in self._steps if step.can_undo][-1:]:
            step.undo()
        self._show_state()
