"""The inputs above the section: the wall's station, the water table and a soil's strength."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from qgis.PyQt.QtCore import QSignalBlocker
from qgis.PyQt.QtWidgets import QComboBox, QDoubleSpinBox, QLabel, QVBoxLayout, QWidget

from ...core.fields import field_of
from ...core.records import name_key
from ...design.live.changes import STRENGTHS
from ...i18n import Text, Unit, tr
from ...mechanics.slope.profile import Profile
from ...mechanics.soil import Soil
from ..widgets import in_a_row, narrow_list
from .trial import Trial

_SYMBOLS = {"c": "c", "phi": "φ", "c_res": "c<sub>r</sub>", "phi_res": "φ<sub>r</sub>"}
_MOST_WATER = 100.0  # m
_STEP = 0.5
_ABOVE = 0.1  # m


class _Number(QDoubleSpinBox):
    """With its label. One step below its range stands for no value, where it has words for that."""

    def __init__(self, label: object, unit: str, hint: Text, chosen: Callable[[float | None], None]) -> None:
        super().__init__()
        self.label = QLabel(str(label))
        self.setSuffix(str(Unit(f" {unit}")) if unit else "")
        self.setSingleStep(_STEP)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(f"000.00{self.suffix()}") + 24)
        for widget in (self, self.label):
            widget.setToolTip(str(hint))
        self.valueChanged.connect(lambda value: chosen(None if self.specialValueText() and value == self.minimum() else value))

    def present(self, value: float | None, low: float, high: float, blank: object = "") -> None:
        """What is being typed is left alone while it means this value."""
        low -= _STEP if blank else 0
        with QSignalBlocker(self):
            if (round(low, 2), round(high, 2), str(blank)) != (self.minimum(), self.maximum(), self.specialValueText()):
                self.setRange(low, high)
                self.setSpecialValueText(str(blank))
            if round(low if value is None else value, 2) != self.value():
                self.setValue(low if value is None else value)

    def offer(self, offered: bool) -> None:
        for widget in (self, self.label):
            widget.setVisible(offered)


class Controls(QWidget):
    def __init__(self, trial: Trial, draw_slip: QWidget) -> None:
        super().__init__()
        self._trial = trial
        self.station = _Number(tr("Wall at"), "m", tr("The station of the wall. You can also drag it in the plot."), self._move)
        self.rise = _Number(tr("Water rise"), "m", tr("Moves the water table of every section up or down."), self._raise)
        self.soil = narrow_list(6, tr("The soil whose strength is changed. A slip line has the residual strength, if given."))
        specs = [field_of(Soil, name) for name in STRENGTHS]
        self.strengths = {s.name: _Number(_SYMBOLS[s.name], "", s.title, partial(self._strengthen, s.name)) for s in specs}
        page = QVBoxLayout(self)
        page.setContentsMargins(0, 0, 0, 0)
        page.setSpacing(2)
        page.addLayout(in_a_row(self.station.label, self.station, self.rise.label, self.rise, draw_slip))
        page.addLayout(in_a_row(self.soil, *(part for each in self.strengths.values() for part in (each.label, each))))
        self.soil.activated.connect(self.refresh)
        trial.changed.connect(self.refresh)

    def refresh(self) -> None:
        trial, cut, wall = self._trial, self._trial.cut, self._trial.crossing
        self.setEnabled(cut is not None)
        if cut is None or trial.study is None:
            return
        low, high = cut.reach if wall is None else (min(cut.reach[0], wall.station), max(cut.reach[1], wall.station))
        self.station.present(wall.station if wall else None, low, high, "" if wall else tr("none"))
        self.rise.offer(cut.profile.water is not None)
        self.rise.present(trial.changes.water_rise, -_MOST_WATER, _MOST_WATER)
        soils = trial.changes.soils(trial.study.site.soils)
        keys = list(dict.fromkeys(key for stratum in cut.profile.strata if (key := name_key(stratum.soil)) in soils))
        _fill(self.soil, {key: soils[key].name for key in keys}, _sliding_soil(cut.profile))
        self._present_strengths(soils.get(self.soil.currentData()))

    def _present_strengths(self, soil: Soil | None) -> None:
        """The ranges keep a residual strength from passing its peak."""
        for name, control in self.strengths.items():
            value, peak = getattr(soil, name, None), name.removesuffix("_res")
            control.offer(value is not None)
            if value is not None and name == peak:
                control.present(value, getattr(soil, f"{name}_res") or 0, field_of(Soil, name).high or value)
            elif value is not None:
                control.present(value, 0, getattr(soil, peak))

    def _move(self, station: float | None) -> None:
        if station is not None:
            self._trial.move_wall(station)

    def _raise(self, rise: float | None) -> None:
        self._trial.change(replace(self._trial.changes, water_rise=rise or 0.0))

    def _strengthen(self, name: str, value: float | None) -> None:
        trial = self._trial
        if trial.study and value is not None:
            trial.change(trial.changes.with_strength(trial.study.site.soils, self.soil.currentData(), name, value))


def _sliding_soil(profile: Profile) -> str:
    """The key of the soil just above the middle of the slip line."""
    station, level = (0.0, np.inf) if profile.slip is None else profile.slip[len(profile.slip) // 2]
    holding = (each for each in profile.strata if np.interp(station, *each.bottom.T) < level + _ABOVE)
    return name_key(next(holding, profile.strata[0]).soil)


def _fill(choices: QComboBox, names: dict[str, str], first_choice: str) -> None:
    choices.setVisible(bool(names))
    if list(names) != [choices.itemData(i) for i in range(choices.count())]:
        kept = choices.currentData() if choices.currentData() in names else first_choice
        choices.clear()
        for key, name in names.items():
            choices.addItem(name, key)
        choices.setCurrentIndex(max(choices.findData(kept), 0))
