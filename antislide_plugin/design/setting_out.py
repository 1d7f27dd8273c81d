"""Piles as they are handed to the site, read back from a result that the engineer may have edited."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from shapely.geometry import LineString

from ..core.checks import FAILS, OK, UNCHECKED
from ..core.records import Row
from ..mechanics.pile.load import Anchor
from .site import Feature

_Key = TypeVar("_Key")


@dataclass(frozen=True)
class SetPile:
    """One pile as it is set out on site.

    `point` is in true metres. `head` is a level; it is None where the design had no terrain.
    """

    number: int
    point: Any
    wall: str
    row: int
    diameter: float
    chainage: float | None
    length: float | None
    embedment: float | None
    head: float | None
    status: str
    source: Feature

    @property
    def fails(self) -> bool:
        return self.status == FAILS

    @property
    def type(self) -> str:
        return str(self.source.values.get("type", ""))

    @property
    def anchor(self) -> Anchor | None:
        values, names = self.source.values, [f"anchor_{name}" for name in ("fr", "bd", "ang", "pre", "str")]
        return Anchor(*(values[name] for name in names)) if values.keys() >= set(names) and values["anchor_bd"] else None

    @property
    def anchor_end(self) -> tuple[float, float] | None:
        """Where its anchor ends in plan."""
        anchor, azimuth = self.anchor, self.source.values.get("anchor_azi")
        if anchor is None or azimuth is None:
            return None
        reach = (anchor.free_length + anchor.bond_length) * math.cos(math.radians(anchor.angle))
        return self.point.x + reach * math.sin(math.radians(azimuth)), self.point.y + reach * math.cos(math.radians(azimuth))


def set_piles(features: Sequence[Feature], unchecked: Collection[str]) -> list[SetPile]:
    """In the order of their numbers, and those without one after the last. `unchecked` names the walls that no verdict covers."""
    last = max(feature.values.get("pile", 0) for feature in features)
    spare = iter(range(last + 1, last + 1 + len(features)))
    piles = [
        SetPile(
            values["pile"] if "pile" in values else next(spare),
            feature.geometry,
            values.get("wall", ""),
            values.get("row", 1),
            values["diameter"],
            values.get("chainage"),
            values.get("length"),
            values.get("embedment"),
            values.get("head_z"),
            status=_status(values, unchecked),
            source=feature,
        )
        for feature, values in ((feature, feature.values) for feature in features)
    ]
    return sorted(piles, key=lambda pile: pile.number)


def _status(values: Row, unchecked: Collection[str]) -> str:
    """A failure stays one, whatever was edited."""
    status = values.get("status")
    return str(status) if status == FAILS or (status == OK and values.get("wall", "").strip() not in unchecked) else UNCHECKED


def cap_joints(wall: Sequence[SetPile], most: float) -> list[float]:
    """The chainages of the joints in a wall's cap: half way between piles, and at most so far (m) apart where piles allow."""
    first = min(pile.row for pile in wall)
    along = sorted(pile.chainage for pile in wall if pile.row == first and pile.chainage is not None)
    places = [(a + b) / 2 for a, b in zip(along[1:-2], along[2:-1])]  # every part keeps two piles
    joints = along[:1]
    while places and along[-1] - joints[-1] > most:
        left = along[-1] - joints[-1]
        wanted = joints[-1] + left / math.ceil(left / most)
        joints.append(min([each for each in places if each <= joints[-1] + most] or places[:1], key=lambda x: abs(x - wanted)))
        places = [each for each in places if each > joints[-1]][1:]
    return joints[1:]


def crossing_anchors(piles: Sequence[SetPile]) -> list[SetPile]:
    """The piles whose anchors meet others of their wall in plan, as they do on the inside of a bend."""
    found = []
    for wall in grouped((pile for pile in piles if pile.anchor_end), lambda pile: pile.wall).values():
        lines = [LineString([pile.point.coords[0], pile.anchor_end]) for pile in wall]
        found += [pile for pile, line in zip(wall, lines) if any(other is not line and line.crosses(other) for other in lines)]
    return found


def grouped(piles: Iterable[SetPile], key: Callable[[SetPile], _Key]) -> dict[_Key, list[SetPile]]:
    groups: dict[_Key, list[SetPile]] = {}
    for pile in piles:
        groups.setdefault(key(pile), []).append(pile)
    return groups


def piles_on(line: Any, piles: Iterable[SetPile]) -> list[SetPile]:
    """Of each row that a section passes through, the pile nearest to it."""
    found = []
    for row in grouped(piles, lambda pile: (pile.wall, pile.row)).values():
        nearest = min(row, key=lambda pile: line.distance(pile.point))
        spacing = min((nearest.point.distance(other.point) for other in row if other is not nearest), default=0.0)
        if line.distance(nearest.point) <= max(spacing, nearest.diameter):
            found.append(nearest)
    return found
