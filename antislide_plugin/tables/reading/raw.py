"""A table as the user has it, before anything is understood."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from ...core.errors import Origin
from ...i18n import Text, tr
from .numbers import readings
from .units import is_unit

MAX_ROWS = 500_000
_SAMPLE = 100  # cells


class RawRow(NamedTuple):
    """A row of cells as the user typed them.

    `label` tells the user which row this is. `extra` travels unread to the record's geometry.
    """

    label: Text
    cells: Sequence[Any]
    extra: Any = None

    def cell(self, index: int) -> Any:
        return self.cells[index] if index < len(self.cells) else None


@dataclass(frozen=True)
class RawTable:
    """A header and the rows beneath it. A `mapped` table is the attributes of geometries.

    In a `typed` table the numbers were written by a program, so that a point in one is a decimal point.
    `mapping` is the user's own choice: by a column's `key`, "field", "field, unit", or "" to leave the column out.
    """

    name: str
    header: Sequence[str]
    rows: Sequence[RawRow]
    mapped: bool = False
    typed: bool = False
    mapping: Mapping[str, str] = field(default_factory=dict)

    def key(self, index: int) -> str:
        """A column's title or, where that does not tell it from the others, its number, as "#3"."""
        title = self.header[index]
        return title if title and self.header.count(title) == 1 else f"{title}#{index + 1}"

    def column(self, index: int) -> tuple[str, ...]:
        return texts(row.cell(index) for row in self.rows)

    def numbers(self, index: int) -> list[float]:
        """The numbers among a column's first filled cells, read roughly. There are none where most cells are words."""
        filled = (row.cell(index) for row in self.rows if not is_empty(row.cell(index)))
        read = [readings(cell) for cell in texts(islice(filled, _SAMPLE))]
        found = [min(values.values(), key=abs) for values, rest in read if values and (not rest or is_unit(rest))]
        return found if 3 * len(found) >= len(read) else []


def is_empty(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def texts(cells: Iterable[Any]) -> tuple[str, ...]:
    """Cells as text on one line."""
    return tuple("" if cell is None else " ".join(str(cell).split()) for cell in cells)


def file_row(number: int, cells: Sequence[Any]) -> RawRow:
    """A row of a file. It carries its number, by which a layer's feature finds it."""
    return RawRow(tr("row {number}", number=number), cells, number)


def limited(rows: Iterable[RawRow], name: str) -> list[RawRow]:
    """All the rows. Reading stops, with an error, as soon as there are too many."""
    taken = list(islice(rows, MAX_ROWS + 1))
    if len(taken) > MAX_ROWS:
        raise Origin(name).error(tr("there are more than {limit} rows. Keep only those of this site.", limit=MAX_ROWS))
    return taken
