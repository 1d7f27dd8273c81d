"""Boreholes and strata from AGS 3 and AGS 4 files of ground investigations. An odd row is left out, with a warning."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ...core.errors import Origin
from ...core.fields import Field
from ...core.journal import Journal
from ...i18n import joined, tr
from .numbers import readings
from .raw import RawRow, RawTable, file_row, limited
from .units import factor

_START = re.compile(r'^\W?\s*(?:("?GROUP"?\s*,\s*"?[A-Z]{4}\b)|"?\*\*\??[A-Z]{4}\b)', re.MULTILINE)
_TAGGED = re.compile(r'\s*"?(GROUP|HEADING|UNIT|TYPE|DATA)"?\s*,')
_STRAY_QUOTE = re.compile(r'(?<=[^,"\s])"(?![,"]|\s*$)|(?<=[^,"\s] )"(?![,"]|\s*$)|(?<=\d)"(?=",")')
_CAPITALS = re.compile(r"\b[A-Z]{4,}(?: (?:and |AND )?[A-Z]{4,})*\b")
_STRIKES = ("WSTG_DPTH", "WSTD_POST", "WSTK_DEP", "WSTK_POST")
_STANDPIPES = ("POBS_DEP", "MONR_WDEP")
_GROUPS = {"LOCA", "GEOL", "HORN", "MOND", *(heading[:4] for heading in (*_STRIKES, *_STANDPIPES))}
_HOLES = ("name", "easting", "northing", "ground_level", "hole_depth", "water_depth", "inclination", "azimuth")
_DEEPEST = 1000  # m. Beyond it a depth stands for no value, as 9999 does


@dataclass
class _AgsRow:
    """A row of a group: its cells and units by heading. A hole's headings go by their AGS 4 names in both versions."""

    line: int
    cells: dict[str, str]
    units: dict[str, str]

    def __getitem__(self, heading: str) -> str:
        return self.cells.get(heading, "").strip()

    def number(self, heading: str, unit: str = "") -> float | None:
        """In metres, where it is a length. None for a blank or a word."""
        found, own = readings(self[heading])
        scale = factor(own or unit or self.units.get(heading) or "m", "m") or (None if own else 1)
        return found.get(".", found.get(",", 0.0)) * scale if found and scale else None

    def depth(self, heading: str, unit: str = "") -> float | None:
        depth = self.number(heading, unit)
        return depth if depth is not None and -_DEEPEST / 10 < depth < _DEEPEST - 1 else None


def is_ags(text: str) -> bool:
    return bool(_START.search(text[:2000]))


def wants_strata(fields: Sequence[Field]) -> bool:
    return any(spec.name == "depth_to" for spec in fields)


def ags_table(text: str, name: str, fields: Sequence[Field], journal: Journal) -> RawTable:
    """The file's strata where the fields are those of strata, and otherwise its holes."""
    groups = _groups(text, name)
    if wants_strata(fields):
        return _strata(groups["GEOL"], Origin(name), journal)
    if not groups["LOCA"]:
        raise Origin(name).error(tr("the AGS file has no group {group}. Ask for a complete file.", group="LOCA"))
    return _holes(groups, Origin(name), journal)


def _records(text: str, tagged: bool) -> Iterator[RawRow]:
    """Each record with an AGS 4 tag as its first cell. A line that starts no record continues a text."""
    record: list[str] = []
    start, quoted = 0, text.lstrip().startswith('"')
    for number, line in enumerate([*re.split(r"\r\n?|\n", text), '"GROUP",'], 1):
        if _TAGGED.match(line) if tagged else re.match(r'\s*("(?!,|\s*$)|\*|<)', line) or not quoted:
            if cells := _cells(" ".join(record).strip()):
                yield file_row(start, cells if tagged else _as_tagged(cells))
            record, start = [], number
        record.append(line)


def _cells(record: str) -> list[str]:
    """A stray quotation mark within a text, such as that of inches, does not end it."""
    try:
        return next(csv.reader([_STRAY_QUOTE.sub("'", record)], skipinitialspace=True), [])
    except csv.Error:
        return []


def _as_tagged(cells: list[str]) -> list[str]:
    """A line of AGS 3 as AGS 4 would have it."""
    if cells[0].startswith("*"):
        return ["GROUP" if cells[0].startswith("**") else "HEADING", *(cell.lstrip("*?") for cell in cells if cell)]
    tag = {"<UNITS>": "UNIT", "<CONT>": "CONT"}.get(cells[0])
    return [tag, "", *cells[1:]] if tag else ["DATA", *cells]


def _groups(text: str, name: str) -> dict[str, list[_AgsRow]]:
    """The rows of the groups that are used. A group may come in several parts."""
    groups: dict[str, list[_AgsRow]] = {group: [] for group in _GROUPS}
    entries: list[_AgsRow] = []
    headings: list[str] = []
    units: dict[str, str] = {}
    start = _START.search(text)
    for row in limited(_records(text, bool(start and start[1])), name):
        tag, *cells = row.cells
        if tag == "GROUP":
            entries, headings, units = groups.get("".join(cells[:1]).strip().replace("HOLE", "LOCA"), []), [], {}
        elif tag == "HEADING":
            headings += [heading.strip().replace("HOLE_", "LOCA_") for heading in cells]
        elif tag == "UNIT":
            units.update(zip(headings, cells))
        elif tag == "DATA":
            entries.append(_AgsRow(row.extra, dict(zip(headings, cells)), units))
        elif tag == "CONT" and entries:
            entries[-1].cells.update({key: entries[-1].cells.get(key, "") + more for key, more in zip(headings, cells)})
    return groups


