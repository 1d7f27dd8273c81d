"""The plugin as QGIS sees it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider


class Plugin:
    """The plugin, as QGIS loads it. `qgis_process` gives no `iface`, and calls `initProcessing` alone."""

    def __init__(self, iface: Any, make_provider: Callable[[], QgsProcessingProvider]) -> None:
        self._iface = iface
        self._make_provider = make_provider
        self._provider: QgsProcessingProvider | None = None
        self.menu: Any = None

    def initProcessing(self) -> None:
        if self._provider is None:
            self._provider = self._make_provider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        self.initProcessing()
        if self._iface is not None:
            from .menu import Menu

            self.menu = Menu(self._iface, self._provider)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider)
            self._provider = None
