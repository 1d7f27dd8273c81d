"""One model of a site's ground. Sections only cut it, so those that cross agree where they do."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from shapely.geometry import Point
from shapely.prepared import prep

from ...core.arrays import Array, Surface
from ...core.errors import InputError, NotApplicableError
from ...core.fields import Declared, declare, group
from ...core.journal import Journal
from ...core.records import name_key
from ...i18n import Text, tr
from ..site import Feature
from . import slip as slips
from .bends import bent_frame
from .boreholes import Borehole, water_depths
from .gaps import Bridged
from .measures import Measure
from .mesh import Mesh
from .movement import MovementFrame
from .slip_doubts import borehole_doubts, raster_doubts
from .strata import THINNEST, Strata, correlate
from .terrain import HeightUnit, Sampled, TerrainSettings

DRAWN_AS = "drawn_as"
_SEEPING = 0.1  # m of water above the ground, which may be no more than noise
_LEVEL_GROUND = 0.002  # a gradient below which the ground shows no direction


@dataclass(frozen=True)
class GroundSettings(Declared):
    max_depth: float | None = declare(
        tr("Greatest depth of the slide"),
        "m",
        default=None,
        low=0.1,
        high=300,
        help=tr("Gives an estimated slip surface to a slide that has no measured depth."),
    )
    water_depth: float | None = declare(
        tr("Depth of groundwater"), "m", default=None, low=0, high=1000, help=tr("Used where no borehole gives one.")
    )
    borehole_reach: float = declare(
        tr("Reach of a borehole"),
        "m",
        default=100.0,
        low=0,
        high=100_000,
        advanced=True,
        help=tr("A borehole further than this from every section and landslide is left out."),
    )
    max_gap: float | None = declare(
        tr("Longest gap to bridge"),
        "m",
        default=None,
        low=0,
        high=1000,
        advanced=True,
        help=tr("A straight line bridges missing data up to this length. If blank, it is 10 m or 3 cells, whichever is more."),
    )
    terrain: TerrainSettings = group(TerrainSettings)
    depth_unit: HeightUnit = declare(tr("Unit of the slip depth raster"), default=HeightUnit.AUTO, advanced=True)


@dataclass(frozen=True, eq=False)
class GroundModel:
    """All that is known of a site's ground.

    Each surface is worked out when it is first needed, so one bad slide spoils only its own sections.
    `soils` are the names in SOILS, for a site without logs. Use `dataclasses.replace` to try other inputs.
    `corrections` are "water" and "slip" lines that replace the model's, by the `name_key` of their section.
    """

    terrain: Sampled
    landslides: Sequence[Feature] = ()
    boreholes: Sequence[Borehole] = ()
    loads: Sequence[Feature] = ()
    soils: Sequence[str] = ()
    slip_raster: Sampled | None = None
    settings: GroundSettings = field(default_factory=GroundSettings)
    journal: Journal = field(default_factory=Journal)
    corrections: Mapping[str, Mapping[str, Array]] = field(default_factory=dict)
    water_raster: Sampled | None = None
    measures: Sequence[Measure] = ()
    _slides: dict[Feature, Slide] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def strata(self) -> Strata | None:
        found = correlate(self.boreholes)
        if found:
            self.journal.assume(
                tr(
                    "The depths of layers are interpolated between boreholes. A layer thins out towards a hole that lacks it, "
                    "and the lowest goes on downwards."
                )
            )
        return found

    @cached_property
    def water(self) -> Surface | None:
        """The depth of groundwater: from the raster where it has data, or else the boreholes, or else the one given depth."""
        raster = self.water_raster
        if raster is None:
            return self._water_without_a_raster
        self.journal.assume(tr("The depth of groundwater comes from the raster."))

        def depths(points: Array) -> Array:
            found = raster(points)
            gaps = np.isnan(found)
            if gaps.any():
                found[gaps] = self._water_in_gaps(points[gaps], found[~gaps])
            if np.mean(found < -_SEEPING) > 0.01:
                self.journal.warn(tr("WATER_RASTER has negative depths. They are taken as a head of water above the ground."))
            return found

        return depths

    def _water_in_gaps(self, points: Array, known: Array) -> Array | float:
        """A gap is never taken as dry: that would hide the water of a raster that ends at the outline."""
        if self.settings.water_depth is not None or water_depths(self.boreholes):
            return self._water_without_a_raster(points) if self._water_without_a_raster else 0.0
        self.journal.assume(tr("Where the raster of groundwater has no data, the water lies at its median depth nearby."))
        if not len(known):
            raise InputError(tr("WATER_RASTER has no data here. Check its CRS, or enter WATER_DEPTH for its gaps."))
        return float(np.median(known))

    @cached_property
    def _water_without_a_raster(self) -> Surface | None:
        measured, depth = water_depths(self.boreholes), self.settings.water_depth
        if measured:
            self.journal.assume(tr("The depth of groundwater is interpolated between the boreholes that give it."))
            if depth is not None:
                self.journal.warn(tr("WATER_DEPTH is not used, because boreholes give the depth of groundwater."))
            return measured
        if depth is None:
            self.journal.assume(tr("No groundwater is given, so the slope is taken as dry."))
            return None
        self.journal.assume(tr("Groundwater lies {depth:g} m below the ground everywhere.", depth=depth))
        return lambda points: np.full(len(points), depth)

    @cached_property
    def ground(self) -> Bridged:
        """The terrain, with its short gaps bridged."""
        return Bridged(self.terrain, self.settings.max_gap)

    def corrections_of(self, section: Feature) -> Mapping[str, Array]:
        """Its corrected lines. A section that crosses several slides has them under the name that it was drawn with too."""
        names = (section.values.get(DRAWN_AS, section.name), section.name)
        return {kind: line for name in names for kind, line in self.corrections.get(name_key(name), {}).items()}

    def with_measures(self, measures: Sequence[Measure]) -> GroundModel:
        """The model with further measures. It shares the surfaces that are already worked out."""
        changed = copy.copy(self)
        object.__setattr__(changed, "measures", (*self.measures, *measures))
        return changed

    def without_measures(self) -> GroundModel:
        bare = copy.copy(self)
        object.__setattr__(bare, "measures", ())
        return bare

    def measures_near(self, slide: Slide | None) -> list[Measure]:
        """Those that may touch a slide's strips; all of them, without a slide."""
        outline = slide.feature.geometry if slide else None
        return [each for each in self.measures if outline is None or each.geometry.distance(outline) < outline.length]

    def slide(self, landslide: Feature) -> Slide:
        if landslide not in self._slides:
            self._slides[landslide] = Slide(self, landslide)
        return self._slides[landslide]


