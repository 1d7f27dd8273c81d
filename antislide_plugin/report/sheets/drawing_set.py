"""The whole set of sheets, each in its frame with the title block and, where it must not be built, a stamp."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.checks import FAILS, UNCHECKED
from ...core.records import Row
from ...i18n import Text, tr
from ...tables.setting_out import cautions
from ..title_block import TitleBlock
from .cages import cages
from .caps import caps
from .elevations import elevations, sections
from .lists import notes, setting_out
from .plan import plans
from .sheet import AREA, HEADING, PAPER, SMALL, TEXT, Pen, Sheet, wrapped
from .subject import Subject

_FRAME = ((20.0, 5.0), (PAPER[0] - 5, PAPER[1] - 5))
_BLOCK_LEFT, _ROW = 215.0, 10.0


def drawing_set(subject: Subject, title: TitleBlock, quantities: Sequence[Row], places: Sequence[Row]) -> list[Sheet]:
    """All the sheets, in order. `places` are the rows of the setting-out table."""
    sheets = [*plans(subject), *elevations(subject), *sections(subject), *cages(subject), *caps(subject)]
    sheets += [*notes(subject, list(cautions(subject.piles)), quantities), *setting_out(places)]
    statuses = {pile.status for pile in subject.piles}
    stamps = {
        FAILS: tr("FAILS ITS CHECKS. NOT FOR CONSTRUCTION"),
        UNCHECKED: tr("UNCHECKED. NOT FOR CONSTRUCTION"),
    }
    for number, sheet in enumerate(sheets, 1):
        _draw_frame(sheet, title, f"{number} / {len(sheets)}")
        for index, stamp in enumerate(text for status, text in stamps.items() if status in statuses):
            y = 8 + 13 * index
            sheet.box(Pen.FRAME, (AREA[0], y), (_BLOCK_LEFT - 5, y + 11), fails=True)
            sheet.text((AREA[0] + 4, y + 3.5), stamp, 4.0, Pen.FRAME, fails=True)
    return sheets


def _draw_frame(sheet: Sheet, title: TitleBlock, number: str) -> None:
    sheet.box(Pen.FRAME, *_FRAME)
    sheet.text((AREA[0], AREA[3] + 6), wrapped(sheet.title, AREA[2] - AREA[0], HEADING)[0], HEADING)
    entries = {spec.name: (spec.label, value) for spec, value in title.declared_values()}
    scale = f"1:{sheet.scale:.0f} (A3)" if sheet.scale else None
    rows: list[list[tuple[float, Text, object]]] = [
        [(60, *entries["author"]), (60, *entries["checker"]), (40, tr("Signature"), None), (40, *entries["date"])],
        [(140, tr("Drawing"), sheet.title), (30, tr("Scale"), scale), (30, tr("Sheet"), number)],
        [(170, *entries["project"]), (30, *entries["revision"])],
    ]
    for index, row in enumerate(rows):
        x, y = _BLOCK_LEFT, _FRAME[0][1] + index * _ROW
        for width, label, value in row:
            sheet.box(Pen.TABLES, (x, y), (x + width, y + _ROW))
            sheet.text((x + 1, y + _ROW - 2.5), label, 1.4, Pen.TABLES)
            height = TEXT if len(wrapped(value or "", width - 2, TEXT)) == 1 else SMALL
            lines = wrapped(value or "", width - 2, height)
            for rank, line in enumerate(lines[:2]):
                ending = "…" if rank and len(lines) > 2 else ""
                sheet.text((x + 1, y + (2.2 if len(lines) == 1 else 4 - 3 * rank)), line + ending, height, Pen.TABLES)
            x += width
    sheet.box(Pen.FRAME, (_BLOCK_LEFT, _FRAME[0][1]), (_FRAME[1][0], _FRAME[0][1] + len(rows) * _ROW))
