"""The preview of a table that is being imported: which column is which field, in which unit, and what comes of it."""

from __future__ import annotations

import json
from collections.abc import Sequence
from html import escape
from itertools import groupby
from pathlib import Path

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ...core.checks import FAILS
from ...core.errors import AntislideError
from ...core.records import Row
from ...gis.importing import IMPORTED, Reading, append_rows, read_for_import
from ...i18n import Unit, tr
from ...report.plots.common import FONT_SIZE, dress, plain
from ...tables.formatting import shown
from ...tables.reading.headers import with_stand_ins
from ...tables.reading.raw import texts
from ..canvas import Canvas
from ..timers import single_shot
from ..widgets import COLOURS, FiguresPane, Split, narrow_list

_ROWS, _HOLES = 8, 20  # that are shown


class ImportDialog(QDialog):
    """It reads the file again after each correction, and adds the clean rows to the site's `layer` when accepted."""

    def __init__(self, path: Path, key: str, layer: QgsVectorLayer, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{path.name} → {layer.name()}")
        self._path, self._key, self._layer = path, key, layer
        self.mapping: dict[str, str] = {}
        self.reading = Reading()
        self._soon = single_shot(self, 0, self.refresh)  # a drop-down must not be replaced within its own signal
        self.grid, self.outcome, self.logs = QTableWidget(), FiguresPane(), Canvas(constrained=True)
        self.grid.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self._import)
        self.buttons.rejected.connect(self.reject)
        page = QVBoxLayout(self)
        for widget in (self.grid, Split(self.outcome, self.logs, (1, 1)), self.buttons):
            page.addWidget(widget)
        self.logs.setVisible(key == "STRATA")
        self.resize(900, 620)
        self.refresh()

    def refresh(self) -> None:
        reading = self.reading = read_for_import(self._path, self._key, self.mapping)
        self._show_columns(reading)
        self._show_outcome(reading.problem)
        self._draw_logs(reading.rows if self._key == "STRATA" else ())
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(reading.rows))

    def _show_columns(self, reading: Reading) -> None:
        table = reading.table
        if table is None:
            return
        rows, chosen = table.rows[:_ROWS], {column.index: column for column in reading.columns}
        self.grid.setColumnCount(len(table.header))
        self.grid.setRowCount(2 + len(rows))
        self.grid.setHorizontalHeaderLabels(table.header)
        self.grid.setVerticalHeaderLabels(map(str, (tr("Read as"), tr("Unit"), *(row.label for row in rows))))
        self.grid.horizontalHeader().setDefaultSectionSize(170)
        for index in range(len(table.header)):
            column, meaning = chosen.get(index), narrow_list(12, tr("Read as"))
            meaning.addItem(str(tr("not used")), "")
            for spec in with_stand_ins(IMPORTED[self._key]):
                meaning.addItem(str(spec.label), spec.name)
            meaning.setCurrentIndex(max(meaning.findData(column.spec.name), 0) if column else 0)
            unit = QLineEdit(column.unit if column else "")
            unit.setPlaceholderText(str(Unit(column.spec.unit)) if column else "")
            unit.setEnabled(column is not None and bool(column.spec.unit))
            self._connect(table.key(index), meaning, unit)
            self.grid.setCellWidget(0, index, meaning)
            self.grid.setCellWidget(1, index, unit)
            for number, text in enumerate(texts(row.cell(index) for row in rows), 2):
                self.grid.setItem(number, index, QTableWidgetItem(text))

    def _connect(self, column: str, meaning: QComboBox, unit: QLineEdit) -> None:
        """Nothing can be imported between typing a unit and reading the file with it."""
        meaning.activated.connect(lambda _: self._choose(column, meaning, ""))
        unit.textEdited.connect(lambda _: self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(False))
        unit.editingFinished.connect(lambda: self._choose(column, meaning, unit.text()) if unit.isModified() else None)

    def _choose(self, column: str, meaning: QComboBox, unit: str) -> None:
        """A field has one column, so an earlier choice of it is given up."""
        name = meaning.currentData()
        self.mapping = {key: value for key, value in self.mapping.items() if not name or value.partition(",")[0] != name}
        self.mapping[column] = f"{name}, {unit}" if name and unit.strip() else name
        self._soon.start()

    def _show_outcome(self, problem: str) -> None:
        reading, fields = self.reading, IMPORTED[self._key]
        specs = [spec for spec in fields if any(row.get(spec.name) not in (None, spec.default) for row in reading.rows)]
        lines: list[Sequence[object]] = [
            [spec.title for spec in specs],
            *([shown(row.get(s.name), s) for s in specs] for row in reading.rows[:_ROWS]),
        ]
        table = "".join("<tr>" + "".join(f"<td>{escape(str(each))}</td>" for each in line) + "</tr>" for line in lines)
        notes: list[object] = [f"⚠ {warning}" for warning in reading.journal.warnings]
        if reading.rows:
            notes.append(tr("Rows to be added: {count}. The first are:", count=len(reading.rows)))
        page = f'<p style="background: {COLOURS[FAILS]}">{escape(problem)}</p>' if problem else ""
        page += "".join(f"<p>{escape(str(note))}</p>" for note in notes)
        page += f'<table border="1" cellspacing="0" cellpadding="2">{table}</table>' if reading.rows else ""
        script = json.dumps({self._key: self.mapping}, ensure_ascii=False)
        self.outcome.present(page + (f"<p>COLUMNS = {escape(script)}</p>" if self.mapping else ""))

    def _draw_logs(self, rows: Sequence[Row]) -> None:
        self.logs.figure.clear()
        axes, soils = self.logs.figure.add_subplot(), list(dict.fromkeys(row["soil"] for row in rows))
        holes = [(name, list(log)) for name, log in groupby(rows, lambda row: row["borehole"])][:_HOLES]
        for place, (_, log) in enumerate(holes):
            for top, row in zip([0.0, *(each["depth_to"] for each in log)], log):
                axes.bar(place, row["depth_to"] - top, 0.8, top, color=f"C{soils.index(row['soil']) % 10}", alpha=0.45)
                axes.text(
                    place, (top + row["depth_to"]) / 2, plain(row["soil"][:12]), ha="center", va="center", size=FONT_SIZE - 1
                )
        dress(axes, "", tr("Depth, m"))
        axes.set_xticks(range(len(holes)))
        axes.set_xticklabels([plain(name) for name, _ in holes])
        axes.invert_yaxis()
        self.logs.draw_idle()

    def _import(self) -> None:
        try:
            append_rows(self._layer, self._key, self.reading.rows)
        except AntislideError as error:
            self._show_outcome(str(error.message))
        else:
            self.accept()
