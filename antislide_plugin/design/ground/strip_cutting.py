"""Cut the ground model into the strips of one slide."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from shapely.geometry import MultiPoint

from ...core.arrays import Array
from ...core.errors import NotApplicableError
from ...i18n import Text, tr
from ...mechanics.soil_lookup import Soils
from ..loads import loaded_area
from ..shapes import SAME_POINT, parts
from ..site import Feature
from . import strip_grid as grid
from .columns import natural_columns
from .corrections import corrected
from .gaps import Bridged
from .model import GroundModel, Slide
from .movement import MovementFrame
from .strips import Strips

_LEAST_CELLS = 2  # of the terrain, across the slide's narrowest way
_GUESSED_DEPTH = (0.1, 1.0, 30.0)  # share of the slide's lesser extent; least and most metres
_DEEP = 1.5  # m of slide beside a gap in its raster, at which it cannot be taken to end there
_PAST_REACH = 15.0  # m that a strip runs on past a point that it must cover
_NEARBY = 100.0  # m from the outline, beyond which a point is not covered


class CoarseTerrainError(NotApplicableError):
    """The terrain is too coarse to show the landslide."""


def cut_strips(
    model: GroundModel, landslide: Feature, soils: Soils, sections: Sequence[Feature] = (), spacing: float = 2.0, reach: Any = ()
) -> Strips:
    """Strips at most `spacing` (m) apart, with one through each borehole and load, and a few beyond each flank.

    The corrections of the slide's `sections` fade in between them. `reach` are further (n, 2) points to cover, such as piles.
    """
    slide = model.slide(landslide)
    _require_detail(slide)
    frame, outline = frame_of(slide, sections), landslide.geometry
    rings = grid.in_frame(frame, outline)
    across, along = np.vstack(rings).T
    reach_v, reach_x = _covered(frame, rings, np.asarray(reach, dtype=float).reshape(-1, 2))
    run_on = max(grid.RUN_ON[0] * np.ptp(along), grid.RUN_ON[1], _NEARBY + _PAST_REACH)
    loads = [load for load in model.loads if load.geometry.distance(outline) <= run_on]
    through = _through(model, frame, outline, loads, [each for each in sections if model.corrections_of(each)])
    v, widths = grid.offsets((across.min(), across.max()), spacing, through, reach_v)
    v, widths = (each[np.abs(v) < frame.least_radius] for each in (v, widths))
    crossed = grid.crossings(rings, v)
    load_edges = [grid.crossings(grid.in_frame(frame, load.geometry), v) for load in loads]
    x, needed = _stations(crossed, v, np.hstack([crossed, *load_edges]), reach_v, reach_x)
    kept, x, ground = _on_the_terrain(slide, frame, v, x, needed)
    v, widths, crossed = v[kept], widths[kept], crossed[kept]
    xy = frame.to_plan(v[:, None], x)
    slip = _slip_depths(slide, xy, grid.between_crossings(crossed, x, -1e-6))
    load = _total_load(loads, [edges[kept] for edges in load_edges], x, xy)
    natural = natural_columns(model, slide, xy.reshape(-1, 2), ground.ravel(), slip.ravel())
    inside = grid.between_crossings(crossed, x, 1e-6)
    return corrected(Strips(model, landslide, soils, frame, v, widths, x, inside, load, natural), sections)


def with_a_depth(model: GroundModel, landslide: Feature) -> Feature:
    """The landslide, with a guessed `max_depth` where nothing gives its depth and there are no logged strata to search in."""
    if model.strata or model.settings.max_depth or "max_depth" in landslide.values:
        return landslide
    depth = round(float(np.clip(_GUESSED_DEPTH[0] * _lesser_extent(landslide), *_GUESSED_DEPTH[1:])), 1)
    guessed = replace(landslide, values={**landslide.values, "max_depth": depth})
    slip = model.slide(guessed).slip
    if slip and slip.estimated:
        message = tr(
            "Nothing gives its depth, so it is guessed as {depth:g} m, a tenth of its lesser extent. The whole design "
            "depends on that: enter MAX_DEPTH, or boreholes.",
            depth=depth,
        )
        model.journal.warn(tr("Landslide “{name}”. {message}", name=landslide.name, message=message), serious=True)
    return guessed


def _lesser_extent(landslide: Feature) -> float:
    corners = np.array(landslide.geometry.minimum_rotated_rectangle.exterior.coords)
    return float(np.hypot(*np.diff(corners, axis=0).T).min())


def _require_detail(slide: Slide) -> None:
    extent, cell = _lesser_extent(slide.feature), slide.model.terrain.cell
    if extent < _LEAST_CELLS * cell:
        raise CoarseTerrainError(
            tr(
                "It is {size:.1f} m across, and the terrain has a value only every {cell:.1f} m. Survey it in more detail.",
                size=extent,
                cell=cell,
            )
        )


def frame_of(slide: Slide, sections: Sequence[Feature]) -> MovementFrame:
    """The slide's frame. On level ground, the longest drawn section shows the movement."""
    try:
        return slide.frame
    except NotApplicableError:
        if not sections:
            raise
    ends = np.array(max((section.geometry for section in sections), key=lambda line: line.length).coords)[[0, -1]]
    return MovementFrame.straight(np.array(slide.feature.geometry.centroid.coords[0]), ends[1] - ends[0])


