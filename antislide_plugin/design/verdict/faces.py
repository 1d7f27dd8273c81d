"""The faces of cuts and fills that look sideways or uphill. No strip runs down them, so each gets sections of its own."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Array
from ...core.errors import NotApplicableError
from ...i18n import tr
from ...mechanics.slope.stack import SlopeStack
from ...mechanics.slope.sweep.paths import Scope
from ...mechanics.slope.sweep.restraint import Restraint
from ..ground.measures import DRAINS, FILL, KIND, Measure
from ..ground.plan import densified, within
from ..ground.strips import Strips
from ..loads import pressure_of, rings_of
from .stability import WIDEST, StripSet

if TYPE_CHECKING:
    from .study import SlideStudy

_MOST_SECTIONS, _POINTS = 24, 61
_ALONG_STRIPS = 0.9  # the cosine to the movement, from which the strips show a face well enough
_BEYOND = 2.5  # heights that a section runs on, above and below its face


def check_faces(study: SlideStudy) -> None:
    """Refuse a verdict on a slide with an earthwork that would not stand itself."""
    model, strips = study.strips.model, study.strips
    for measure in (each for each in model.measures_near(model.slide(study.landslide)) if each.kind != DRAINS):
        xy, x, on_face = _sections(strips, measure)
        if not len(xy):
            continue
        cases = study.cases_of(partial(_stack, xy=xy, x=x, on_face=on_face))
        scope = Scope(study.settings.slope.limits.min_depth, np.full(len(xy), np.inf))
        ground, none = StripSet(cases, np.full(len(xy), np.inf), scope, study.settings), Restraint.none(len(xy))
        for each in cases:  # the slide's own surface runs on past these short sections, so it is left out
            factor = min(search.deciding(each.case.required).factor.min() for search in ground.searches(each, none))
            if factor < each.case.required:
                raise NotApplicableError(
                    tr(
                        "A side of the {measure} has a factor of {factor:.2f} in the case “{case}”, and {required:g} is "
                        "required. Make it lower, or enter a longer run in the field “face”.",
                        measure=dict(KIND.words)[measure.kind],
                        factor=np.floor(factor * 100) / 100,
                        case=each.case.label,
                        required=each.case.required,
                    )
                )


def _sections(strips: Strips, measure: Measure) -> tuple[Array, Array, Array]:
    """The plan points (sections, points, 2) and the x of sections down its faces, and a mark for the face and its crest."""
    edges = [densified(ring, WIDEST) for ring in rings_of(measure.geometry)]
    middles, legs = (
        np.vstack([(ring[1:] + ring[:-1]) / 2 for ring in edges]),
        np.vstack([np.diff(ring, axis=0) for ring in edges]),
    )
    down = legs[:, ::-1] * (1, -1) / np.maximum(np.hypot(*legs.T), 1e-9)[:, None]
    down *= np.where(within(measure.geometry, middles + 0.01 * down) == (measure.kind == FILL), -1, 1)[:, None]
    kept = np.flatnonzero(
        within(strips.landslide.geometry.buffer(WIDEST), middles)
        & ((down * strips.direction(middles)).sum(axis=1) < _ALONG_STRIPS)
    )
    kept = kept[np.unique(np.linspace(0, len(kept) - 1, min(len(kept), _MOST_SECTIONS)).round().astype(int))]
    run, more = measure.face * measure.size, _BEYOND * measure.size
    x = np.unique(np.r_[np.linspace(-more, run + more, _POINTS), 0, run].round(3))
    xy = middles[kept, None] + down[kept, None] * (x - run * (measure.kind == FILL))[:, None]
    known = np.isfinite(strips.model.ground(xy.reshape(-1, 2))).reshape(xy.shape[:2]).all(axis=1) if len(xy) else kept
    return xy[known], np.tile(x, (len(xy[known]), 1)), (x >= -measure.size) & (x <= run + 1)


def _stack(strips: Strips, xy: Array, x: Array, on_face: Array) -> SlopeStack:
    pressure = pressure_of(strips.model.loads, ((xy[:, 1:] + xy[:, :-1]) / 2).reshape(-1, 2))
    summed = np.pad(np.cumsum(pressure.reshape(len(x), -1) * np.diff(x), axis=1), ((0, 0), (1, 0)))
    stack = strips.stack_of(strips.plain_columns(xy.reshape(-1, 2)), x, np.zeros(x.shape, dtype=bool), summed)
    stack.inside[:] = on_face
    return stack
