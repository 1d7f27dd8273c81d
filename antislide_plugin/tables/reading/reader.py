"""Turn a user's table into records of declared fields."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from ...core.errors import InputError, Origin
from ...core.fields import Field, Preset
from ...core.journal import Journal
from ...core.records import Record
from ...i18n import Unit, joined, tr
from .cells import cell_value
from .columns import TableColumn, choose_columns
from .likely_units import doubt
from .numbers import Convention
from .raw import RawRow, RawTable, is_empty

_DOUBTS_SHOWN = 3  # for each column


def read_records(table: RawTable, fields: Sequence[Field], journal: Journal, keep_bad: bool = False) -> list[Record]:
    """One record for each row, with every value converted and within range.

    Where a field has stand-ins, their values may come instead, for the table's own reader to work it out.
    A bad cell is an error or, with `keep_bad`, is left out and noted in its record's `error`.
    """
    if not table.rows:
        return []
    _refuse_long_rows(table)
    columns = choose_columns(table, fields, journal)
    present = {column.spec for column in columns}
    columns = [replace(c, spec=c.spec.but(required=False)) if present & {*c.spec.stand_ins} else c for c in columns]
    reader = _ColumnReader(table, columns, journal)
    records = [Record(Origin(table.name, row.label), {}, row.extra, {}) for row in table.rows]
    for column in columns:
        for index, error in reader.fill(records, column):
            if not keep_bad:
                raise error
            records[index] = replace(records[index], error=records[index].error or error)
    return records


def _refuse_long_rows(table: RawTable) -> None:
    """Cells beyond the header mean that a row was split in the wrong places."""
    width = len(table.header)
    for row in table.rows:
        if len(row.cells) > width and not all(map(is_empty, row.cells[width:])):
            raise Origin(table.name, row.label).error(
                tr("there are more cells than headers. If numbers have decimal commas, separate the cells with semicolons.")
            )


class _ColumnReader:
    """Reads a column at a time, and each distinct cell of it once."""

    def __init__(self, table: RawTable, columns: Sequence[TableColumn], journal: Journal) -> None:
        self._table, self._columns, self._journal = table, columns, journal
        self._convention: Callable[[], Convention] = cache(self._find_convention)
        self._doubts: Counter[str] = Counter()

    def fill(self, records: Sequence[Any], column: TableColumn) -> Iterator[tuple[int, InputError]]:
        """Put the column's values into the records. Yields the place and the fault of each bad cell."""
        name, known = column.spec.name, {}
        for index, (record, row) in enumerate(zip(records, self._table.rows)):
            cell = row.cell(column.index)
            if cell not in known:
                try:
                    known[cell] = cell_value(cell, column, self._convention)
                except InputError as error:
                    yield index, self._origin(row).error(error.message, name)
                    continue
                self._remark(known[cell], row, column)
            value = known[cell]
            if isinstance(value, Preset):
                record.presets[name], value = value, float(value.value)
            if value is not None:
                record.values[name] = value

    def _remark(self, value: Any, row: RawRow, column: TableColumn) -> None:
        spec = column.spec
        if isinstance(value, Preset):
            taken = tr(
                "“{word}” is taken as {value:.10g} {unit}, the low end of the range for that class.",
                word=row.cell(column.index),
                value=value.value,
                unit=Unit(spec.unit),
            )
            self._journal.assume(Origin(self._table.name).describe(taken, spec.name))
        elif isinstance(value, float) and not column.unit and (why := doubt(value, spec)):
            self._doubts[spec.name] += 1
            if self._doubts[spec.name] <= _DOUBTS_SHOWN:
                self._journal.warn(self._origin(row).describe(why, spec.name))

    def _origin(self, row: RawRow) -> Origin:
        """The row by its number and, where it has one, its name."""
        names = [row.cell(column.index) for column in self._columns if column.spec.name == "name"]
        return Origin(self._table.name, joined([row.label, *(f"({name})" for name in names if not is_empty(name))], " "))

    def _find_convention(self) -> Convention:
        cells = (row.cell(column.index) for column in self._columns if column.spec.kind is float for row in self._table.rows)
        return Convention.of((cell for cell in cells if isinstance(cell, str)), self._table.typed)