def _covered(frame: MovementFrame, rings: list[Array], points: Array) -> tuple[Array, Array]:
    """`v` and `x` of those points that are near the slide."""
    spots, corners = np.column_stack(frame.to_frame(points)), np.vstack(rings)
    v, x = spots[((spots > corners.min(axis=0) - _NEARBY) & (spots < corners.max(axis=0) + _NEARBY)).all(axis=1)].T
    return v, x


def _through(
    model: GroundModel, frame: MovementFrame, outline: Any, loads: Sequence[Feature], sections: Sequence[Feature]
) -> Array:
    """The offsets of the boreholes, loads and corrected sections that the strips pass."""
    hull = outline.convex_hull.buffer(grid.RUN_ON[1])
    holes = parts(MultiPoint([hole.xy for hole in model.boreholes]).intersection(hull), "Point") if model.boreholes else []
    middles = [part.representative_point() for load in loads for part in parts(load.geometry, "Polygon")]
    middles += [section.geometry.centroid for section in sections]
    return frame.to_frame(np.array([point.coords[0] for point in (*holes, *middles)]))[0]


def _stations(crossed: Array, v: Array, exact: Array, reach_v: Array, reach_x: Array) -> tuple[Array, Array]:
    """Each strip's `x`, and a mark on the points from its head to its toe, which it cannot do without."""
    heads, toes = grid.extents(crossed, v)
    run_on = np.maximum(grid.RUN_ON[0] * (toes - heads), grid.RUN_ON[1])
    beside = np.abs(reach_v - v[:, None]) < _PAST_REACH
    starts = np.minimum(heads - run_on, np.where(beside, reach_x - _PAST_REACH, np.inf).min(axis=1, initial=np.inf))
    ends = np.maximum(toes + run_on, np.where(beside, reach_x + _PAST_REACH, -np.inf).max(axis=1, initial=-np.inf))
    x = grid.stations(heads, toes, starts, ends, exact)
    return x, (x >= heads[:, None] - SAME_POINT) & (x <= toes[:, None] + SAME_POINT) & np.isfinite(crossed[:, :1])


def _on_the_terrain(slide: Slide, frame: MovementFrame, v: Array, x: Array, needed: Array) -> tuple[Array, Array, Array]:
    """The strips that have terrain, their `x` as far as it goes on unbroken, and its levels."""
    terrain, xy = slide.model.ground, frame.to_plan(v[:, None], x)
    ground = terrain.source(xy.reshape(-1, 2)).reshape(x.shape)
    known = np.isfinite(ground)
    if known.all():
        return np.arange(len(v)), x, ground
    wanted = known | needed
    wanted = np.maximum.accumulate(wanted, axis=1) & np.maximum.accumulate(wanted[:, ::-1], axis=1)[:, ::-1]
    ground[wanted] = _bridged(slide, terrain, xy[wanted], ground[wanted], needed[wanted])
    stretch = np.cumsum(np.isnan(ground), axis=1)
    middle = np.where(needed.any(axis=1), needed.argmax(axis=1), (x < (x[:, :1] + x[:, -1:]) / 2).sum(axis=1))
    usable = (stretch == np.take_along_axis(stretch, middle[:, None], 1)) & np.isfinite(ground)
    first, count = usable.argmax(axis=1)[:, None], usable.sum(axis=1)[:, None]
    taken = first + np.minimum(np.arange(count.max()), np.maximum(count - 1, 0))
    x, ground = np.take_along_axis(x, taken, 1), np.take_along_axis(ground, taken, 1)
    kept = np.flatnonzero(x[:, -1] > x[:, 0])
    if not usable[needed.any(axis=1)].all():
        problem = tr(
            "“{layer}” ends near the slide, so surfaces that would come out beyond it are not checked. "
            "Give terrain for half the slide's length above and below it, and at least {least:g} m.",
            layer=terrain.source.layer,
            least=grid.RUN_ON[1],
        )
        slide.model.journal.warn(slide.feature.origin.describe(problem))
    return kept, x[kept], ground[kept]


