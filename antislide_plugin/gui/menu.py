"""The menu and the toolbar. What needs other Python packages is imported on first use, so that they are always there."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from html import escape
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QMenu, QMessageBox

from ..core.about import icon_path, missing_packages
from ..gis.marks import VARIANT_PROPERTY
from ..i18n import Text, tr
from .help_window import HelpWindow
from .timers import single_shot
from .worker import explained

if TYPE_CHECKING:
    from .dialogs import Dialogs
    from .job.panel import JobPanel

_STEPS = ("drawprofiles", "analysesections", "layoutpiles")
_OPEN = ("antislide", "view_is_open")
_PANEL_WIDTH = 500  # pixels, at first


class Menu(QObject):
    """The plugin's menu and toolbar. `actions` are by the name of their icon."""

    def __init__(self, iface: Any, provider: Any) -> None:
        super().__init__()
        self._iface, self._provider = iface, provider
        self._project = QgsProject.instance()  # kept: collected as garbage, it would take its connections along
        self._dialogs: Dialogs | None = None
        self.panel: JobPanel | None = None
        self.help: HelpWindow | None = None
        self.actions: dict[str, QAction] = {}
        self._menu, self.toolbar = QMenu("Antislide"), iface.addToolBar("Antislide")
        self._menu.setIcon(QIcon(icon_path("antislide")))
        self.toolbar.setObjectName("AntislideToolbar")
        self._fill()
        iface.pluginMenu().addMenu(self._menu)
        self._project.readProject.connect(self._reopen)
        self._project.writeProject.connect(self._note_if_open)
        self._following = single_shot(self, 0, lambda: self.dialogs.follow_all())
        provider.dialog_opening.connect(self._following.start)
        missing = missing_packages()
        if missing:
            iface.messageBar().pushCritical("Antislide", str(missing))

    @property
    def dialogs(self) -> Dialogs:
        from .dialogs import Dialogs

        self._dialogs = self._dialogs or Dialogs(self._iface, self.show_job)
        return self._dialogs

    def remove(self) -> None:
        """Widgets are deleted at once, so that no signal reaches the code of an unloaded plugin."""
        self._project.readProject.disconnect(self._reopen)
        self._project.writeProject.disconnect(self._note_if_open)
        if self._dialogs is not None:
            self._dialogs.shut()
        if self.panel is not None:
            self.panel.shut()
            self._iface.removeDockWidget(self.panel)
        self._iface.pluginMenu().removeAction(self._menu.menuAction())
        self.toolbar.deleteLater()
        for widget in (self._following, self.panel, self.help, self._menu):
            if widget is not None:
                sip.delete(widget)

    def show_sections(self) -> None:
        panel = self.show_job()
        panel.open_page(panel.view.section_tab)

    def show_job(self) -> JobPanel:
        from .job.panel import JobPanel

        window = self._iface.mainWindow()
        if self.panel is None:
            self.panel = JobPanel(self._iface, self._provider, self.dialogs)
            if not window.restoreDockWidget(self.panel):
                self._iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.panel)
                window.resizeDocks([self.panel], [_PANEL_WIDTH], Qt.Orientation.Horizontal)
        self.dialogs.clear_message()
        self.panel.setUserVisible(True)
        return self.panel

    def _fill(self) -> None:
        self._add("example", tr("Open the example"), lambda: self.dialogs.open_example())
        self._add("new_site", tr("New site…"), lambda: self.dialogs.new_site())
        self._add("open_site", tr("Open a site…"), lambda: self.dialogs.open_site(), on_toolbar=False)
        self._menu.addSeparator()
        self._add("job", tr("Job panel"), self.show_job)
        self._add("design", tr("Design a wall…"), lambda: self.dialogs.run("designwall"))
        self._add("pick", tr("Check a wall…"), lambda: self.dialogs.run("checkwall"), on_toolbar=False)
        self._add("section", tr("Section view"), self.show_sections)
        others = [algorithm for algorithm in self._provider.algorithms() if algorithm.groupId() != "site"]
        self._add_list(tr("Step by step"), filter(None, map(self._provider.algorithm, _STEPS)))
        self._add_list(
            tr("Other structures and checks"), (a for a in others if a.name() not in (*_STEPS, "designwall", "checkwall"))
        )
        self._menu.addSeparator()
        self._add("report", tr("Open the report"), lambda: self.dialogs.open_report())
        self._add("export", tr("Export for CAD and the site…"), lambda: self.dialogs.export())
        self._add("layout", tr("Print layout"), lambda: self.dialogs.print_layout())
        self._menu.addSeparator()
        self._add("help", tr("Help"), self._show_help, needs_packages=False)

    def _add(
        self, icon: str, label: Text, act: Callable[[], object], on_toolbar: bool = True, needs_packages: bool = True
    ) -> QAction:
        action = self.actions[icon] = self._menu.addAction(QIcon(icon_path(icon)), str(label))
        action.setObjectName(f"antislide_{icon}")
        action.triggered.connect(lambda: self._guarded(act) if needs_packages else act())
        if on_toolbar:
            self.toolbar.addAction(action)
        return action

    def _add_list(self, title: Text, algorithms: Any) -> None:
        menu = self._menu.addMenu(str(title))
        for algorithm in algorithms:
            run = partial(self._run, algorithm.name())
            menu.addAction(f"{algorithm.displayName()}…").triggered.connect(lambda _, run=run: self._guarded(run))
        menu.setEnabled(not menu.isEmpty())

    def _run(self, name: str) -> None:
        self.dialogs.run(name)

    def _guarded(self, act: Callable[[], object]) -> None:
        missing = missing_packages()
        try:
            if missing:
                QMessageBox.warning(self._iface.mainWindow(), "Antislide", str(missing))
            else:
                act()
        except Exception as error:
            self._iface.messageBar().pushCritical("Antislide", escape(str(explained(error))))

    def _show_help(self) -> None:
        self.help = self.help or HelpWindow(self._provider, self._iface.mainWindow())
        self.help.show()
        self.help.raise_()

    def _note_if_open(self) -> None:
        if self.panel is not None:
            is_open = self.panel.isUserVisible() and self.panel.page is self.panel.view.section_tab
            self._project.writeEntry(*_OPEN, int(is_open))

    def _reopen(self) -> None:
        """The panel watches over a variant on the map, so it opens with one."""
        project = self._project
        if project.readNumEntry(*_OPEN)[0] and not missing_packages():
            self._guarded(self.show_sections)
        elif any(layer.customProperty(VARIANT_PROPERTY) for layer in project.mapLayers().values()) and not missing_packages():
            self._guarded(self.show_job)
