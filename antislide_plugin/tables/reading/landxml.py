"""The ground surface of a LandXML file: its triangles, or else its points."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from xml.parsers import expat

import numpy as np

from ...core.arrays import Array
from ...core.errors import Origin
from ...core.journal import Journal
from ...i18n import joined, tr
from .units import factor

MOST_ITEMS = 3_000_000  # points and faces
MOST_LEVELS = 100  # of elements within each other
_EXISTING = re.compile(r"exist|origin|natur|\b(eg|og|ngl)\b|існ|сущ|чорн|черн", re.IGNORECASE)
_LARGEST = 1e9  # of a coordinate


@dataclass(frozen=True, eq=False)
class LandSurface:
    """A triangulated surface of a LandXML file.

    `points` are (n, 3) as easting, northing, height. `faces` are (m, 3) indices of them. The units are metres in one.
    """

    points: Array
    faces: Array
    plan_unit: float
    height_unit: str
    crs: str


@dataclass
class _Written:
    """A surface as the file has it. A point is "northing easting height"."""

    name: str = ""
    state: str = ""
    points: dict[str, list[str]] = field(default_factory=dict)
    faces: list[list[str]] = field(default_factory=list)


class _Collector:
    """Takes the parser's events, and keeps only what describes the ground."""

    def __init__(self, origin: Origin) -> None:
        self.surfaces: list[_Written] = []
        self.loose = _Written()
        self.settings: dict[str, str] = {}
        self._origin, self._count = origin, 0
        self._open: list[dict[str, str]] = []
        self._text: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, self._text = tag.rpartition(":")[2], []
        if not self._open and tag != "LandXML":
            raise self._origin.error(tr("this XML file is not LandXML. Export the surface as LandXML."))
        self._open.append(attributes)
        if len(self._open) > MOST_LEVELS:
            raise ValueError(tag)
        if tag == "Surface":
            self.surfaces.append(_Written(attributes.get("name", ""), attributes.get("state", "")))
        elif tag in ("Metric", "Imperial", "CoordinateSystem"):
            self.settings.update(attributes)

    def text(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        tag, attributes, words = tag.rpartition(":")[2], self._open.pop(), "".join(self._text).split()
        self._text = []
        if tag == "P" and self.surfaces:
            self.surfaces[-1].points[attributes.get("id", "").strip()] = words
        elif tag == "F" and self.surfaces and attributes.get("i") != "1":  # "i" marks a face outside the boundary
            self.surfaces[-1].faces += [words[:3], [words[0], *words[2:4]]] if len(words) == 4 else [words]
        elif tag in ("CgPoint", "PntList3D") and len(words) >= 3:
            self.loose.points.update((str(self._count + at), words[at : at + 3]) for at in range(0, len(words), 3))
            self._count += len(words)
        self._count += tag in ("P", "F")
        if self._count > MOST_ITEMS:
            problem = tr("there are more than {limit} points and faces. Export only the site.", limit=MOST_ITEMS)
            raise self._origin.error(problem)

    def refuse_entities(self, *_: object) -> None:
        """A few bytes of entities can grow into gigabytes, or name other files. LandXML needs none."""
        raise self._origin.error(tr("the file declares XML entities, which are not read. Export it again without a DOCTYPE."))


def read_landxml(data: bytes, origin: Origin, journal: Journal) -> LandSurface:
    """Of several surfaces, the one that is marked or named as the existing ground, or else the first."""
    found, parser = _Collector(origin), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = found.start, found.end, found.text
    parser.EntityDeclHandler = parser.AttlistDeclHandler = found.refuse_entities
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, LookupError, ValueError):
        problem = tr("the XML is broken at line {line}. Export the file again.", line=parser.CurrentLineNumber)
        raise origin.error(problem) from None
    surfaces = [each for each in found.surfaces if each.points] or [found.loose]
    chosen = min(surfaces, key=lambda each: (each.state != "existing", not _EXISTING.search(each.name.replace("_", " "))))
    if len(surfaces) > 1:
        problem = tr(
            "of the surfaces {names}, “{name}” is taken as the ground. To use another, export it alone.",
            names=joined(each.name for each in surfaces[:20]),
            name=chosen.name,
        )
        journal.warn(origin.describe(problem))
    unit = found.settings.get("linearUnit", "meter")
    if not (plan_unit := factor(unit, "m")):
        raise origin.error(tr("“{unit}” is not a known unit of length. Export the file in metres.", unit=unit))
    height_unit, code = found.settings.get("elevationUnit", unit), found.settings.get("epsgCode", "")
    return LandSurface(*_as_arrays(chosen, origin), plan_unit, height_unit, f"EPSG:{code}" if code.isdecimal() else "")


def _as_arrays(surface: _Written, origin: Origin) -> tuple[Array, Array]:
    if len(surface.points) < 3:
        raise origin.error(tr("the file holds no surface, and no points with levels. Export the ground's surface."))
    places = {name: place for place, name in enumerate(surface.points)}
    try:
        points = np.array(list(surface.points.values()), dtype=float).reshape(len(places), 3)
        faces = np.array([[places[name] for name in face] for face in surface.faces], dtype=int).reshape(len(surface.faces), 3)
        if not (np.abs(points) < _LARGEST).all():
            raise ValueError
    except (KeyError, ValueError):
        problem = tr("a point is not three numbers, or a face names a point that is not there. Export the file again.")
        raise origin.error(problem) from None
    return points[:, [1, 0, 2]], faces