def _bridged(slide: Slide, raster: Bridged, xy: Array, values: Array, needed: Array) -> Array:
    """The raster's `values` with its gaps bridged, and a warning. A gap that is too long is an error where it is `needed`."""
    filled, origin = raster.filled(xy, values), slide.feature.origin
    if np.isnan(values[needed]).any():
        about = {"layer": raster.source.layer, "share": 100 * np.isnan(values[needed]).mean(), "limit": raster.limit}
        if np.isnan(filled[needed]).any():
            raise origin.error(_too_far(about))
        problem = tr("“{layer}” has no data under {share:.2g} % of the slide. Gaps of up to {limit:.0f} m are bridged.", **about)
        slide.model.journal.warn(origin.describe(problem))
    return filled


def _slip_depths(slide: Slide, xy: Array, within: Array) -> Array:
    """A long gap in the raster is taken as firm ground, unless the slide is deep on both sides of it."""
    depth, raster, origin = np.zeros(within.shape), slide.model.slip_raster, slide.feature.origin
    depth[within] = slide.slip.depth(xy[within]) if slide.slip else 0
    missing = np.isnan(depth)
    if raster is None or not missing.any():
        return np.nan_to_num(depth)
    depth[missing] = slide.depth(xy[missing])
    about = {
        "layer": raster.layer,
        "share": 100 * missing.sum() / within.sum(),
        "limit": Bridged(raster, slide.model.settings.max_gap).limit,
    }
    points, known = np.arange(depth.shape[1]), np.isfinite(depth)
    before = np.maximum.accumulate(np.where(known, points, 0), axis=1)
    after = np.minimum.accumulate(np.where(known, points, points[-1])[:, ::-1], axis=1)[:, ::-1]
    beside = np.minimum(np.take_along_axis(depth, before, 1), np.take_along_axis(depth, after, 1))
    if (beside[~known] > _DEEP).any():
        raise origin.error(_too_far(about))
    problem = tr(
        "“{layer}” has no data under {share:.2g} % of the slide. Gaps of up to {limit:.0f} m are bridged, and in longer ones "
        "nothing is taken to slide.",
        **about,
    )
    slide.model.journal.warn(origin.describe(problem))
    return np.nan_to_num(depth)


def _too_far(about: dict[str, Any]) -> Text:
    return tr(
        "“{layer}” has no data under {share:.2g} % of the slide, and a gap of over {limit:.0f} m is too far "
        "to bridge. Fill the gap, correct the outline, or raise MAX_GAP.",
        **about,
    )


def _total_load(loads: Sequence[Feature], edges: Sequence[Array], x: Array, xy: Array) -> Array:
    """The sum (kN/m) of all surcharge uphill of each point. `edges` are where the strips cross each load."""
    middles, places, pressure = (x[:, :-1] + x[:, 1:]) / 2, (xy[:, :-1] + xy[:, 1:]) / 2, np.zeros(x[:, 1:].shape)
    for load, crossed in zip(loads, edges):
        rows = np.flatnonzero(np.isfinite(crossed[:, 0]))
        under = grid.between_crossings(crossed[rows], middles[rows])
        pressure[rows] += np.maximum(loaded_area(load).pressure(places[rows]), 0) * under
    return np.c_[np.zeros(len(x)), np.cumsum(pressure * np.diff(x, axis=1), axis=1)]
