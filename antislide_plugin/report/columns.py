"""How the columns of a table are fitted to the page."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

from ..core.fields import Field
from ..i18n import Unit
from ..tables.formatting import shown
from .document import Table

PAGE_CHARACTERS = 122  # of table text across A4
_BOLD = 1.2  # times as wide as a figure
_SHORT_TEXT = 20  # characters; a longer cell wraps
_LINES, _LONG_TEXT = 3, 50  # lines that a sentence should take, and characters that it may have for each
_PADDING = 2.5  # characters
_MEASURED_ROWS = 200


def bands(table: Table) -> Iterator[list[tuple[Field, float]]]:
    """The table's filled columns, each with its percentage of the page, in as few groups of similar width as fit.

    Every group begins with the table's keys, and has at least two other columns.
    """
    keys = [(spec, _width(spec, table)) for spec in table.fields[: table.keys]]
    filled = (spec for spec in table.fields[table.keys :] if any(row.get(spec.name) is not None for row in table.rows))
    rest = [(spec, _width(spec, table)) for spec in filled]
    edges = [0.0, *itertools.accumulate(width for _, width in rest)]
    room = max(PAGE_CHARACTERS - sum(width for _, width in keys), 30)
    count = max(1, min(math.ceil(edges[-1] / room), len(rest) // 2))
    cuts = [0]
    for band in range(1, count):
        allowed = range(cuts[-1] + 2, len(rest) - 2 * (count - band) + 1)
        cuts.append(min((abs(edges[cut] - edges[-1] * band / count), cut) for cut in allowed)[1])
    for start, stop in zip(cuts, [*cuts[1:], len(rest)]):
        columns = keys + rest[start:stop]
        whole = sum(width for _, width in columns)
        yield [(spec, 100 * width / whole) for spec, width in columns]


def _width(spec: Field, table: Table) -> float:
    """In characters. A heading wraps at every word, and a cell only if it is long."""
    cells = [shown(row.get(spec.name), spec) for row in table.rows[:_MEASURED_ROWS]]
    words = [*str(spec.label).split(), str(Unit(spec.unit))]
    return _PADDING + max(
        [
            *(min(len(cell), max(_SHORT_TEXT, len(cell) / _LINES), _LONG_TEXT) for cell in cells),
            *(_BOLD * len(word) for word in words),
        ]
    )
