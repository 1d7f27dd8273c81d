"""Cut the ground model along a section."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...i18n import tr
from ...mechanics.slope.profile import Profile, Stratum
from ..site import Feature
from .boreholes import between
from .columns import measured_columns, natural_columns
from .default_strata import floor_below, with_default_strata
from .lines import bridged, line_of, needed, runs
from .load_line import load_line
from .model import GroundModel, raster_sign
from .nearby import ProjectedHole, projected
from .plan import points_at
from .route import Crossing, crossing, sample_stations
from .slide_floor import caution_if_deeper
from .slip import SlipSurface
from .strata import THINNEST

MOST_SECTIONS = 5000
TOLERANCE = 0.02  # m by which a line may differ from the model
_CLIFF = 20.0  # m of rise within one cell, at more than 80 degrees


def cut_all(model: GroundModel, sections: Sequence[Feature]) -> list[Profile]:
    if len(sections) > MOST_SECTIONS:
        raise sections[-1].origin.error(tr("there are more than {most} sections. Select some of them.", most=MOST_SECTIONS))
    if model.settings.max_depth is not None and not model.landslides:
        raise InputError(tr("MAX_DEPTH needs the outline of the slide. Choose LANDSLIDES, or clear MAX_DEPTH."))
    profiles = []
    for done, section in enumerate(sections):
        model.journal.progress(done / len(sections))
        profiles.append(cut(model, section))
    return profiles


def cut(model: GroundModel, section: Feature, landslide: Feature | None = None) -> Profile:
    """The section's profile, unfolded at its bends, with the slip surface of `landslide` or of the slide that it crosses most.

    It has no strata where the model has neither logs nor soils.
    """
    line = section.geometry
    holes = projected(model.boreholes, line, model.settings.borehole_reach)
    if model.boreholes and not holes:
        model.journal.warn(section.origin.describe(tr("no borehole is within reach, so the strata and water here are a guess.")))
    within = crossing(model, section, landslide)
    stations, ground = _ground(model, section, within, sample_stations(model, section, within, [seen.station for seen in holes]))
    points = points_at(line, stations)
    slip = within.slide.slip if within else None
    depth, estimated = _slip_depths(model, section, within, holes, stations)
    slide = within.slide if within else None
    natural = natural_columns(model, slide, points, ground, depth)
    columns = measured_columns(model, slide, natural)
    depth, water = columns.slip, np.zeros(len(points)) if columns.water is None else columns.water
    depth[[0, -1]] = 0
    levels = columns.ground[:, None] - np.c_[np.zeros(len(points)), depth, water, columns.bottoms[:, :-1]]
    sliding = np.flatnonzero(depth)
    ends = [sliding[0] - 1, sliding[-1] + 1] if len(sliding) else []
    at_holes = [int(np.abs(stations - seen.station).argmin()) for seen in holes]
    keep = needed(stations, levels, TOLERANCE, [*ends, int(depth.argmax()), *at_holes])
    x, levels = stations[keep], levels[keep]
    under = (x >= stations[ends[0]]) & (x <= stations[ends[1]]) if ends else None
    profile = Profile(
        section.name,
        line_of(x, levels[:, 0]),
        (),
        water=line_of(x, levels[:, 2]) if model.water else None,
        slip=None if under is None else line_of(x[under], levels[under, 1]),
        load=load_line(model.loads, line, x[0], x[-1]),
        estimated=estimated and under is not None,
    )
    computed, profile = profile, _corrected(model, section, profile)
    if not model.strata and (columns.fill is None or not model.soils):
        return with_default_strata(profile, model.soils, model.journal) if model.soils else profile
    if model.strata:
        _warn_if_too_deep(model, section, slip, natural.slip, natural.bottoms[:, :-1])
    strata = _strata(columns.soils, profile, x, levels[:, 0], levels[:, 3:])
    if profile.slip is not computed.slip and (caution := caution_if_deeper(replace(computed, strata=strata), profile.slip)):
        model.journal.warn(tr("Section “{name}”. {message}", name=section.name, message=caution))
    return replace(profile, strata=strata)


def _corrected(model: GroundModel, section: Feature, profile: Profile) -> Profile:
    lines = model.corrections_of(section)
    for line in lines:
        problem = tr(
            "the line “{line}” comes from CORRECTIONS, and does not follow the boreholes or a moved section. "
            "Delete its rows there to have it computed again.",
            line=line,
        )
        model.journal.warn(section.origin.describe(problem))
    return replace(profile, water=lines.get("water", profile.water), slip=lines.get("slip", profile.slip))


def _ground(model: GroundModel, section: Feature, within: Crossing | None, stations: Array) -> tuple[Array, Array]:
    """Stations and ground levels. Ends that leave the terrain are cut off, but never within the slide."""
    terrain, origin = model.terrain, section.origin
    levels = terrain(points_at(section.geometry, stations))
    known = stations[np.isfinite(levels)]
    if len(known) < 2:
        raise origin.error(
            tr("the section lies outside the data of “{layer}”. Move it, or check the layers' CRSs.", layer=terrain.layer)
        )
    needs = np.r_[known, (within.first - 1e-6, within.last + 1e-6) if within else ()]
    kept = (stations >= needs.min()) & (stations <= needs.max())
    stations, levels = stations[kept], levels[kept]
    if not kept.all():
        problem = tr(
            "the section leaves “{layer}”, so only stations {first:.1f} to {last:.1f} m are drawn.",
            layer=terrain.layer,
            first=stations[0],
            last=stations[-1],
        )
        model.journal.warn(origin.describe(problem))
    levels = bridged(stations, levels, terrain, model.settings.max_gap, origin, model.journal)
    rises = np.abs(np.interp(stations + terrain.cell, stations, levels) - levels)
    if rises.max() > max(_CLIFF, 6 * terrain.cell):
        problem = tr(
            "the ground jumps by {rise:.0f} m at station {station:.1f} m. Unless that is a cliff, set the raster's NoData value.",
            rise=rises.max(),
            station=stations[rises.argmax()],
        )
        model.journal.warn(origin.describe(problem))
    return stations, levels


def _slip_depths(
    model: GroundModel, section: Feature, within: Crossing | None, holes: list[ProjectedHole], stations: Array
) -> tuple[Array, bool]:
    """The depth of one unbroken slip line, 0 at its ends and beyond them, and whether it is estimated."""
    points, depth, estimated = points_at(section.geometry, stations), np.zeros(len(stations)), False
    found = [seen for seen in holes if seen.hole.slip_depth]
    if within and within.slide.slip:
        inside = (stations > within.first + 1e-6) & (stations < within.last - 1e-6)
        depth[inside], estimated = within.slide.slip.depth(points[inside]), within.slide.slip.estimated
    elif not model.landslides and model.slip_raster:
        values = model.slip_raster(points)
        depth = np.maximum(raster_sign(values) * values, 0)
        depth[(np.cumsum(depth > 0) == 0) | (np.cumsum(depth[::-1] > 0)[::-1] == 0)] = 0
        model.journal.assume(tr("There is no outline, so the slide ends where the raster's depths or the section do."))
    elif not model.landslides and found:
        depth = between([seen.hole for seen in found], np.array([seen.hole.slip_depth for seen in found]))(points)
        depth *= np.interp(stations, [stations[0], found[0].station, found[-1].station, stations[-1]], [0, 1, 1, 0])
        estimated = True
        model.journal.warn(tr("There is no outline, so each slip surface is estimated to reach the ends of its section."))
    depth[[0, -1]] = 0
    if model.slip_raster:
        depth = bridged(stations, depth, model.slip_raster, model.settings.max_gap, section.origin, model.journal)
    return _main_body(model, section, stations, depth), estimated


def _main_body(model: GroundModel, section: Feature, stations: Array, depth: Array) -> Array:
    bodies = [(start, stop) for start, stop in runs(depth > 1e-9) if depth[start:stop].max() > THINNEST]
    main = np.zeros(len(depth))
    if bodies:
        start, stop = max(bodies, key=lambda body: depth[slice(*body)].sum())
        main[start:stop] = depth[start:stop]
        if main.sum() < 0.95 * depth.sum():
            problem = tr(
                "the slip surface comes up to the ground on the way. Only its largest part, "
                "from station {first:.1f} to {last:.1f} m, is drawn.",
                first=stations[start - 1],
                last=stations[stop],
            )
            model.journal.warn(section.origin.describe(problem))
    return main


def _warn_if_too_deep(model: GroundModel, section: Feature, slip: SlipSurface | None, depth: Array, bottoms: Array) -> None:
    if slip and slip.deepest_layer is None and bottoms.size and (depth - bottoms[:, -1]).max() > TOLERANCE:
        problem = tr("the slip surface cuts into the lowest layer, whose strength then holds the slide. Check its depth.")
        model.journal.warn(section.origin.describe(problem))


def _strata(soils: Sequence[str], profile: Profile, x: Array, ground: Array, bottoms: Array) -> tuple[Stratum, ...]:
    """The layers that are present somewhere on the section."""
    thickness = -np.diff(np.c_[ground, bottoms], axis=1)
    upper = [Stratum(soil, line_of(x, z)) for soil, z, h in zip(soils, bottoms.T, thickness.T) if h.max() >= THINNEST]
    return (*upper, Stratum(soils[-1], floor_below(profile.ground, profile.slip, *(stratum.bottom for stratum in upper))))
