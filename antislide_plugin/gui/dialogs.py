"""Open the algorithms' dialogs, and make the example and new sites."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from contextlib import suppress
from html import escape
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsMessageBarItem, QgsProcessingParametersWidget
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QSize, QStandardPaths, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QApplication, QDialog, QDockWidget, QFileDialog, QPushButton, QWidget
from qgis.utils import OverrideCursor

from ..core.checks import FAILS
from ..core.errors import AntislideError
from ..gis.last_runs import last_runs, site_results
from ..gis.print_layout import add_print_layout
from ..gis.results import remove_temporary
from ..gis.site_project import open_site, site_layer
from ..gis.variant_layers import is_unchecked, remove_shown, report_of, site_path
from ..i18n import Text, tr
from .folding import fold_parameters
from .worker import explained

if TYPE_CHECKING:
    from .job.panel import JobPanel

_KEPT = ("designwall", "checkwall")
_WALL_MAKERS = ("designwall", "layoutpiles")
_DIALOG_SIZE = QSize(900, 600)
_MARGIN = 1.3  # of the slide's extent


class _Errors(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[str] = []

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.found.append(error)


class Dialogs:
    """What the toolbar's buttons do. `panel` gives the job panel, which it opens."""

    def __init__(self, iface: Any, panel: Callable[[], JobPanel]) -> None:
        self._iface, self._panel, self._project = iface, panel, QgsProject.instance()
        self._open: dict[str, Any] = {}
        self._followed: list[tuple[Any, list[object]]] = []
        self._ground = ""
        self._folder: Path | None = None
        self._report = ""
        self._message: QgsMessageBarItem | None = None

    def shut(self) -> None:
        for dialog, links in (each for each in self._followed if not sip.isdeleted(each[0])):
            for link in links:
                QObject.disconnect(link)
            dialog.cancelButton().click()
            _close(dialog)
        self._open.clear()
        self.clear_message()

    def run(self, name: str, parameters: dict[str, Any] | None = None) -> None:
        """The algorithm fills in its own dialog. One that is still open is replaced, unless it is running."""
        try:
            from processing import createAlgorithmDialog
        except ImportError:
            self._warn(tr("Switch on the Processing plugin in QGIS's plugin manager."))
            return
        old = self._open.get(name)
        if old is not None and not sip.isdeleted(old):
            if old.cancelButton().isEnabled():
                _show(old)
                return
            _close(old)
        dialog = self._open[name] = createAlgorithmDialog(f"antislide:{name}", parameters or {})
        self.follow(dialog)
        dialog.resize(dialog.size().expandedTo(_DIALOG_SIZE))
        _show(dialog)

    def follow_all(self) -> None:
        """The dialogs that QGIS has opened for the plugin's algorithms, from the toolbox or elsewhere."""
        for window in QApplication.topLevelWidgets():
            for panel in window.findChildren(QgsProcessingParametersWidget):
                dialog = panel
                while dialog is not None and not hasattr(dialog, "algorithmFinished"):
                    dialog = dialog.parentWidget()
                if dialog is not None and hasattr(dialog.algorithm(), "folded"):
                    self.follow(dialog)

    def follow(self, dialog: Any) -> None:
        """Fold its parameters, and take up its runs."""
        self._followed = [each for each in self._followed if not sip.isdeleted(each[0])]
        if any(each is dialog for each, _ in self._followed):
            return
        fold_parameters(dialog.mainWidget())
        viewers = [each for each in self._iface.mainWindow().findChildren(QDockWidget, "ResultsViewer") if not each.isVisible()]
        began = dialog.runButton().clicked.connect(lambda: self._began(dialog))
        ended = dialog.algorithmFinished.connect(lambda worked, found: self._finished(dialog, found, viewers) if worked else None)
        self._followed.append((dialog, [began, ended]))

    def open_example(self) -> None:
        """Each time a fresh copy, in the profile's folder, so that a saved project finds it again."""
        path = _unused(Path(QgsApplication.qgisSettingsDirPath(), "antislide"), str(tr("Example")))
        path.parent.mkdir(parents=True, exist_ok=True)
        context, errors = QgsProcessingContext(), _Errors()
        context.setProject(self._project)
        algorithm = QgsApplication.processingRegistry().createAlgorithmById("antislide:examplesite")
        with OverrideCursor(Qt.CursorShape.WaitCursor):
            worked = algorithm.run({"OUTPUT": str(path)}, context, errors)[1]
        if not worked:
            self._warn(" ".join(errors.found))
            return
        self._zoom_to_site()
        panel = self._panel()
        panel.open_page(panel.design_tab)

    def new_site(self) -> None:
        self.run("newsite", {"OUTPUT": str(_unused(self._home(), str(tr("Site"))))})

    def _home(self) -> Path:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return Path(next(each for each in (self._project.homePath(), documents, Path.home()) if each and Path(each).is_dir()))

    def open_site(self) -> None:
        title, folder = str(tr("Open a site")), self._project.homePath()
        path = QFileDialog.getOpenFileName(self._iface.mainWindow(), title, folder, "GeoPackage (*.gpkg)")[0]
        try:
            if path:
                open_site(Path(path), self._project)
                self._zoom_to_site()
                self._show_last_variant()
        except AntislideError as error:
            self._warn(error.message)

    def _show_last_variant(self) -> None:
        job = self._panel().job
        job.refresh()
        if job.variants and job.shown is None:
            job.show(job.variants[-1])

    def export(self) -> None:
        """The dialog opens with every file named in one new folder, beside the project."""
        piles = self._piles()
        if piles is None:
            return
        self._folder = _unused(self._home(), str(tr("Drawings")), "")
        try:
            self._folder.mkdir()
        except OSError:
            self._folder = Path(tempfile.mkdtemp(prefix="antislide"))
        names = {"SHEETS": "sheets.pdf", "DXF": "sheets.dxf", "WORKBOOK": "setting_out.xlsx"}
        self._report = "" if is_unchecked(piles) else report_of(piles)
        files = {key: str(self._folder / name) for key, name in names.items()}
        self.run("exportdrawing", {**files, "GROUND_CHANGED": is_unchecked(piles)})

    def print_layout(self) -> None:
        piles = self._piles()
        try:
            if piles is not None:
                table = next(iter(site_results(self._project, "REPORT_TABLE")), None)
                self._iface.openLayoutDesigner(add_print_layout(self._project, piles, table))
        except AntislideError as error:
            self._warn(error.message)

    def open_report(self) -> None:
        """That of the variant on the map, or else of the latest run which made one."""
        path = next((run["REPORT"] for run in reversed(last_runs(self._project).values()) if run.get("REPORT")), "")
        if page := next(map(report_of, site_results(self._project, "WALLS")), ""):
            path = QgsProcessingUtils.generateTempFilename("report.html")
            Path(path).write_text(page, encoding="utf-8")
        if path.lower().endswith((".html", ".htm")) and Path(path).is_file():
            QDesktopServices.openUrl(QUrl.fromLocalFile(path))
        else:
            self._warn(tr("There is no report. Run the design, and give its report a file to keep it."))

    def _began(self, dialog: Any) -> None:
        """The ground may be edited while a run goes on, so its digest is taken now."""
        self._ground = ""
        if dialog.algorithm().name() in _KEPT and not dialog.runButton().isEnabled() and site_path(self._project):
            self._ground = self._panel().job.ground_digest(dialog.createProcessingParameters())

    def _finished(self, dialog: Any, results: dict[str, Any], viewers: list[QWidget]) -> None:
        """A dialog of the menu's, and the list of reports that QGIS opens, make way for the map. The report has the warnings."""
        name = dialog.algorithm().name()
        is_own, is_kept = self._open.get(name) is dialog, name in _KEPT and self._keep(name, results)
        if not is_kept and _result(self._project, str(results.get("PILES"))) is not None:
            with suppress(AntislideError):  # edits that cannot be saved keep the variant on the map
                remove_shown(self._project)  # its card must not stand beside another wall
        for widget in (*viewers, dialog) if is_own and (is_kept or name in ("newsite", *_WALL_MAKERS)) else ():
            _close(widget)
        if name == "newsite" or is_kept:
            self._panel()
        elif name == "exportdrawing" and self._folder is not None and any(self._folder.glob("*")):
            if self._report:
                (self._folder / "report.html").write_text(self._report, encoding="utf-8")
            url = QUrl.fromLocalFile(str(self._folder))
            self._offer(
                tr("The drawings are in “{folder}”.", folder=self._folder),
                {tr("Open the folder"): lambda: QDesktopServices.openUrl(url)},
            )
        elif name in _WALL_MAKERS:
            text, is_bad = self._verdict()
            self._offer(text, {tr("Open the report"): self.open_report}, is_bad)

    def _keep(self, name: str, results: dict[str, Any]) -> bool:
        """Make the run a variant, if the project has a site and the run gave its walls and piles."""
        schedule = last_runs(self._project).get(name, {}).get("BAR_SCHEDULE", {}).get("layer", "")
        made = {key.removeprefix("CHECKED_"): _result(self._project, str(place)) for key, place in results.items()}
        layers = {key: layer for key, layer in made.items() if layer is not None}
        given = {"BAR_SCHEDULE": layer} if (layer := self._project.mapLayer(schedule)) is not None else {}
        if not (self._ground and {"WALLS", "PILES"} <= layers.keys()):
            return False
        report = Path(str(results.get("REPORT") or ""))
        try:
            page = report.read_text(encoding="utf-8") if report.is_file() else ""
            self._panel().job.adopt(name, self._ground, layers | given, page)
        except Exception as error:
            self._warn(explained(error))
            return False
        remove_temporary(self._project, layers.values())
        return True

    def _verdict(self) -> tuple[Text, bool]:
        """What to say of a wall that is no variant, and whether anything fails."""
        piles, walls = (_statuses(next(iter(site_results(self._project, key)), None)) for key in ("PILES", "WALLS"))
        if not piles:
            return tr("No piles were put on the map. The report says why."), FAILS in walls
        if FAILS in piles:
            failing = piles.count(FAILS)
            return tr("Piles: {count}, of which {failing} fail. The report says why.", count=len(piles), failing=failing), True
        return tr("Piles: {count}. Read the report's verdict and warnings before you use them.", count=len(piles)), FAILS in walls

    def _piles(self) -> Any:
        layer = next((layer for layer in site_results(self._project, "PILES") if layer.featureCount()), None)
        if layer is None:
            self._warn(tr("There are no piles in the project. Design a wall first."))
        return layer

    def _zoom_to_site(self) -> None:
        layer, canvas = site_layer(self._project, "LANDSLIDES"), self._iface.mapCanvas()
        if layer is not None and layer.featureCount():
            extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
            extent.scale(_MARGIN)
            QTimer.singleShot(0, lambda: (canvas.setExtent(extent), canvas.refresh()))  # after QGIS's own zoom to first layers

    def _offer(self, text: Text, actions: dict[Text, Callable[[], None]], is_bad: bool = False) -> None:
        """A message with the next steps as buttons. It stays until the next one."""
        self.clear_message()
        item = self._message = self._iface.messageBar().createMessage("Antislide", escape(str(text)))
        for label, action in actions.items():
            push = QPushButton(str(label))
            push.clicked.connect(lambda _, action=action: action())
            item.layout().addWidget(push)
        self._iface.messageBar().pushWidget(item, Qgis.MessageLevel.Critical if is_bad else Qgis.MessageLevel.Info, 0)

    def clear_message(self) -> None:
        if self._message is not None and not sip.isdeleted(self._message):
            self._iface.messageBar().popWidget(self._message)
        self._message = None

    def _warn(self, text: object) -> None:
        self._iface.messageBar().pushWarning("Antislide", escape(str(text)))


def _show(dialog: Any) -> None:
    """QGIS 4.2 makes the dialog a widget in a container, and renames `showDialog`."""
    next(getattr(dialog, name) for name in ("showWidget", "showDialog", "show") if hasattr(dialog, name))()


def _close(widget: Any) -> None:
    """With any container that was made for it."""
    holder = widget.parentWidget() if hasattr(widget, "showWidget") else None
    widget.close()
    if isinstance(holder, (QDialog, QDockWidget)):
        holder.close()


def _result(project: QgsProject, place: str) -> QgsVectorLayer | None:
    """The layer that a run has loaded from a place, which is a layer's id or its source."""
    layers = (each for each in project.mapLayers().values() if isinstance(each, QgsVectorLayer))
    return next((each for each in layers if place in (each.id(), each.source())), None)


def _statuses(layer: QgsVectorLayer | None) -> list[str]:
    return [each["status"] for each in layer.getFeatures()] if layer is not None and "status" in layer.fields().names() else []


def _unused(folder: Path, stem: str, suffix: str = ".gpkg") -> Path:
    paths = (folder / (f"{stem} {number}{suffix}" if number > 1 else f"{stem}{suffix}") for number in count(1))
    return next(path for path in paths if not path.exists())
