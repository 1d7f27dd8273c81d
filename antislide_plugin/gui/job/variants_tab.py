"""The variants of a site side by side."""

from __future__ import annotations

from collections.abc import Callable

from qgis.PyQt.QtGui import QColor, QFont
from qgis.PyQt.QtWidgets import QAbstractItemView, QInputDialog, QMessageBox, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from ...core.checks import UNCHECKED
from ...gis.variants import Variant
from ...i18n import tr
from ...tables.common_fields import STATUS
from ...tables.formatting import shown as in_words
from ..widgets import COLOURS, button, in_a_row
from .card import FIGURES, figure
from .job import Job

Guard = Callable[[Callable[[], object]], None]


class VariantsTab(QWidget):
    """A click shows a variant. `guarded` does something and tells the user of any error."""

    def __init__(self, job: Job, guarded: Guard) -> None:
        super().__init__()
        self._job, self.table = job, QTableWidget(0, 5)
        self.table.setHorizontalHeaderLabels(map(str, (tr("Name"), STATUS.label, tr("Piles"), tr("Cost"), tr("Factor"))))
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.table.verticalHeader().hide()
        self.table.cellClicked.connect(lambda row, _: guarded(lambda: job.show(job.variants[row])))
        self.rename = button(tr("Rename…"), tr("Rename the variant that is shown."), lambda: guarded(self._rename))
        self.delete = button(tr("Delete…"), tr("Delete the variant that is shown from the site."), lambda: guarded(self._delete))
        page = QVBoxLayout(self)
        page.addWidget(self.table)
        page.addLayout(in_a_row(self.rename, self.delete))

    def refresh(self) -> None:
        job, shown = self._job, self._job.shown
        self.table.setRowCount(len(job.variants))
        for row, variant in enumerate(job.variants):
            state, font = job.states[variant.key], QFont(self.font())
            font.setBold(variant == shown)
            figures = ["" if state == UNCHECKED else figure(variant, spec) for spec in FIGURES if spec.name != "fs_before"]
            for column, text in enumerate([variant.name, in_words(state, STATUS), *figures]):
                item = QTableWidgetItem(text)
                item.setFont(font)
                item.setBackground(QColor(COLOURS[state]))
                item.setForeground(QColor("#222"))
                self.table.setItem(row, column, item)
        self.table.resizeColumnsToContents()
        for widget in (self.rename, self.delete):
            widget.setEnabled(shown is not None and job.runner is None)

    def _rename(self) -> None:
        variant = self._job.shown
        if variant is not None:
            name, accepted = QInputDialog.getText(self, "Antislide", str(tr("Name")), text=variant.name)
            if accepted:
                self._job.rename(variant, name)

    def _delete(self) -> None:
        variant: Variant | None = self._job.shown
        question = str(tr("Delete the variant that is shown, with its layers and report?"))
        if variant is not None and QMessageBox.question(self, "Antislide", question) == QMessageBox.StandardButton.Yes:
            self._job.delete(variant)
