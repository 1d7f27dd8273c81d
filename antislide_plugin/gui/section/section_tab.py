"""The Section tab: one section or strip, its inputs and its figures."""

from __future__ import annotations

from qgis.PyQt.QtCore import QSignalBlocker
from qgis.PyQt.QtWidgets import QSpinBox, QVBoxLayout, QWidget

from ...design.live.cuts import strip_at
from ...i18n import tr
from ..widgets import FiguresPane, Split, button, in_a_row, narrow_list
from .controls import Controls
from .pages import section_page
from .plot import SectionPlot
from .trial import Trial


class SectionTab(QWidget):
    """The tab that shows a section or a strip. `slides` is filled by the view, and is there only for a site that has several."""

    def __init__(self, trial: Trial) -> None:
        super().__init__()
        self._trial = trial
        self.slides, self.sections, self.strip = narrow_list(5, tr("Landslide")), narrow_list(9, tr("Section")), QSpinBox()
        self.strip.setPrefix(f"{tr('Strip')} ")
        self.strip.setToolTip(str(tr("The strips are the lines on which the whole slide is checked.")))
        self.pick = button(tr("Pick"), tr("Click the map to look at the slide there."), icon="pick")
        self.weakest = button(tr("Weakest"), tr("Go to the strip or pile that governs."), trial.choose_weakest)
        self.draw_slip = button(tr("Draw the slip line"), tr("Draw the slip line, or drag the present one."), icon="slip")
        self.controls, self.plot, self.figures = Controls(trial, self.draw_slip), SectionPlot(trial), FiguresPane()
        hint = tr(
            "Drag the wall, the slip line or the water table. Double-click to put the wall there. "
            "The wheel zooms, and a right click shows the whole slide."
        )
        self.controls.setToolTip(str(hint))
        self.setWhatsThis(str(hint))
        page = QVBoxLayout(self)
        page.setContentsMargins(3, 3, 3, 3)
        page.setSpacing(2)
        page.addLayout(in_a_row(self.slides, self.sections, self.strip, self.pick, self.weakest))
        page.addWidget(self.controls)
        page.addWidget(Split(self.plot, self.figures, (2, 1)), 1)
        self.sections.activated.connect(self._choose_section)
        self.strip.valueChanged.connect(self._choose_strip)
        self.draw_slip.toggled.connect(self.plot.sketch)
        self.plot.sketch_ended.connect(self._stop_drawing)
        trial.changed.connect(self.refresh)

    def refresh(self) -> None:
        study, cut = self._trial.study, self._trial.cut
        for widget in (self.sections, self.strip, self.pick):
            widget.setEnabled(cut is not None)
        self.weakest.setEnabled(self._trial.judged is not None)
        self.draw_slip.setVisible(bool(cut and cut.section))
        if not (cut and cut.section):
            self._stop_drawing()
        self.figures.present(section_page(self._trial))
        if study is None or cut is None:
            return
        if ["", *study.sections] != [self.sections.itemData(index) for index in range(self.sections.count())]:
            self.sections.clear()
            for name in ("", *study.sections):
                self.sections.addItem(str(tr("Section {name}", name=name) if name else tr("Any strip")), name)
        self.sections.setCurrentIndex(self.sections.findData(cut.section))
        with QSignalBlocker(self.strip):
            self.strip.setRange(1, len(study.strips))
            if self.strip.value() != (number := strip_at(study.strips, cut.v) + 1):
                self.strip.setValue(number)

    def _choose_section(self) -> None:
        self._trial.choose(self.sections.currentData(), self._trial.cut.v if self._trial.cut else None)

    def _choose_strip(self, number: int) -> None:
        if self._trial.study:
            self._trial.choose(v=float(self._trial.study.strips.v[number - 1]))

    def _stop_drawing(self) -> None:
        self.draw_slip.setChecked(False)
