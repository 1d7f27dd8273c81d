"""Tables as a script holds them: lists of dicts or DataFrames, on their way in and out."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..core.fields import Field
from ..core.journal import Journal
from ..core.records import Record, Row
from ..design.shapes import Shape
from ..design.site import Feature
from ..i18n import Text, tr
from .common_fields import NAME
from .features import as_features, named
from .reading.raw import RawRow, RawTable
from .reading.reader import read_records

GivenTable = Any  # an iterable of dicts, or a DataFrame


class ResultTables(dict[str, list[Row]]):
    """The results of a function: each table by its key, as a list of dicts. `warnings` are those of the run."""

    def __init__(self, journal: Journal, **tables: tuple[Sequence[Field], Iterable[Row]]) -> None:
        self._columns = {key: [spec.name for spec in fields] for key, (fields, _) in tables.items()}
        for key, (_, rows) in tables.items():
            blank = dict.fromkeys(self._columns[key])
            self[key] = [blank | {name: _plain(value) for name, value in row.items()} for row in rows]
        self.warnings = list(map(str, journal.warnings))

    def frame(self, key: str) -> pd.DataFrame:
        """One table as a DataFrame, with the fields of the algorithm's output, and its geometry if it has any."""
        found = pd.DataFrame([{name: row[name] for name in self._columns[key]} for row in self[key]], columns=self._columns[key])
        if any("geometry" in row for row in self[key]):
            shapes = np.empty(len(found), dtype=object)
            for index, row in enumerate(self[key]):  # one by one, or numpy would unpack a line of shapely 1.8
                shapes[index] = row.get("geometry")
            found["geometry"] = shapes
        return found


def given_rows(table: GivenTable) -> list[Row]:
    """The rows of a table. A DataFrame's index is a column if it has a name."""
    if isinstance(table, pd.DataFrame):
        table = table.reset_index(drop=not any(name and name not in table.columns for name in table.index.names))
        return [dict(zip(table.columns, cells)) for cells in table.itertuples(index=False, name=None)]
    return list(table)


def given_records(key: str, table: GivenTable, fields: Sequence[Field], journal: Journal) -> list[Record]:
    """The rows, read as those of the input `key` would be from a file."""
    rows = given_rows(table)
    header = list(dict.fromkeys(title for row in rows for title in row if title != "geometry"))
    raw = [
        RawRow(tr("row {number}", number=number), [_plain(row.get(title)) for title in header], _plain(row.get("geometry")))
        for number, row in enumerate(rows, 1)
    ]
    return read_records(RawTable(key, list(map(str, header)), raw, typed=True), fields, journal)


def given_features(
    key: str,
    table: GivenTable,
    shape: Shape,
    fields: Sequence[Field],
    journal: Journal,
    fallback: Mapping[str, Any] | None = None,
) -> list[Feature]:
    """The rows with their geometry. `fallback` serves the rows that lack a value."""
    fields = fields if any(spec.name == NAME.name for spec in fields) else (NAME, *fields)
    drawn = ((named(record), record.geometry) for record in given_records(key, table, fields, journal))
    return as_features(drawn, shape, journal, lambda _: fallback or {}, in_parts=key == "AXIS")


def _plain(value: Any) -> Any:
    """Python's own number or text, and None for what pandas and numpy leave blank."""
    value = value.item() if isinstance(value, np.generic) else str(value) if isinstance(value, Text) else value
    return None if value is pd.NA or value is pd.NaT or (isinstance(value, float) and math.isnan(value)) else value
