"""The Processing provider. It loads even where Python packages are missing, and then says what to install."""

from __future__ import annotations

import importlib
import pkgutil
import sys
import traceback
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsMessageLog, QgsProcessingProvider, QgsProject
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtGui import QIcon

from ..antislide_plugin.core.about import icon_path, missing_packages, version
from ..antislide_plugin.i18n import set_default_language


class Provider(QgsProcessingProvider):
    """Every other module of this folder holds one algorithm. `dialog_opening` comes just before QGIS makes the dialog of one."""

    dialog_opening = pyqtSignal()

    def id(self) -> str:
        return "antislide"

    def name(self) -> str:
        return "Antislide"

    def versionInfo(self) -> str:
        return version()

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return icon_path("antislide")

    def warningMessage(self) -> str:
        return str(missing_packages() or "")

    def loadAlgorithms(self) -> None:
        set_default_language(_interface_language())
        if missing_packages():
            self._tell(self.warningMessage())
            return
        for found in pkgutil.iter_modules([str(Path(__file__).parent)]):
            if not found.ispkg and found.name != "provider":
                self._load(found.name)

    def read_study(self, parameters: dict[str, Any], project: QgsProject) -> Any:
        """For the section view: a `StudySource`. It is imported late, since it needs every package."""
        from .section_view.reading import read_study

        return read_study(self.algorithm("checkwall"), parameters, project)

    def preselected(self, name: str, project: QgsProject) -> dict[str, Any]:
        """For the job panel: the parameters that an algorithm's dialog would open with."""
        from .framework.preselection import preselected

        return preselected(self.algorithm(name), project)

    def dress(self, layer: Any, name: str, key: str) -> None:
        """For the job panel: give a stored layer the name and look of an algorithm's output."""
        from .framework.loading import dress

        output = next(each for each in self.algorithm(name).OUTPUTS if each.key == key)
        layer.setName(str(output.label))
        dress(layer, output)

    def _tell(self, message: str) -> None:
        """`qgis_process` shows no log, so the terminal is told too, where there is one."""
        QgsMessageLog.logMessage(message, self.name())
        if sys.__stderr__:
            print(message, file=sys.__stderr__, flush=True)

    def _load(self, name: str) -> None:
        """A package that is installed but broken must not take down the algorithms that do without it."""
        try:
            module = importlib.import_module(f"{__package__}.{name}")
        except Exception:
            self._tell(traceback.format_exc())
            return
        for member in vars(module).values():
            if isinstance(member, type) and member.__module__ == module.__name__ and hasattr(member, "execute"):
                self.addAlgorithm(member())


def _interface_language() -> str:
    """The setting alone misses a language that was chosen with `qgis --lang`."""
    application = QgsApplication.instance()
    return str((isinstance(application, QgsApplication) and application.translation()) or QgsApplication.locale())