def _merged(entries: Sequence[_AgsRow], *keys: str) -> list[_AgsRow]:
    """The parts of one row as one, where the first filled cell counts. Rows that name no hole are dropped."""
    merged: dict[tuple[str, ...], _AgsRow] = {}
    for entry in (entry for entry in entries if entry["LOCA_ID"]):
        first = merged.setdefault(tuple(entry[key] for key in keys), entry)
        first.cells = entry.cells | {key: cell for key, cell in first.cells.items() if cell.strip()}
        first.units = entry.units | first.units
    return list(merged.values())


def _holes(groups: dict[str, list[_AgsRow]], origin: Origin, journal: Journal) -> RawTable:
    holes = _merged(groups["LOCA"], "LOCA_ID")
    grid = ("LOCA_NATE", "LOCA_NATN") if any(hole.number("LOCA_NATE") for hole in holes) else ("LOCA_LOCX", "LOCA_LOCY")
    levels = {hole["LOCA_ID"]: hole.number("LOCA_GL") for hole in holes}
    water = dict(sorted(_water_depths(groups, levels), key=lambda pair: -pair[1]))
    courses = {entry["LOCA_ID"]: entry for entry in reversed(groups["HORN"])}
    rows = []
    for hole in holes:
        name = hole["LOCA_ID"]
        course, group = (courses[name], "HORN") if name in courses else (hole, "LOCA")
        place = [_within(hole.number(heading), -1e8, 1e8) or None for heading in grid]
        angles = [_within(course.number(f"{group}_INCL"), -90, 90), _within(course.number(f"{group}_ORNT"), 0, 360)]
        depths = [_within(levels[name], -1000, 9000), _within(hole.depth("LOCA_FDEP"), 0, _DEEPEST), water.get(name)]
        rows.append(file_row(hole.line, [name, *place, *depths, *angles]))
    if water:
        problem = tr(
            "water is taken at each hole's shallowest strike, rise or standpipe reading. "
            "The design water table may be higher: check it."
        )
        journal.warn(origin.describe(problem))
    return RawTable(origin.layer, _HOLES, rows, typed=True)


def _within(value: float | None, low: float, high: float) -> float | None:
    return value if value is not None and low <= value <= high else None


def _water_depths(groups: dict[str, list[_AgsRow]], levels: dict[str, float | None]) -> Iterator[tuple[str, float]]:
    """Every depth of water in the file, with its hole. A reading of the type WDEP is a depth, and one of WLEV a level."""
    found = [(entry, entry.depth(heading)) for heading in (*_STRIKES, *_STANDPIPES) for entry in groups[heading[:4]]]
    for entry in groups["MOND"]:
        reading, ground = entry.number("MOND_RDNG", entry["MOND_UNIT"]), levels.get(entry["LOCA_ID"])
        if entry["MOND_TYPE"].upper() == "WDEP":
            found.append((entry, entry.depth("MOND_RDNG", entry["MOND_UNIT"])))
        elif entry["MOND_TYPE"].upper() == "WLEV" and reading is not None and ground is not None:
            found.append((entry, _within(ground - reading, -_DEEPEST / 10, _DEEPEST)))
    yield from ((entry["LOCA_ID"], depth) for entry, depth in found if depth is not None)


def _strata(entries: Sequence[_AgsRow], origin: Origin, journal: Journal) -> RawTable:
    """A stratum without a base ends at the next one's top. Of those that end at one depth, the thickest is kept."""
    entries = sorted(_merged(entries, "LOCA_ID", "GEOL_TOP", "GEOL_BASE"), key=lambda e: (e["LOCA_ID"], e.depth("GEOL_TOP") or 0))
    rows: dict[tuple[str, float], RawRow] = {}
    odd = []
    for entry, below in zip_longest(entries, entries[1:]):
        hole, top, base = entry["LOCA_ID"], entry.depth("GEOL_TOP"), entry.depth("GEOL_BASE")
        if base is None and below is not None and below["LOCA_ID"] == hole:
            base = below.depth("GEOL_TOP")
        if base is None or base <= max(top or 0, 0) or not _soil(entry) or (hole, base) in rows:
            odd.append(entry.line)
        else:
            rows[hole, base] = file_row(entry.line, [hole, base, _soil(entry)])
    if odd:
        problem = tr("strata without a thickness or a soil of their own were left out, on lines {lines}.", lines=joined(odd[:20]))
        journal.warn(origin.describe(problem))
    if soils := sorted({row.cells[2] for row in rows.values()}):
        journal.inform(origin.describe(tr("the strata name these soils, which SOILS must list: {soils}.", soils=joined(soils))))
    return RawTable(origin.layer, ("borehole", "depth_to", "soil"), [rows[key] for key in sorted(rows)], typed=True)


def _soil(entry: _AgsRow) -> str:
    """The geologist's unit; else the principal soil, which a description puts in capitals; else the legend's code."""
    capitals = _CAPITALS.search(entry["GEOL_DESC"])
    return entry["GEOL_GEOL"] or (capitals[0] if capitals else entry["GEOL_LEG"] or entry["GEOL_DESC"].replace("\ufffd", "?"))