@dataclass(frozen=True, eq=False)
class Slide:
    """One landslide within the model."""

    model: GroundModel
    feature: Feature

    @cached_property
    def movement(self) -> Array:
        """The unit vector down the plane that best fits the ground within the outline."""
        levels = self.model.terrain(self._mesh.nodes)
        gradient = self._mesh.plane(levels)[1:] if np.isfinite(levels).mean() > 0.5 else None
        if gradient is None:
            problem = tr("the terrain covers less than half of the slide. Check the layers' CRSs, or add terrain.")
        elif np.hypot(*gradient) < _LEVEL_GROUND:
            problem = tr("the ground is level, so it shows no direction of movement. Draw the sections.")
        else:
            return -gradient / np.hypot(*gradient)
        raise NotApplicableError(self.feature.origin.describe(problem))

    @cached_property
    def frame(self) -> MovementFrame:
        """Coordinates along and across the movement, from the middle of the slide. They bend where a long slide does."""
        straight = MovementFrame.straight(np.array(self.feature.geometry.centroid.coords[0]), self.movement)
        return bent_frame(straight, self._mesh.nodes, self.model.terrain(self._mesh.nodes))

    @cached_property
    def slip(self) -> slips.SlipSurface | None:
        """From the raster, or else the boreholes within the outline, or else the greatest depth."""
        within = prep(self.feature.geometry)
        holes = [hole for hole in self.model.boreholes if within.contains(Point(hole.xy))]
        found = self._from_raster(holes) or self._from_boreholes(holes)
        return slips.tied_to_strata(found, holes, self.model.strata) if found else self._estimated()

    def depth(self, points: Array) -> Array:
        """Of the slip surface (m), with the short gaps of its raster bridged. It is 0 outside, and NaN in a long gap."""
        if self.slip is None:
            return np.zeros(len(points))
        cell = (self.model.slip_raster or self.model.terrain).cell
        return Bridged(Sampled(self.slip.depth, cell), self.model.settings.max_gap, sloping=False)(points)

    @cached_property
    def _mesh(self) -> Mesh:
        return Mesh(self.feature.geometry)

    @property
    def _movement_if_any(self) -> Array | None:
        try:
            return self.movement
        except NotApplicableError:
            return None

    @property
    def _max_depth(self) -> float | None:
        depth: float | None = self.feature.values.get("max_depth", self.model.settings.max_depth)
        return depth

    def _warn(self, problems: Iterable[Text]) -> None:
        for problem in problems:
            self.model.journal.warn(self.feature.origin.describe(problem))

    def _from_raster(self, holes: Sequence[Borehole]) -> slips.SlipSurface | None:
        raster, journal, origin = self.model.slip_raster, self.model.journal, self.feature.origin
        if raster is None:
            return None
        inner = self._mesh.nodes[~self._mesh.on_edge]
        depths = np.nan_to_num(raster(inner))
        if np.abs(depths).max() < THINNEST:
            journal.warn(origin.describe(tr("the slip depth raster has no depths within this outline.")))
            return None
        sign = raster_sign(depths)
        if np.mean(sign * depths < -0.1) > 0.05:
            journal.warn(origin.describe(tr("the slip depth raster has both signs here. The lesser sign is taken as no slide.")))
        journal.assume(
            tr(
                "The slip surface comes from the depth raster. It rises to the head and the toe at no more than {angle}° to "
                "the ground.",
                angle=slips.STEEPEST_EDGE,
            )
        )
        slip = slips.from_raster(raster, sign, self.feature.geometry, self._movement_if_any)
        self._warn(raster_doubts(holes, slip, inner, sign * depths, origin))
        return slip

    def _from_boreholes(self, holes: Sequence[Borehole]) -> slips.SlipSurface | None:
        proving = [hole for hole in holes if hole.slip_depth is not None]
        if not proving:
            return None
        self._warn(borehole_doubts(proving, self._mesh, self._max_depth))
        self.model.journal.assume(
            tr(
                "The slip surface is interpolated between the boreholes within the outline, and curves up to the outline "
                "beyond them. It stays above every layer that no borehole found to slide."
            )
        )
        return slips.from_boreholes(holes, self.model.strata, self._mesh, self.model.terrain)

    def _estimated(self) -> slips.SlipSurface | None:
        depth = self._max_depth
        if depth is None:
            problem = tr("no borehole, raster or MAX_DEPTH gives the depth of this slide, so its sections have no slip surface.")
        else:
            problem = tr(
                "the slip surface is estimated from the outline and a greatest depth of {depth:g} m. "
                "Confirm it by boring before anything is built.",
                depth=depth,
            )
        self.model.journal.warn(self.feature.origin.describe(problem), serious=True)
        return None if depth is None else slips.from_outline(depth, self._mesh, self.model.terrain)


def raster_sign(depths: Array) -> float:
    """1 where a raster stores depths as positive numbers, and -1 where as negative."""
    return -1.0 if np.nansum(depths) < 0 else 1.0
