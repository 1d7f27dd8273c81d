"""One landslide as strips in every load case, before any wall."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from shapely.ops import unary_union

from ...core.arrays import Array
from ...mechanics.slope.back_analysis import Scaling
from ...mechanics.slope.polylines import along_rows
from ...mechanics.slope.stack import SlopeStack
from ...mechanics.slope.sweep.critical import SurfaceSearch
from ...mechanics.slope.sweep.paths import Scope
from ...mechanics.slope.sweep.restraint import Restraint
from ...mechanics.slope.sweep.slopes import Slopes
from ..ground import strip_grid
from ..ground.measures import FILL, Measure
from ..ground.strip_cutting import cut_strips, with_a_depth
from ..ground.strips import Strips
from ..layout.keep_out import KeepOut
from ..site import Feature
from .applicability import check_cross_fall, check_wholeness
from .faces import check_faces
from .load_cases import lasting, load_cases
from .own_surface import back_analysed, scaled
from .settings import VerdictSettings
from .site import SiteData
from .stability import WIDEST, CaseGround, Stability, StripSet

_NEARBY = 100.0  # m from a slide, within which an obstacle may matter to its walls
_GIVEN = ("base_m", "plastic", "il")


@dataclass(frozen=True, eq=False)
class SlideStudy:
    """A slide's strips, with the `scaling` of its back-analysis.

    A `first_time` slide has no known slip surface, so each strip's critical one stands for it.
    """

    site: SiteData
    strips: Strips
    sections: Sequence[Feature]
    settings: VerdictSettings
    scaling: Scaling = Scaling()
    first_time: bool = False

    @classmethod
    def of(
        cls, site: SiteData, landslide: Feature, sections: Sequence[Feature], settings: VerdictSettings, reach: Any = ()
    ) -> SlideStudy:
        """The study of one landslide of a site.

        `reach` are (n, 2) points that the strips must cover. Back-analysis sees the slide as it is, without measures.
        """
        landslide = landslide if settings.slope.surface else with_a_depth(site.ground, landslide)
        study = cls(site, cut_strips(site.ground, landslide, site.soils, sections, reach=reach), sections, settings)
        if not study.strips.natural.slip.any():
            study = study._on_critical_surfaces()
        if today := settings.slope.back_analyse:
            bare = replace(study, strips=replace(study.strips, model=site.ground.without_measures()))
            study = replace(
                study, scaling=back_analysed(bare._slopes(bare.strips.stack), bare.strips.widths, today, settings.slope.back_vary)
            )
        check_wholeness(study.strips)
        check_cross_fall(study.strips, study.ground.cases)
        check_faces(study)
        return study

    @property
    def landslide(self) -> Feature:
        return self.strips.landslide

    @cached_property
    def keep_out(self) -> KeepOut:
        return self.site.keep_out.near(self.landslide.geometry, _NEARBY)

    @cached_property
    def given(self) -> dict[str, Any]:
        """What the layers and parameters say of the ground besides the soils. Where they differ, the most cautious value."""
        sources = [
            {**self.landslide.fallback, **self.landslide.values, **each.values} for each in (self.landslide, *self.sections)
        ]
        values = {name: [each[name] for each in sources if each.get(name) is not None] for name in _GIVEN}
        return {name: (min if name == "base_m" else max)(own) for name, own in values.items() if own}

    @cached_property
    def ground(self) -> StripSet:
        return StripSet(
            self.cases_of(lambda strips: strips.stack),
            self.strips.widths,
            Scope(self.settings.slope.limits.min_depth, self._protected),
            self.settings,
        )

    def cases_of(self, cut: Callable[[Strips], SlopeStack]) -> list[CaseGround]:
        """Any sections that are `cut` from this ground, in every load case."""
        strips, model = self.strips, self.strips.model
        has_fill = any(each.kind == FILL for each in model.measures_near(model.slide(self.landslide)))
        cases = []
        for case in load_cases(self.settings, strips.natural.water is not None, has_fill):
            changes = {"water_rise": strips.variation.water_rise + case.water_rise, "fresh_fill": case.key == "fresh_fill"}
            own = strips.varied(**changes) if case.water_rise or case.key == "fresh_fill" else strips
            cases.append(CaseGround(case, case.applied(self._slopes(cut(own)))))
        return cases

    @cached_property
    def wettest(self) -> Strips:
        """The strips in which the piles stand: with the highest water of any load case, and any long-term strength."""
        rise, strips = max(each.case.water_rise for each in self.ground.cases), self.strips
        if self.settings.cases.long_term_factor:
            strips = replace(strips, soils={key: lasting(soil) for key, soil in strips.soils.items()})
        return strips.varied(water_rise=strips.variation.water_rise + rise) if rise else strips

    @cached_property
    def today(self) -> Stability:
        """The strips without walls."""
        return Stability.of(self.ground, Restraint.none(len(self.strips))).with_margins()

    @cached_property
    def whole_factor(self) -> float:
        """The factor of the whole slip surface, over all strips, in the normal case."""
        return self.ground.cases[0].own.whole_factor(self.strips.widths)

    @cached_property
    def slides_whole(self) -> Array:
        """A mark for each strip whose own surface falls short of its factor, whatever is protected."""
        found = np.zeros(len(self.strips), dtype=bool)
        for each in (each for each in self.ground.cases if len(each.own.strip)):
            found[each.own.strip[each.own.toe_thrust(each.case.required) > 0]] = True
        return found

    def varied(self, **changes: Any) -> SlideStudy:
        """The study with these fields of the strips' `Variation` changed."""
        return replace(self, strips=self.strips.varied(**changes))

    def weakened(self, share: float) -> SlideStudy:
        """The study with every c and tan φ multiplied by this share, under the piles too."""
        soils = {key: soil.weakened(share) for key, soil in self.strips.soils.items()}
        return replace(self, strips=replace(self.strips, soils=soils))

    def with_measures(self, measures: Sequence[Measure]) -> SlideStudy:
        return replace(self, strips=self.strips.with_measures(measures))

    def _slopes(self, stack: SlopeStack) -> Slopes:
        slopes = Slopes.of(stack.with_confined_water())
        sheared = scaled(slopes.intact if self.first_time else slopes.sheared, self.scaling)
        return replace(slopes, sheared=sheared, intact=sheared if self.first_time else slopes.intact)

    def _on_critical_surfaces(self) -> SlideStudy:
        """Where a strip falls short in any load case, or is to be back-analysed, its weakest surface is the slide's."""
        ground, stack = self.ground, self.strips.stack
        depth, lowest = np.zeros(stack.x.shape), np.full(len(stack), np.inf if self.settings.slope.back_analyse else 1.0)
        for each in ground.cases:
            search = SurfaceSearch(
                each.slopes, Restraint.none(len(stack)), ground.scope, self.settings.slope.method, ground.floor
            )
            paths = search.with_margins(search.deciding(each.case.required), each.case.required)
            weaker = paths.factor / each.case.required < lowest
            own = along_rows(stack.x, paths.x, paths.depth) * (stack.x > paths.x[:, :1]) * (stack.x < paths.x[:, -1:])
            depth[weaker], lowest[weaker] = own[weaker], paths.factor[weaker] / each.case.required
        return replace(self, strips=self.strips.shifted(depth, 0 * depth), first_time=True)

    @property
    def _protected(self) -> Array:
        """The lowest protected x of each strip. All is protected where no feature says otherwise.

        A slide is wider than a small feature, so the strips beside one are protected with it.
        """
        strips = self.strips
        if not self.site.protect:
            return np.full(len(strips), np.inf)
        reach = 0.6 * strips.widths.max()  # so that a point meets a strip
        area = unary_union([each.geometry.buffer(reach) for each in self.site.protect])
        crossed = strip_grid.crossings(strip_grid.in_frame(strips.frame, area), strips.v)
        own = np.where(np.isfinite(crossed), crossed - reach, -np.inf).max(axis=1)
        beside = np.abs(strips.v[:, None] - strips.v) <= max(WIDEST, 2 * reach)
        return np.asarray(np.where(beside, own, -np.inf).max(axis=1))
