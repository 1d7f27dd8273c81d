"""Records with geometry as features: clean, without copies, and each with a name of its own."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from shapely.geometry import MultiLineString

from ..core.errors import Origin
from ..core.journal import Journal
from ..core.records import Record, name_key
from ..design.chains import HAIRLINE
from ..design.shapes import Shape, clean, separate_lines, unusable
from ..design.site import Feature
from ..i18n import tr


class _Drawn(NamedTuple):
    number: int
    record: Record
    geometry: Any


def as_features(
    records: Iterable[tuple[Record, Any]],
    shape: Shape,
    journal: Journal,
    fallback: Callable[[Record], Mapping[str, Any]] = lambda _: {},
    places: Callable[[Record], int | None] = lambda _: None,
    in_parts: bool = False,
) -> list[Feature]:
    """Records as clean, named features.

    Each record comes with its geometry in true metres, or None.

    One without a `name` is named by its place in the layer, which `places` gives where the records are not the whole layer.
    With `in_parts`, each separate line of a record is a feature.
    """
    drawn = [_Drawn(places(record) or number, record, geometry) for number, (record, geometry) in enumerate(records, 1)]
    drawn = _usable(drawn, shape, journal)
    drawn = _with_whole_outlines(drawn, journal) if shape is Shape.POLYGON else drawn
    given = {name_key(record.values["name"]) for _, record, _ in drawn if "name" in record.values}
    features: list[Feature] = []
    taken: set[str] = set()
    seen: set[Any] = set()
    for number, record, whole in drawn:
        defaults, own = fallback(record), record.values.get("name")
        for part, geometry in enumerate(separate_lines(whole) if in_parts else [clean(whole, shape, record.origin, journal)]):
            identity = _identity(geometry, {**defaults, **record.values}, shape)
            if identity in seen:
                journal.warn(record.origin.describe(tr("this repeats another feature, so it is left out.")))
                continue
            seen.add(identity)
            name = own or str(number)
            while name_key(name) in taken or (name != own and name_key(name) in given):
                name = f"{name} ({part + 1 if part else number})"
            if own and name != own and not part:
                journal.warn(record.origin.describe(tr("another feature has this name, so it is called “{name}”.", name=name)))
            taken.add(name_key(name))
            features.append(Feature(name, geometry, record.values, record.origin, defaults, record.presets))
    return features


def named(record: Record) -> Record:
    """The record, which errors then call by its name."""
    if "name" not in record.values:
        return record
    return dataclasses.replace(record, origin=Origin(record.origin.layer, tr("feature “{name}”", name=record.values["name"])))


def _identity(geometry: Any, values: Mapping[str, Any], shape: Shape) -> Any:
    """What a feature shares with its copy. Other tables refer to lines and points by name, so there the name counts."""
    kept = frozenset(item for item in values.items() if item[0] != "name" or shape is not Shape.POLYGON)
    return geometry.normalize().wkb, kept


def _usable(drawn: Sequence[_Drawn], shape: Shape, journal: Journal) -> list[_Drawn]:
    """Stray clicks and the pins of a KML file are left out. A layer of nothing else is the wrong one."""
    faults = [None if geometry is None else unusable(geometry, shape) for _, _, geometry in drawn]
    kept = [each for each, fault in zip(drawn, faults) if each.geometry is not None and not fault]
    for (_, record, geometry), fault in zip(drawn, faults):
        if geometry is None:
            journal.warn(record.origin.describe(tr("there is no geometry, so the feature is left out.")))
        elif fault and not kept:
            raise record.origin.error(tr("{fault} Redraw it, or choose another layer.", fault=fault))
        elif fault:
            journal.warn(record.origin.describe(tr("{fault} The feature is left out.", fault=fault)))
    return kept


def _with_whole_outlines(drawn: Sequence[_Drawn], journal: Journal) -> list[_Drawn]:
    """Open lines that close a ring together, as a scarp, two flanks and a toe do, become one record."""
    kept = dict(enumerate(drawn))
    lines = [separate_lines(each.geometry) for each in drawn]
    opened = [index for index, own in enumerate(lines) if not all(map(_is_ring, own))]
    for ring in filter(_is_ring, separate_lines(MultiLineString([line for index in opened for line in lines[index]]))):
        along = ring.buffer(2 * HAIRLINE)
        members = [index for index in opened if index in kept and along.contains(drawn[index].geometry)]
        if len(members) > 1:
            record = _merged([kept.pop(index).record for index in members], journal)
            kept[members[0]] = _Drawn(drawn[members[0]].number, record, ring)
    return [kept[index] for index in sorted(kept)]


def _is_ring(line: Any) -> bool:
    return math.dist(line.coords[0], line.coords[-1]) <= HAIRLINE


def _merged(records: Sequence[Record], journal: Journal) -> Record:
    values: dict[str, Any] = {}
    for record in records:
        for field, value in record.values.items():
            if values.setdefault(field, value) != value and field != "name":
                raise record.origin.error(tr("the lines of one outline have different values. Keep one."), field)
    journal.warn(records[0].origin.describe(tr("one outline was made of several lines: {count}.", count=len(records))))
    presets = {field: preset for record in records for field, preset in record.presets.items()}
    return dataclasses.replace(records[0], values=values, presets=presets)
