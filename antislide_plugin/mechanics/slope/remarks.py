"""What the engineer must be told about a section's result."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

import numpy as np

from ...core.arrays import Array
from ...i18n import Text, tr
from .direction import MAJOR_FACE, greatest_fall
from .model import TOUCHING
from .result import OtherSurface, SectionResult
from .search import Search
from .settings import FOR_CIRCLES, TRANSFERS, Method

_FAR_SCALING = 1.5
_MANY_UNSOLVED = 0.3
_REACHES_THE_END = 1e-3  # of the highest pressure, in the section's first metres
_MUCH_WATER = 0.02  # of the slide's weight
_SHARP_TURN = np.radians(10)


def cautions(result: SectionResult) -> Iterator[Text]:
    profile, settings = result.profile, result.settings
    if profile.estimated:
        yield tr("The slip surface is estimated, not measured. Confirm it with boreholes before building.")
    if math.isinf(result.factor):
        yield tr("Nothing drives a slide along this surface, so it has no factor of safety.")
    if not result.solution.sound[0]:
        yield tr("The toe rises so steeply that this method overstates its resistance. Do not rely on the factor.")
    if settings.method in FOR_CIRCLES and result.circle is None:
        yield tr(
            "The method “{method}” is meant for circles, and is only a rough guide on this surface. Use Spencer's.",
            method=settings.method.label,
        )
    if {settings.method, settings.diagram_method} & set(TRANSFERS) and result.slices.turn.max() > _SHARP_TURN:
        yield tr("At bends of more than 10° the transfer coefficient overstates stability. Compare it with Spencer's factor.")
    if max(abs(math.log(max(by, 1e-9))) for by in (result.scaling.c, result.scaling.tan_phi)) > math.log(_FAR_SCALING):
        yield tr("Back-analysis changed the strength by more than a factor of 1.5. Check the slip surface and the water table.")
    if profile.slip is not None and not _on_slip_line(result) and OtherSurface.SLIP_LINE not in (result.other_surfaces or {}):
        yield tr("The profile's slip line and its residual strength were not used. It may be weaker: analyse it as well.")
    if profile.water is not None and _falls_short(result, profile.water[:, 0]):
        yield tr("The water table does not span the slide. It is continued level, but not out of the ground.")
    if result.slices.pond.sum() > _MUCH_WATER * result.slices.weight.sum():
        yield tr(
            "Water stands on the slide, but the water table is lower elsewhere, so that water counts as a load and not as "
            "buoyancy. The pressure then includes the water's own thrust. Check the factor by Spencer's method."
        )
    if any(_falls_short(result, stratum.bottom[:, 0]) for stratum in profile.strata):
        yield tr("A layer's bottom does not span the slide. It is continued level.")
    yield from _strength_cautions(result) if _on_slip_line(result) else ()
    yield from _search_cautions(result, result.search) if result.search else ()


def envelope_cautions(result: SectionResult) -> Iterator[Text]:
    if not result.loading:
        yield tr("No surface is below the required factor, so the diagram has no pressure.")
    if result.envelope is not None and result.envelope.pressure[1] > _REACHES_THE_END * result.envelope.pressure.max():
        yield tr("Surfaces below the required factor reach the section's upper end. A longer section may give more pressure.")


def assumptions(result: SectionResult) -> Iterator[Text]:
    model, settings = result.model, result.settings
    yield tr("Each section is a plane problem: the sides of the slide give no support.")
    if _on_slip_line(result):
        yield tr("A slip line is an existing surface: it has the residual strength where one is given, and else the peak one.")
    else:
        yield tr("A given circle or a searched surface is a new one, and has the peak strength.")
    if len(model.soils) > 1:
        yield tr("A surface within 5 mm of a layer boundary has the strength of the weaker of the two soils.")
    if model.has_water:
        yield tr("Pore pressure is hydrostatic below the water table. Soil there has its saturated weight, where one is given.")
    else:
        yield tr("A section without a water table is dry.")
    if np.isfinite(model.pool):
        yield tr("Below the level of open water the soil is buoyant, and only water pressure above that level is added.")
    if settings.seismic:
        yield tr("The seismic force is horizontal and acts on the soil's weight, not on surcharge or open water.")
    if settings.back_analyse is not None:
        yield tr("Back-analysis scales the strength on the slip surface, without an earthquake or a wall.")
    if result.search and result.circle is None:
        yield tr("A searched surface is a bowl that may run along one layer's bottom. It does not step from seam to seam.")
    if result.search and result.search.trials.method is not settings.method:
        yield tr("The non-circular search is made by the method “{method}”.", method=Method.SPENCER.label)


def diagram_assumptions(result: SectionResult) -> Iterator[Text]:
    yield tr("The landslide pressure is horizontal, by the method “{method}”.", method=result.settings.diagram_method.label)
    yield tr("The diagram gives the soils at peak strength, as entered; the sliding soil is the mean over its thickness.")
    if result.search:
        yield tr(
            "After a search, the pressure is the larger of the thrust along the critical surface and the largest force that any "
            "surface needs, by Janbu's terms. The thickness is that of the deepest surface that needs any."
        )


def _on_slip_line(result: SectionResult) -> bool:
    return result.search is None and result.circle is None


def _falls_short(result: SectionResult, stations: Array) -> bool:
    start, end = result.line[[0, -1], 0]
    return bool(stations[0] > start + TOUCHING or stations[-1] < end - TOUCHING)


def _strength_cautions(result: SectionResult) -> Iterator[Text]:
    for soil in (result.model.soils[layer] for layer in np.unique(result.slices.layer)):
        if (soil.c_res is None and soil.phi_res is not None and soil.c > 0) or (soil.phi_res is None and soil.c_res is not None):
            yield tr("The soil “{name}” has only one of c_res and phi_res. The peak value stands for the other.", name=soil.name)


def _search_cautions(result: SectionResult, search: Search) -> Iterator[Text]:
    model, x, z = result.model, result.slices.x[0], result.slices.z[0]
    near = 0.005 * (x[-1] - x[0])
    if x[0] < model.x[0] + near or x[-1] > model.x[-1] - near:
        yield tr("The critical surface reaches an end of the section. A longer section may give a lower factor.")
    if np.any(z < model.levels(x)[-2] + 2 * TOUCHING):
        yield tr("The critical surface reaches the floor of the model. Lower the floor, unless it is firm ground.")
    if search.unsolved > _MANY_UNSOLVED * (search.tried - search.inadmissible):
        yield tr("The method found no solution for {count} trial surfaces. Compare with another method.", count=search.unsolved)
    yield from (
        other_face_cautions(result) if result.other_surfaces is None else _other_surface_cautions(result, result.other_surfaces)
    )


def _other_surface_cautions(result: SectionResult, other_surfaces: Mapping[OtherSurface, SectionResult]) -> Iterator[Text]:
    for kind, other in other_surfaces.items():
        if other.factor < result.factor or not other.check.passes:
            start, end = other.line[[0, -1], 0]
            yield tr(
                "{surface} has the factor {factor:.3f} by the method “{method}”, between stations {start:.1f} and {end:.1f} m.",
                surface=kind.label,
                factor=other.factor,
                method=other.settings.method.label,
                start=start,
                end=end,
            )
        if not other.check.passes and other.reversed != result.reversed:
            yield tr("That slide moves the other way, and is not in the diagram. For its pressure, analyse it on its own.")


def other_face_cautions(result: SectionResult) -> Iterator[Text]:
    model, limits = result.model, result.settings.limits
    fall, other = (greatest_fall(result.profile, limits, way * model.direction) for way in (1, -1))
    if other > max(MAJOR_FACE * fall, limits.min_depth):
        yield tr(
            "The ground also falls {fall:.1f} m the other way, which was not searched. To check that face, "
            "set the search's limits on it.",
            fall=other,
        )
