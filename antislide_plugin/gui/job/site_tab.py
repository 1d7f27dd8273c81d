"""The first step of a job: the site's terrain, outline, soils, depth and water, with a list of what is still missing."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsMapLayerProxyModel, QgsRasterLayer, QgsVectorLayer
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtWidgets import QFileDialog, QFormLayout, QLabel, QLineEdit, QMenu, QVBoxLayout, QWidget

from ...core.checks import FAILS, OK, UNCHECKED
from ...gis.last_runs import DESIGN, location_of
from ...gis.site_project import has_features, load_site_layer, shade, site_layer, site_layers
from ...i18n import Text, tr
from ..dialogs import Dialogs
from ..widgets import COLOURS, button, in_a_row
from .import_dialog import ImportDialog
from .job import Job
from .settings_form import SettingsForm

_FURTHER = ("SOILS", "BOREHOLES", "STRATA", "CONTOURS", "LOADS", "MEASURES", "KEEP_OUT", "PROTECT", "SECTIONS", "AXIS")
_SIGNS = {OK: "✓", UNCHECKED: "?", FAILS: "✗"}


def layer_list(kinds: Any) -> QgsMapLayerComboBox:
    made = QgsMapLayerComboBox()
    made.setFilters(kinds)
    made.setAllowEmptyLayer(True)
    made.setLayer(None)
    made.setSizeAdjustPolicy(made.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return made


class SiteTab(QWidget):
    """The tab in which the site is entered.

    `form` holds the settings that describe the ground. `missing` advises on each thing that a design cannot do without.
    """

    def __init__(self, iface: Any, job: Job, dialogs: Dialogs, form: SettingsForm) -> None:
        super().__init__()
        self._iface, self._job, self.form, self.checklist = iface, job, form, QLabel()
        self._filled: object = None
        self.missing: list[Text] = []
        kinds = QgsMapLayerProxyModel.Filter
        self.lists = {"DEM": layer_list(kinds.RasterLayer), "LANDSLIDES": layer_list(kinds.PolygonLayer)}
        self.new = button(tr("New site…"), tr("A site is one file that holds the ground and all variants."), dialogs.new_site)
        self.draw = button(tr("Draw the outline"), tr("Click round the slide, and end with the right button."), self._draw)
        self.soils = button(tr("Add a soil…"), tr("The first soil is the one that slides."), self._add_soil)
        self.save = button(tr("Save the edits"), tr("Write the changes of the site's layers to its file."), self._save)
        self.more = button(tr("More data"), tr("Opens a layer of the site for drawing or typing."), lambda: self.more.showMenu())
        self.more.setMenu(self._more_data())
        self.more.setPopupMode(self.more.ToolButtonPopupMode.InstantPopup)
        choices, page = QFormLayout(), QVBoxLayout(self)
        for (key, choice), label in zip(self.lists.items(), (tr("Terrain (DEM)"), tr("Landslides"))):
            choice.activated.connect(lambda _, key=key: self._choose(key))
            choices.addRow(str(label), choice)
        page.addLayout(in_a_row(self.new, button(tr("Open a site…"), tr("Open a site"), dialogs.open_site), self.save))
        page.addLayout(choices)
        page.addLayout(in_a_row(self.draw, self.soils, self.more))
        page.addWidget(form)
        page.addWidget(self.checklist)
        page.addStretch()
        self.checklist.setWordWrap(True)
        for editor in (each for each in form.editors.values() if isinstance(each, QLineEdit)):
            editor.editingFinished.connect(self.describe_ground)

    def refresh(self) -> None:
        job = self._job
        found = {key: job.project.mapLayer(location_of(value)) for key, value in job.inputs.items()}
        for key, choice in self.lists.items():
            choice.setLayer(found.get(key))
        if job.site is not None and isinstance(found.get("DEM"), QgsRasterLayer):
            shade(found["DEM"], job.project)
        for widget in (*self.lists.values(), self.draw, self.soils, self.more, self.form):
            widget.setEnabled(job.site is not None and job.runner is None)
        if (settings := (job.site, job.ground_settings)) != self._filled:
            self._filled = settings
            self.form.fill(job.ground_settings)
        self.save.setVisible(bool(self._unsaved()))
        given = {key for key, layer in found.items() if layer is None or has_features(layer)}
        lines = list(_checklist(job.site is not None, given | set(job.ground_settings), found))
        self.missing = [text for state, text in lines if state == FAILS]
        rows = (
            f'<tr bgcolor="{COLOURS[state]}"><td width="16">{_SIGNS[state]}</td><td>{escape(str(text))}</td></tr>'
            for state, text in lines
        )
        self.checklist.setText(f'<table width="100%" cellpadding="2" style="color: #222">{"".join(rows)}</table>')

    def describe_ground(self) -> None:
        """Tell the job what the form holds."""
        if self._job.site is not None:
            self._job.describe_ground(self.form.values())

    def _more_data(self) -> QMenu:
        menu, labels = QMenu(self), self._job.provider.algorithm(DESIGN).key_labels()
        for key, label in (("SOILS", tr("Import soils…")), ("STRATA", tr("Import logs…"))):
            menu.addAction(str(label)).triggered.connect(lambda _, key=key: self._import(key))
        menu.addSeparator()
        for key in _FURTHER:
            menu.addAction(str(labels[key])).triggered.connect(lambda _, key=key: self.enter(key))
        return menu

    def _choose(self, key: str) -> None:
        layer = self.lists[key].currentLayer()
        if layer is not None and not layer.extent().isEmpty():
            canvas = self._iface.mapCanvas()
            canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()))
            canvas.refresh()
        self._job.choose(key, layer)

    def _import(self, key: str) -> None:
        kinds = "(*.xlsx *.ods *.csv *.tsv *.txt *.ags)"
        path = QFileDialog.getOpenFileName(self, str(tr("Import a table")), self._job.project.homePath(), kinds)[0]
        if path and (layer := load_site_layer(self._job.project, key)) is not None:
            ImportDialog(Path(path), key, layer, self).exec()
            self._job.refresh()

    def enter(self, key: str) -> None:
        """Start drawing in a layer of the site, or open its table."""
        layer = self._edited(key)
        if layer is not None:
            self._iface.actionAddFeature().trigger() if layer.isSpatial() else self._iface.showAttributeTable(layer)

    def _edited(self, key: str) -> Any:
        layer = load_site_layer(self._job.project, key)
        if layer is not None:
            self._iface.setActiveLayer(layer)
            layer.startEditing()
        return layer

    def _draw(self) -> None:
        self._job.choose("LANDSLIDES", site_layer(self._job.project, "LANDSLIDES"))
        self.enter("LANDSLIDES")

    def _add_soil(self) -> None:
        if self._edited("SOILS") is not None:
            self._iface.actionAddFeature().trigger()

    def _unsaved(self) -> list[QgsVectorLayer]:
        return [
            each for each in site_layers(self._job.project).values() if isinstance(each, QgsVectorLayer) and each.isModified()
        ]

    def _save(self) -> None:
        for layer in self._unsaved():
            self._iface.vectorLayerTools().saveEdits(layer)
        self._job.refresh()


def _has_values(layer: QgsMapLayer | None, name: str) -> bool:
    if not isinstance(layer, QgsVectorLayer) or name not in layer.fields().names():
        return False
    return any(isinstance(feature[name], (int, float)) for feature in layer.getFeatures())


def _checklist(has_site: bool, given: set[str], layers: Mapping[str, QgsMapLayer | None]) -> Iterator[tuple[str, Text]]:
    """What is there, what is only assumed, and what is missing."""
    needed = (
        (
            bool(given & {"DEM", "CONTOURS"}),
            tr("Terrain (DEM)"),
            tr("Add a DEM to the project. If it has several, choose one above."),
        ),
        (has_site, tr("Site file"), tr("Make a new site, or open one.")),
        ("LANDSLIDES" in given, tr("Landslides"), tr("Draw the slide's outline, or choose its layer.")),
        ("SOILS" in given, tr("Soils"), tr("Enter the soil that slides, and the ground beneath it.")),
    )
    yield from ((OK, name) if is_there else (FAILS, advice) for is_there, name, advice in needed)
    if "AXIS" in given:
        yield UNCHECKED, tr("A design follows the lines in “Wall axes”. Delete them to have the best place found.")
    holes = layers.get("BOREHOLES")
    if "SLIP_DEPTH" in given or _has_values(holes, "slip_depth"):
        yield OK, tr("Slip surface")
    else:
        yield UNCHECKED, tr("The slip surface is only estimated. Boreholes would prove it.")
    if given & {"WATER_DEPTH", "WATER_RASTER"} or _has_values(holes, "water_depth"):
        yield OK, tr("Groundwater")
    else:
        yield UNCHECKED, tr("Without a depth of groundwater the slope is taken as dry, which few slides are.")
