"""One run of an algorithm: its settings, inputs, outputs and journal."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from functools import cache
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsProperty,
)

from ...antislide_plugin.core.fields import Field
from ...antislide_plugin.core.journal import Journal, Listener
from ...antislide_plugin.gis.pdf import write_pdf
from ...antislide_plugin.gis.site_file import site_format
from ...antislide_plugin.i18n import current_language, language
from ...antislide_plugin.report.document import Block, Report
from ...antislide_plugin.report.frame import whole_report
from ...antislide_plugin.report.html import html_page
from ...antislide_plugin.report.title_block import TitleBlock
from .declarations import REPORT, REPORT_LANGUAGE, REPORT_PDF, Crs, ReportLanguage
from .described import DescribedAlgorithm
from .destinations import destinations
from .inputs import Inputs
from .outputs import Outputs
from .parameters import is_blank, read_settings, read_value

_COMPUTING = 0.85  # share of the progress bar; the rest is writing
_DRAWING = 0.95  # where it stands while the report is made


class _Feedback(Listener):
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self._feedback = feedback

    def warn(self, message: str) -> None:
        self._feedback.pushWarning(message)

    def inform(self, message: str) -> None:
        self._feedback.pushInfo(message)

    def progress(self, fraction: float) -> None:
        self._feedback.setProgress(100 * fraction)

    def step(self, name: str) -> None:
        self._feedback.setProgressText(name)

    def cancelled(self) -> bool:
        return bool(self._feedback.isCanceled())


class Run:
    """One run of an algorithm. `numbers` takes the values of the algorithm's `NUMBERS`, by field name.

    `afterwards` takes work on the project, which is done in the main thread once the results are written.
    That work must not use the run, its inputs or its context: QGIS has destroyed the context by then, and would crash.
    """

    def __init__(
        self,
        algorithm: DescribedAlgorithm,
        parameters: Mapping[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        self._algorithm = algorithm
        self._whole = Journal(_Feedback(feedback))
        self._language = read_value(REPORT_LANGUAGE, parameters.get(REPORT_LANGUAGE.name.upper()), context)
        self.context = context
        self.journal = self._whole.stage(0, _COMPUTING)
        self.settings = read_settings(algorithm.SETTINGS, parameters, context)
        self.inputs = Inputs(algorithm, algorithm.INPUTS, parameters, context, self.journal)
        self._parameters, self._locations = parameters, self.inputs.locations()
        for location in self._locations:
            site_format(location)  # refuses a site that a newer version wrote
        places = destinations(algorithm.results(), parameters, context, self._locations)
        self.outputs = Outputs(algorithm, places, parameters, context)
        self.numbers: dict[str, float] = {}
        self.afterwards: list[Callable[[QgsProject], object]] = []

    def work_in(self, context: QgsProcessingContext) -> None:
        """Go on in the context that Processing gives to the worker thread."""
        self.context = self.inputs.context = self.outputs.context = context

    def report(self, make: Callable[[], Report]) -> None:
        """Offer the report. `make` is called in the report's language, and only where a report is wanted."""

        @cache
        def titled_page() -> tuple[str, str]:
            with self.documents_language():
                settings = [*self.settings.declared_values(), *self._given_fallbacks()]
                report, title_block = make(), self.title_block()
                blocks = map(self._unless_cancelled, whole_report(report, self.inputs.names(), settings, self.journal))
                title = report.title or self._algorithm.TITLE
                return " · ".join(filter(None, [title_block.project, str(title)])), html_page(title, blocks, title_block)

        self.outputs.file(REPORT, lambda path: path.write_text(titled_page()[1], encoding="utf-8"))
        self.outputs.file(REPORT_PDF, lambda path: write_pdf(path, *titled_page(), self._whole.stage(_DRAWING, 1)))

    def documents_language(self) -> AbstractContextManager[None]:
        """A block within which texts are printed in the language that was chosen for documents."""
        return language(current_language() if self._language is ReportLanguage.AS_QGIS else self._language.name.lower())

    def title_block(self) -> TitleBlock:
        return read_settings(TitleBlock, self._parameters, self.context)

    def crs(self, declared: Crs) -> QgsCoordinateReferenceSystem:
        """Not valid where none is chosen."""
        return self._algorithm.parameterAsCrs(self._parameters, declared.key, self.context)

    def _unless_cancelled(self, block: Block) -> Block:
        self._whole.progress(_DRAWING)
        return block

    def _given_fallbacks(self) -> list[tuple[Field, str]]:
        given = [(spec, self._parameters.get(spec.name.upper())) for spec in self._algorithm.fallbacks()]
        texts = [(spec, value.asExpression() if isinstance(value, QgsProperty) else value) for spec, value in given]
        return [(spec.but(kind=str), str(text)) for spec, text in texts if not is_blank(text)]

    def finish(self) -> dict[str, Any]:
        results = self.outputs.write(self.inputs.frame, self._whole.stage(_COMPUTING, 1), self._locations)
        return results | {name.upper(): float(value) for name, value in self.numbers.items()}
