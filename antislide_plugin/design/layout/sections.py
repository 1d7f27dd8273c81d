"""A section as the layout sees it: which way it falls, and the ground at each of its stations."""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import Point

from ...core.arrays import Array, Surface
from ...core.fields import fields_of
from ...core.journal import Journal
from ...core.records import Record, name_key
from ...i18n import joined, tr
from ...mechanics.slide_at_wall import SlideAtWall
from ...mechanics.slope.pressure import relieved
from ..shapes import parts
from ..site import Feature
from .axis import TOLERANCE, Axis

GROUND_FIELDS = fields_of(SlideAtWall)
LEAST_FALL = 0.5  # m; a DEM that shows less across the slide does not tell which way is downhill
_END_TOLERANCE = 0.05  # m of station, for diagrams typed with rounded figures


@dataclass(frozen=True, eq=False)
class PressureDiagram:
    """The ground fields along one section, each as rising stations and their values.

    `reversed` is None where the diagram does not say which way its section is drawn. An `envelope` is the largest pressure
    of several slip surfaces.
    """

    columns: Mapping[str, tuple[Array, Array]]
    start: float
    end: float
    estimated: bool = False
    reversed: bool | None = None
    envelope: bool = False

    @classmethod
    def of(cls, rows: Iterable[Mapping[str, Any]]) -> PressureDiagram:
        """From at least one row of the DIAGRAM table, all of one section.

        The first release wrote `reversed` but no `envelope`, after a search too. Such rows count as an envelope.
        """
        ordered = sorted(rows, key=lambda row: row["station"])
        columns = {}
        for spec in GROUND_FIELDS:
            filled = np.array([(row["station"], row[spec.name]) for row in ordered if row.get(spec.name) is not None], float)
            if len(filled):
                columns[spec.name] = (filled[:, 0], filled[:, 1])
        flags = [bool(row["reversed"]) for row in ordered if row.get("reversed") is not None]
        estimated = any(row.get("estimated") for row in ordered)
        marks = [bool(row["envelope"]) for row in ordered if row.get("envelope") is not None]
        envelope = any(marks) if marks else bool(flags)
        return cls(columns, ordered[0]["station"], ordered[-1]["station"], estimated, any(flags) if flags else None, envelope)

    def covers(self, station: float) -> bool:
        return self.start - _END_TOLERANCE <= station <= self.end + _END_TOLERANCE

    def at(self, station: float) -> dict[str, float]:
        """The values at a station, linear between rows; none beyond the diagram."""
        return {name: float(np.interp(station, *column)) for name, column in self.columns.items() if self.covers(station)}

    def below_wall(self, upper: float, station: float) -> float:
        """The pressure at a station that has a wall above it, at the station `upper`."""
        stations, pressures = self.columns["pressure"]
        upper, station = np.clip([upper, station], stations[0], stations[-1])
        return relieved(stations, pressures, upper, station, self.envelope)


@dataclass(frozen=True, eq=False)
class SectionLine:
    """A section in plan, with the way that it falls.

    `downhill` is 1 where stations rise downhill and -1 where they fall. `certain` says that more than the drawing shows it.
    """

    feature: Feature
    diagram: PressureDiagram | None = None
    downhill: int = 1
    certain: bool = False

    @property
    def name(self) -> str:
        return self.feature.name

    @cached_property
    def path(self) -> Axis:
        """The section's line, whose chainage is the station."""
        return Axis.of(self.feature.geometry)

    def within(self, outline: Any) -> tuple[float, float] | None:
        """The stations at which the section first enters and last leaves an outline, the uphill one first."""
        line = self.feature.geometry
        pieces = parts(line.intersection(outline), "LineString")
        stations = [line.project(Point(piece.coords[end])) for piece in pieces for end in (0, -1)]
        if not stations or max(stations) - min(stations) < TOLERANCE:
            return None
        return (min(stations), max(stations)) if self.downhill > 0 else (max(stations), min(stations))

    def values_at(self, station: float, landslide: Feature) -> dict[str, Any]:
        """Each ground field from the first that has it: the diagram, the section, the landslide, the parameters."""
        sampled = self.diagram.at(station) if self.diagram else {}
        values = {**self.feature.fallback, **landslide.values, **self.feature.values, **sampled}
        return {spec.name: values[spec.name] for spec in GROUND_FIELDS if values.get(spec.name) is not None}

    def ground(self, values: Mapping[str, Any]) -> SlideAtWall:
        """The ground from `values_at`. A missing value is an error that names this section."""
        for spec in GROUND_FIELDS:
            if spec.required and spec.name not in values:
                problem = tr(
                    "no value was found ({title}). Enter it in the diagram, on the section, on the landslide, "
                    "or as the parameter {key}.",
                    title=spec.title,
                    key=spec.name.upper(),
                )
                raise self.feature.origin.error(problem, spec.name)
        if values["pressure"] > 0 and values["thickness"] == 0 and not self.diagram:
            raise self.feature.origin.error(tr("a slide that presses cannot be 0 m thick. Enter its thickness."), "thickness")
        return Record(self.feature.origin, values).build(SlideAtWall, plastic=bool(values.get("plastic")))


def with_diagrams(features: Sequence[Feature], rows: Iterable[Mapping[str, Any]], journal: Journal) -> list[SectionLine]:
    """The sections, each with its own rows of the DIAGRAM table."""
    by_section = defaultdict(list)
    for row in rows:
        by_section[name_key(row["section"])].append(row)
    sections = []
    for feature in features:
        own = by_section.pop(name_key(feature.name), None)
        diagram = PressureDiagram.of(own) if own else None
        said = diagram.reversed if diagram else None
        _warn_of_blank_pressures(feature.name, own or (), journal)
        sections.append(SectionLine(feature, diagram, -1 if said else 1, said is not None))
    if by_section:
        names = joined(own[0]["section"] for own in by_section.values())
        journal.warn(tr("The diagram has rows for sections that are not drawn, and these are not used: {names}.", names=names))
    return sections


def _warn_of_blank_pressures(name: str, rows: Sequence[Mapping[str, Any]], journal: Journal) -> None:
    blank = sorted(row["station"] for row in rows if row.get("pressure") is None)
    if 0 < len(blank) < len(rows):
        message = tr(
            "The diagram of section “{name}” has a blank pressure at these stations: {stations}. It is taken from the "
            "rows beside them, which would miss a peak. Fill it in.",
            name=name,
            stations=joined(f"{station:g}" for station in blank),
        )
        journal.warn(message)


def sections_of(
    landslide: Feature, sections: Iterable[SectionLine], ground: Surface | None, journal: Journal
) -> list[SectionLine]:
    """The sections that cross a landslide. The terrain settles which way each falls, unless its diagram has."""
    found = []
    for section in sections:
        ends = section.within(landslide.geometry)
        if ends is None:
            continue
        fall = -np.diff(ground(section.path.point(np.array(ends))))[0] if ground and not section.certain else 0.0
        if fall < -LEAST_FALL:
            journal.warn(
                tr("Section “{name}” is drawn uphill, as the DEM shows. It is taken from its other end.", name=section.name)
            )
        certain = abs(fall) > LEAST_FALL
        found.append(dataclasses.replace(section, downhill=-1 if fall < 0 else 1, certain=True) if certain else section)
    return found
