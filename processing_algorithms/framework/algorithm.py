"""The base of every algorithm."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Sequence
from typing import Any, cast

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback, QgsProject
from qgis.PyQt.QtCore import QThread

from ...antislide_plugin.core.errors import AntislideError, CancelledError
from ...antislide_plugin.gis.last_runs import remember_run
from ...antislide_plugin.i18n import labels, tr
from .declarations import REPORT
from .described import DescribedAlgorithm, Group
from .destinations import protect_edits
from .preselection import as_remembered, preselected
from .run import Run

__all__ = ["Algorithm", "Group"]

_MOST_WARNINGS = 50  # that a project keeps of a run


def _own_project(context: QgsProcessingContext) -> QgsProject | None:
    """The project, unless this is a worker thread. Within a model, even the steps before and after a run may be in one."""
    project = context.project()
    return project if project is not None and project.thread() == QThread.currentThread() else None


class Algorithm(DescribedAlgorithm):
    """A subclass declares what it takes and gives. Its `execute` reads, calls one function, and offers the results."""

    _prepared: Run | Exception | None = None
    _afterwards: Sequence[Callable[[QgsProject], object]] = ()
    _given: dict[str, Any] | None = None
    _finished: dict[str, Any] | None = None

    def execute(self, run: Run) -> None:
        raise NotImplementedError

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        """All that touches the project happens here or in `postProcessAlgorithm`: the rest runs in a worker thread."""
        project = _own_project(context)
        try:
            self._prepared = run = Run(self, parameters, context, feedback or QgsProcessingFeedback())
            if project is not None:
                protect_edits(run.outputs.places, project)
                self._given = as_remembered(self, parameters, project)  # now, since a layer may be removed during the run
        except Exception as error:
            self._prepared = error  # raised here, QGIS would show it with a traceback
        return True

    def processAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Any:
        if self._prepared is None:  # a script has called this method itself
            self.prepareAlgorithm(parameters, context, feedback)
        with labels(self.key_labels()):
            return self._process(context, feedback)

    def _process(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Any:
        run, self._prepared = self._prepared, None
        try:
            if not isinstance(run, Run):
                raise cast(Exception, run)
            run.work_in(context)
            self.execute(run)
            self._afterwards = run.afterwards
            results = run.finish()
            self._finished = {
                REPORT.key: results.get(REPORT.key),
                "warnings": list(map(str, run.journal.warnings[:_MOST_WARNINGS])),
            }
            return results
        except AntislideError as error:
            message = error.message
        except CancelledError:
            message = tr("Cancelled. Nothing was written.")
        except Exception as error:
            if feedback:
                feedback.pushDebugInfo(traceback.format_exc())
            message = tr("Antislide met a fault of its own and wrote nothing: {fault}. Please report it.", fault=repr(error))
        raise QgsProcessingException(str(message))

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        project, feedback = _own_project(context), feedback or QgsProcessingFeedback()
        works, self._afterwards = self._afterwards, ()
        finished, self._finished = self._finished, None
        if finished and self._given and project is not None and self.INPUTS:
            remember_run(project, self.name(), self._given | finished)
        for work in works:
            try:
                if project is None:
                    raise AntislideError(tr("Nothing was added to the project. Run this from the toolbox of an open project."))
                work(project)
            except AntislideError as error:
                feedback.pushWarning(str(error.message))
        return {}

    def createCustomParametersWidget(self, parent: Any = None) -> None:
        """QGIS calls this before it makes its own dialog, and at no other time. The dialog then opens filled in."""
        for key, value in preselected(self, QgsProject.instance()).items():
            self.parameterDefinition(key).setGuiDefaultValueOverride(value)
        if hasattr(self.provider(), "dialog_opening"):
            self.provider().dialog_opening.emit()
