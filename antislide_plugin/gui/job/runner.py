"""One run of an algorithm in the background, with its progress and warnings."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingFeedback, QgsProject
from qgis.PyQt.QtCore import pyqtSignal


class Runner(QgsProcessingFeedback):
    """An algorithm that runs in the background.

    `ended` is given the results, or None. It is called in the main thread, unless the run was dropped.
    """

    stepped = pyqtSignal(str)

    def __init__(self, algorithm: Any, parameters: dict[str, Any], ended: Callable[[dict[str, Any] | None], None]) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self.errors: list[str] = []
        self._ended: Callable[[dict[str, Any] | None], None] | None = ended
        self._context = QgsProcessingContext()
        self._context.setProject(QgsProject.instance())
        self._task = QgsProcessingAlgRunnerTask(algorithm, parameters, self._context, self)
        self._task.executed.connect(self._executed)
        _alive.append(self)
        QgsApplication.taskManager().addTask(self._task)

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.errors.append(error)

    def setProgressText(self, text: str) -> None:
        self.stepped.emit(text)

    def drop(self) -> None:
        self._ended = None
        self.cancel()

    def _executed(self, worked: bool, results: dict[str, Any]) -> None:
        _alive[:] = [each for each in _alive if each is self or each._task is not None]
        self._task = None
        if self._ended is not None:
            self._ended(results if worked else None)


# A task uses its context and feedback until it has ended, whoever has let go of them.
_alive: list[Runner] = []
