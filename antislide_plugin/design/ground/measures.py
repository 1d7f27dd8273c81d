"""Measures other than piles: trench drains, fill and cut. Each is a polygon that changes the ground under it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.arrays import Array
from ...core.fields import Field
from ...core.records import name_key
from ...i18n import tr
from ...mechanics.ground.drains import drain_efficiency
from ..loads import rings_of
from ..site import Feature
from .plan import depth_within, within

if TYPE_CHECKING:
    from .columns import GroundColumns

DRAINS, FILL, CUT = "drains", "fill", "cut"
USUAL_FACE = 3.0  # m along the ground for each metre of height
_SPELLINGS = {
    DRAINS: ("drain", "drainage", "trench drains", "дренаж", "дрени", "дренажні прорізи"),
    FILL: ("berm", "насип", "контрбанкет", "насыпь"),
    CUT: ("excavation", "зрізання", "виїмка", "срезка"),
}
KIND = Field(
    "measure", tr("Measure"), kind=str, required=True, words=((DRAINS, tr("drains")), (FILL, tr("fill")), (CUT, tr("cut")))
)
MEASURE_FIELDS = (
    KIND,
    Field("depth", tr("Depth of the trenches"), "m", low=0.1, high=30, digits=1),
    Field("spacing", tr("Spacing of the trenches"), "m", low=0.5, high=200, digits=1),
    Field("height", tr("Height of the fill or cut"), "m", low=0.1, high=50, digits=1),
    Field("face", tr("Run of its faces for 1 m of height"), "m", low=0.2, high=20, digits=1, help=tr("If blank, 3 m.")),
    Field("soil", tr("Soil of the fill"), kind=str, help=tr("If blank, the first of SOILS.")),
)
_NEEDED = {DRAINS: ("depth", "spacing"), FILL: ("height",), CUT: ("height",)}


@dataclass(frozen=True, eq=False)
class Measure:
    """Trench drains, a fill or a cut over one polygon.

    `size` is the trenches' depth, or the height of the fill or cut (m). That height is reached by a `face` from the edge.
    """

    kind: str
    geometry: Any
    size: float
    spacing: float = math.inf
    face: float = USUAL_FACE
    soil: str | None = None

    @classmethod
    def of(cls, feature: Feature) -> Measure:
        """From a polygon with the `MEASURE_FIELDS`."""
        values, word = feature.values, name_key(feature.values.get(KIND.name, ""))
        spellings = {key: (key, str(label), *_SPELLINGS[key]) for key, label in KIND.words}
        kind = next((key for key, words in spellings.items() if word in map(name_key, words)), None)
        if kind is None:
            raise feature.origin.error(tr("the measure is not known. Enter drains, fill or cut."), KIND.name)
        for name in (name for name in _NEEDED[kind] if name not in values):
            raise feature.origin.error(tr("this measure needs a value here. Enter it in metres."), name)
        more = {name: values[name] for name in ("spacing", "face", "soil") if name in values}
        return cls(kind, feature.geometry, values[_NEEDED[kind][0]], **more)

    def heights(self, xy: Array) -> Array:
        """Its `size` at (n, 2) points: 0 outside, and less on the faces of a fill or cut."""
        low, high = np.reshape(self.geometry.bounds, (2, 2))
        near, inside = np.all((xy >= low) & (xy <= high), axis=1), np.zeros(len(xy))
        near[near] = within(self.geometry, xy[near])
        if self.kind == DRAINS:
            return self.size * near
        inside[near] = np.maximum(depth_within(self._rings, xy[near]), 0)
        return np.minimum(inside / self.face, self.size)

    @cached_property
    def _rings(self) -> list[Array]:
        return list(rings_of(self.geometry))


def with_measures(columns: GroundColumns, measures: Sequence[Measure], usual_soil: str, blocked: bool = False) -> GroundColumns:
    """The columns cut, filled and then drained, unless the drains are `blocked`. Of like measures, the largest counts.

    Each soil of fill becomes a layer on top. The slip surface keeps its level.
    """
    cuts = [measure.heights(columns.xy) for measure in measures if measure.kind == CUT]
    if cuts:
        columns = _lowered(columns, np.max(cuts, axis=0))
    for measure in (measure for measure in measures if measure.kind == FILL):
        more = measure.heights(columns.xy) - (0 if columns.fill is None else columns.fill)
        columns = _filled(columns, np.maximum(more, 0), measure.soil or usual_soil)
    drains = [measure for measure in measures if measure.kind == DRAINS and not blocked]
    if drains and columns.water is not None:
        reach = [np.maximum(measure.heights(columns.xy) - np.maximum(columns.water, 0), 1e-9) for measure in drains]
        drops = [h * drain_efficiency(measure.spacing / h) for measure, h in zip(drains, reach)]
        columns = replace(columns, water=columns.water + np.max(drops, axis=0))
    return columns


def _lowered(columns: GroundColumns, cut: Array) -> GroundColumns:
    """Groundwater that a cut lays bare runs off."""
    water = None if columns.water is None else np.maximum(columns.water - cut, np.minimum(columns.water, 0))
    slip, bottoms = np.maximum(columns.slip - cut, 0), np.maximum(columns.bottoms - cut[:, None], 0)
    return replace(columns, ground=columns.ground - cut, slip=slip, water=water, bottoms=bottoms)


def _filled(columns: GroundColumns, height: Array, soil: str) -> GroundColumns:
    bottoms, soils = columns.bottoms + height[:, None], columns.soils
    if columns.fill is None or soils[0] != soil:
        bottoms, soils = np.c_[height, bottoms], (soil, *soils)
    return replace(
        columns,
        ground=columns.ground + height,
        slip=np.where(columns.slip > 0, columns.slip + height, 0),
        water=None if columns.water is None else columns.water + height,
        bottoms=bottoms,
        soils=soils,
        fill=height + (0 if columns.fill is None else columns.fill),
    )
