"""Read a table's file itself, since QGIS misreads many and cannot open some."""

from __future__ import annotations

import html
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from osgeo import gdal

from ..core.errors import InputError, Origin
from ..core.fields import Field
from ..core.journal import Journal
from ..i18n import joined, tr
from ..tables.reading.ags import ags_table, is_ags
from ..tables.reading.grid import joined_sheets, merit, table_within
from ..tables.reading.raw import RawRow, RawTable, file_row, limited, texts
from ..tables.reading.text_files import dbase_rows, decoded, delimited_rows, encoding_of

TEXT_FILES = (".csv", ".tsv", ".txt", ".psv", ".dat", ".xyz", ".ags")
WORKBOOKS = (".xlsx", ".xlsm", ".ods")
LANDXML = (".xml", ".landxml")
MAX_MEGABYTES = 100
_PACKING = 5  # times that a workbook may be larger once unpacked
_LISTING = "xl/workbook.xml"
_AS_TYPED = {
    f"OGR_{driver}_{option}": value
    for driver in ("XLSX", "ODS")
    for option, value in (("HEADERS", "DISABLE"), ("FIELD_TYPES", "STRING"))
}
_NO_CODE_PAGE = (b"\0", b"W")  # a dBase file's language byte: none, or "whatever the writer's Windows used"


def is_table_file(value: Any) -> bool:
    """Whether this is the path of a file that can be read without QGIS."""
    try:
        return isinstance(value, str) and value.lower().endswith(TEXT_FILES + WORKBOOKS + LANDXML) and Path(value).is_file()
    except OSError:
        return False


def text_of(path: Path, name: str, journal: Journal, encoding: str = "") -> str:
    """The text of a file.

    `encoding` is the one that the user set on the layer. It counts where the file does not show its own.
    """
    data = contents(path, name)
    found = encoding_of(data)
    if not found.startswith("UTF"):
        found = encoding or found
        _tell_encoding(found, name, journal)
    return decoded(data, found)


def text_table(text: str, name: str, fields: Sequence[Field], journal: Journal) -> RawTable:
    if is_ags(text):
        return ags_table(text, name, fields, journal)
    return table_within(name, delimited_rows(text, name, fields), fields, journal, typed=False)


def workbook_table(path: Path, sheet: str | None, name: str, fields: Sequence[Field], journal: Journal) -> RawTable:
    """The named sheet; or else all that hold a borehole or a section each; or else the one whose header fits best."""
    origin, sheets = Origin(name), sheets_of(path, name, sheet)
    merits = {title: merit(rows, fields) for title, rows in sheets.items()}
    best = [title for title, fit in merits.items() if fit == max(merits.values())]
    if merits[best[0]] and (len(best) > 1 or len(sheets) == 1):
        whole = joined_sheets({title: table_within(name, sheets[title], fields, journal, typed=True) for title in best}, fields)
        if whole is not None:
            journal.inform(origin.describe(tr("sheets read: {sheets}.", sheets=joined(best))))
            return whole
    if len(best) > 1 and merits[best[0]]:
        problem = tr("several sheets fit: {sheets}. The first was read. To use another, add it as a layer.", sheets=joined(best))
        journal.warn(origin.describe(problem))
    journal.inform(origin.describe(tr("sheets read: {sheets}.", sheets=best[0])))
    return table_within(name, sheets[best[0]], fields, journal, typed=True)


def shapefile_table(path: Path, name: str, journal: Journal) -> RawTable | None:
    """A shapefile's attributes, where they are not plain ASCII and their code page is undeclared or said to be UTF-8."""
    table, page = path.with_suffix(".dbf"), path.with_suffix(".cpg")
    if not table.is_file() or table.stat().st_size > MAX_MEGABYTES * 1e6:
        return None
    data = contents(table, name)
    declared = b"UTF" not in contents(page, name).upper() if page.is_file() else data[29:30] not in _NO_CODE_PAGE
    if declared or len(data) < 64:
        return None
    (header, *rows), encoding = dbase_rows(data, name)
    if all(cell.isascii() for row in (header, *rows) for cell in row.cells):
        return None
    if encoding != "UTF-8":
        _tell_encoding(encoding, name, journal)
    return RawTable(name, texts(header.cells), rows, typed=True)


def _tell_encoding(encoding: str, name: str, journal: Journal) -> None:
    journal.inform(Origin(name).describe(tr("the text was read as {encoding}.", encoding=encoding)))


def _unreadable(name: str) -> InputError:
    return Origin(name).error(tr("the file cannot be read. Close it in other programs, or save it again as CSV or XLSX."))


def _refuse_large(size: int, name: str) -> None:
    if size > MAX_MEGABYTES * 1e6:
        raise Origin(name).error(tr("the file is larger than {limit} MB. Keep only the rows of this site.", limit=MAX_MEGABYTES))


def contents(path: Path, name: str) -> bytes:
    try:
        _refuse_large(path.stat().st_size, name)
        return path.read_bytes()
    except OSError:
        raise _unreadable(name) from None


@contextmanager
def _cells_as_typed() -> Iterator[None]:
    """Keep GDAL from guessing at headers and types, in this thread alone."""
    before = {option: gdal.GetThreadLocalConfigOption(option, None) for option in _AS_TYPED}
    for option, value in _AS_TYPED.items():
        gdal.SetThreadLocalConfigOption(option, value)
    try:
        yield
    finally:
        for option, value in before.items():
            gdal.SetThreadLocalConfigOption(option, value)


def sheets_of(path: Path, name: str, only: str | None = None) -> dict[str, list[RawRow]]:
    """The rows of `only` one sheet, or else of each that is not hidden."""
    hidden = _hidden_sheets(path, name)
    with _cells_as_typed():
        try:
            book = gdal.OpenEx(str(path), gdal.OF_VECTOR, allowed_drivers=["XLSX", "ODS"])
        except RuntimeError:  # where GDAL's exceptions are switched on
            book = None
        found = [book.GetLayer(index) for index in range(book.GetLayerCount())] if book else []
        wanted = [sheet for sheet in found if (sheet.GetName() == only if only else sheet.GetName() not in hidden)]
        sheets = {sheet.GetName(): limited(map(_sheet_row, sheet), name) for sheet in wanted}
    if not sheets:
        raise _unreadable(name)
    return sheets


def _hidden_sheets(path: Path, name: str) -> set[str]:
    """Their titles, which GDAL does not tell. A workbook is a ZIP file, whose size once unpacked is limited too."""
    try:
        _refuse_large(path.stat().st_size, name)
        with zipfile.ZipFile(path) as book:
            _refuse_large(sum(part.file_size for part in book.infolist()) // _PACKING, name)
            listing = book.read(_LISTING).decode("utf-8", "replace") if _LISTING in book.namelist() else ""
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise _unreadable(name) from None
    hidden = (
        tag for tag in re.findall(r"<(?:\w+:)?sheet [^<>]*>", listing) if re.search(r'state="(very)?hidden"', tag, re.IGNORECASE)
    )
    return {html.unescape(title) for tag in hidden for title in re.findall(r'\bname="([^"]*)"', tag)}


def _sheet_row(row: Any) -> RawRow:
    return file_row(row.GetFID(), [row.GetFieldAsString(index) for index in range(row.GetFieldCount())])
