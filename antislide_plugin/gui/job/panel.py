"""The plugin's one dock: the steps of a job and the section view as tabs, and below them the answer for what is shown."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtWidgets import QLabel, QProgressBar, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from ...core.checks import FAILS, UNCHECKED
from ...core.errors import InputError
from ...gis.last_runs import DESIGN
from ...gis.variant_layers import shown_layers
from ...i18n import Text, tr
from ..dialogs import Dialogs
from ..section.view import SectionView
from ..widgets import COLOURS, FiguresPane, Split, button, in_a_row
from ..worker import explained
from .card import card
from .job import CHECK, OF_GROUND, SIZES, Job
from .runner import Runner
from .settings_form import SettingsForm
from .site_tab import SiteTab, layer_list
from .variants_tab import VariantsTab

_OF_DESIGN = ("SAFETY_FACTOR", "WATER_RISE", "SEISMIC", "DIAMETER", "ANCHORS", "MAX_TIERS", "CURRENCY")


class JobPanel(QgsDockWidget):
    """The settings in its forms serve the next design or check. Showing a variant brings back that variant's."""

    def __init__(self, iface: Any, provider: Any, dialogs: Dialogs) -> None:
        super().__init__("Antislide", iface.mainWindow())
        self.setObjectName("AntislideJob")
        self._iface, job = iface, Job(provider, self)
        self.job, self.view = job, SectionView(iface, lambda: provider.read_study(job.standing(), job.project), self)
        self._filled_from: str | None = None
        self._standing: object = None
        self._followed: Runner | None = None
        design, check = provider.algorithm(DESIGN), provider.algorithm(CHECK)
        self._specs = specs = {spec.name.upper(): spec for spec in design.settings()}
        of_check = {spec.name.upper(): spec for spec in (*check.settings(), *check.fallbacks())}
        self.site_tab = SiteTab(iface, job, dialogs, SettingsForm([specs[key] for key in OF_GROUND]))
        self.form = SettingsForm([specs[key] for key in _OF_DESIGN], design.topics(without=(*OF_GROUND, *_OF_DESIGN)))
        self.sizes = SettingsForm([of_check[key] for key in SIZES])
        self.variants_tab, self.piles = VariantsTab(job, self._guarded), layer_list(QgsMapLayerProxyModel.Filter.HasGeometry)
        self.design = self._button(tr("Design a new variant"), self._design)
        self.edit = self._button(tr("Edit the piles"), self._edit)
        self.check, self.recheck = (self._button(tr("Check the piles as they stand"), self._check) for _ in range(2))
        self.bring = self._button(tr("Check them as a new variant"), self._bring)
        self.report = self._button(tr("Open the report"), dialogs.open_report)
        self.export = self._button(tr("Drawings…"), dialogs.export)
        self.cancel = self._button(tr("Cancel"), job.drop)
        self.tabs, self.card, self.progress = QTabWidget(), FiguresPane(), QProgressBar()
        self._arrange()
        for signal, slot in (
            (job.changed, self._refresh),
            (job.edited, self.view.loader.reload),
            (self.view.axes_written, lambda: self._guarded(self._design if job.site else partial(dialogs.run, DESIGN))),
            (self.view.trial.changed, self._show_answer),
            (self.tabs.currentChanged, self._look),
            (self.visibilityChanged, self._look),
        ):
            signal.connect(slot)
        job.refresh()

    @property
    def page(self) -> QWidget:
        """The content of the open tab."""
        return self.tabs.currentWidget().widget()

    def open_page(self, page: QWidget) -> None:
        self.tabs.setCurrentWidget(page.parentWidget().parentWidget())

    def shut(self) -> None:
        self.job.shut()
        self.view.shut()

    def _button(self, label: Text, act: Callable[[], object]) -> Any:
        return button(label, label, lambda: self._guarded(act))

    def _guarded(self, act: Callable[[], object]) -> None:
        try:
            act()
        except Exception as error:
            self._iface.messageBar().pushWarning("Antislide", escape(str(explained(error))))

    def _arrange(self) -> None:
        editing = _note(tr("Move, add or delete piles with QGIS's tools, or change the ground. The variant is then unchecked."))
        foreign = _note(tr("Someone else's piles, as points or circles. These sizes serve where their layer has none."))
        self.design_tab = _column(self.design, self.form)
        self.review_tab = _column(editing, in_a_row(self.edit, self.recheck), foreign, self.piles, self.bring, self.sizes)
        steps = (
            (tr("Site"), self.site_tab),
            (tr("Design"), self.design_tab),
            (tr("Variants"), self.variants_tab),
            (tr("Review"), self.review_tab),
            (tr("Section"), self.view.section_tab),
            (tr("Piles"), self.view.piles_tab),
        )
        for title, widget in steps:
            frame = QScrollArea()
            frame.setWidgetResizable(True)
            frame.setFrameShape(QScrollArea.Shape.NoFrame)
            frame.setWidget(widget)
            self.tabs.addTab(frame, str(title))
        whole = QWidget()
        page = QVBoxLayout(whole)
        page.setContentsMargins(0, 0, 0, 0)
        page.setSpacing(3)
        page.addWidget(Split(self.tabs, self.card, (3, 2)), 1)
        page.addWidget(self.view.notice)
        page.addWidget(self.progress)
        buttons = in_a_row(*self.view.buttons, self.check, self.report, self.export, self.cancel)
        buttons.addStrut(self.cancel.sizeHint().height())
        page.addLayout(buttons)
        self.setWidget(whole)

    def _settings(self, of_design: bool = False) -> dict[str, Any]:
        """A design's imposed diameter must not become the size of piles that lack one."""
        self.site_tab.describe_ground()
        return {key: value for key, value in self.form.values().items() if of_design or key not in SIZES}

    def _design(self) -> None:
        settings = self._settings(of_design=True)
        if self.site_tab.missing:
            self.open_page(self.site_tab)
            raise InputError(self.site_tab.missing[0])
        self.job.design(settings)

    def _check(self) -> None:
        self.job.check(self._settings())

    def _bring(self) -> None:
        if self.piles.currentLayer() is None:
            raise InputError(tr("Add the layer of piles to the project, and choose it in the list."))
        self.job.check(self._settings() | self.sizes.values(), self.piles.currentLayer())

    def _edit(self) -> None:
        piles = shown_layers(self.job.project)["PILES"]
        self._iface.setActiveLayer(piles)
        piles.startEditing()
        self._iface.actionVertexToolActiveLayer().trigger()

    def _look(self) -> None:
        self.view.look_at(self.page if self.isUserVisible() else None)
        self._show_answer()

    def _refresh(self) -> None:
        job, shown = self.job, self.job.shown
        if (source := shown.key if shown else str(job.site)) != self._filled_from:
            self._filled_from = source
            self.form.fill(shown.settings if shown else job.offered)
        standing = {key: value for key, value in job.standing().items() if isinstance(value, (str, int, float))}
        if standing != self._standing:
            self._standing = standing
            self.view.loader.reload()
        self.site_tab.refresh()
        self.variants_tab.refresh()
        if job.runner is not None and job.runner is not self._followed:
            self._follow(job.runner)
        self._show_answer()

    def _show_answer(self) -> None:
        """The card, or on the section view's tabs their own notice; and the buttons that make sense now."""
        job, shown, view = self.job, self.job.shown, self.view
        state, is_idle = job.states[shown.key] if shown else None, job.runner is None
        piles, in_view = shown_layers(job.project).get("PILES"), self.page in (view.section_tab, view.piles_tab)
        has_piles = is_idle and piles is not None and piles.featureCount() > 0
        is_trial = in_view and bool(view.trial.changes)
        for widget, is_enabled in (
            (self.design, is_idle),
            (self.bring, is_idle),
            (self.edit, has_piles),
            (self.recheck, has_piles),
        ):
            widget.setEnabled(is_enabled)
        self.check.setVisible(has_piles and state == UNCHECKED and not is_trial and self.page is not self.review_tab)
        self.report.setVisible(is_idle and state not in (None, UNCHECKED) and not is_trial)
        self.export.setVisible(has_piles and not in_view)
        self.progress.setVisible(not is_idle)
        self.cancel.setVisible(not is_idle)
        problem = f'<p style="background: {COLOURS[FAILS]}">{escape(job.problem)}</p>' if job.problem else ""
        others = [(self._specs[key], value) for key, value in job.other_ground(shown).items()] if shown else []
        self.card.present(problem + (card(shown, state, others) if shown and state else ""))
        self.card.setVisible(bool(problem or (shown and not in_view)))

    def _follow(self, runner: Runner) -> None:
        self._followed = runner
        self.progress.setValue(0)
        self.progress.setFormat("%p %")
        runner.progressChanged.connect(self._show_progress)
        runner.stepped.connect(self.progress.setFormat)

    def _show_progress(self, percent: float) -> None:
        self.progress.setValue(round(percent))


def _note(text: Text) -> QLabel:
    label = QLabel(str(text))
    label.setWordWrap(True)
    return label


def _column(*parts: Any) -> QWidget:
    """Of widgets and layouts."""
    whole = QWidget()
    page = QVBoxLayout(whole)
    for part in parts:
        page.addWidget(part) if isinstance(part, QWidget) else page.addLayout(part)
    page.addStretch()
    return whole
