"""The report of a slope analysis."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from ..core.checks import FAILS
from ..core.fields import Field
from ..core.records import Row
from ..i18n import Text, tr
from ..mechanics.ground.slide_creep import long_term
from ..mechanics.slope.result import Refusal, SectionResult
from ..mechanics.slope.settings import FOR_CIRCLES, TRANSFERS, Method
from ..mechanics.soil_lookup import Soils
from ..tables.common_fields import ESTIMATED, SECTION, STATUS
from ..tables.slice_table import SLICE_TERMS, slice_rows
from ..tables.slope_results import FS, LONG_TERM, METHOD_FACTORS, OTHER_FACTORS, REQUIRED, SURFACE, SURFACE_FACTS, stability_row
from ..tables.soils import SOILS
from .document import Block, Bullets, Checks, Heading, Paragraph, Picture, Report, Table, Values, Verdict
from .plots.slope import slope_figure

_PEAK = Field("peak", tr("Largest pressure"), "kN/m", digits=1)
_SOIL_FIELDS = (
    *("name", "gamma", "gamma_sat", "c", "phi", "c_res", "phi_res", "il", "m"),
    *("c_sd", "phi_sd", "c_long", "phi_long", "viscosity"),
)
_ALWAYS_SHOWN = ("from_m", "to_m", "base_z", "angle", "c", "phi", "pressure")
_TERMS = {
    Method.SHAKHUNYANTS: "T′ = T·w; R′ = R·w + H; w = cos φ / cos(a − φ)",
    Method.FELLENIUS: "T′ = T − H·cos a − M/r; R′ = R + H·sin a·tan φ",
    Method.BISHOP: "T′ = T − H·cos a − M/r; R′ = (c·l + (P/cos a − U)·tan φ) / (1 + tan a·tan φ/F)",
    Method.JANBU: "T′ = P·tan a + S − H; R′ = (c·l + (P/cos a − U)·tan φ) / (cos a + sin a·tan φ/F)",
    Method.SPENCER: "T′ = (T − H·cos a)/Φ; R′ = (R + H·sin a·tan φ)/Φ; Φ = cos a + λ·sin a + (sin a − λ·cos a)·tan φ/F",
    Method.MORGENSTERN_PRICE: "T′ = (T − H·cos a)·k; R′ = (R + H·sin a·tan φ)·k; k(i) = Π[j > i](Φ(j, j−1)/Φ(j, j)) / Φ(i, i); "
    "Φ(i, j) = cos a(i) + λ·f(j)·sin a(i) + (sin a(i) − λ·f(j)·cos a(i))·tan φ(i)/F; f = sin(π·x/L)",
    Method.MASLOV_BERER: "T′ = P·tan a + S; R′ = P·(tan a − tan(a − ψ)) + H; tan ψ = ((P − U·cos a)·tan φ + c·l·cos a) / P",
    Method.TRANSFER: "T′ = T·Πψ; R′ = (R + H/w)·Πψ; ψ = cos Δa − sin Δa·tan φ",
    Method.TRANSFER_IMPLICIT: "T′ = T·Πψ; R′ = (R + H·(cos a + sin a·tan φ/F))·Πψ; ψ = cos Δa − sin Δa·tan φ/F",
}


def slope_report(results: Sequence[SectionResult | Refusal], soils: Soils) -> Report:
    rows = [
        {**stability_row(each), "peak": each.diagram.pressure.max() if isinstance(each, SectionResult) else None}
        for each in results
    ]
    fields = (SECTION, SURFACE, FS, *_filled(OTHER_FACTORS, rows), REQUIRED, _PEAK, ESTIMATED, STATUS)
    return Report([_verdict(results, rows), Table(fields, rows)], _details(results, soils))


def soil_blocks(soils: Soils) -> Iterator[Block]:
    rows = [asdict(soil) for soil in soils.values()]
    yield Heading(tr("Soils as entered"), 2)
    yield Table(_filled([spec for spec in SOILS if spec.name in _SOIL_FIELDS], rows), rows)


def section_blocks(result: SectionResult, soils: Sequence[str] = ()) -> Iterator[Block]:
    """Figure, check and slices, without a heading. `soils` are names, whose order sets the colours."""
    row = stability_row(result)
    if result.warnings:
        yield Bullets(result.warnings)
    yield Picture(slope_figure(result, soils), tr("The slip surface and the landslide pressure. The two scales differ."))
    yield Checks(result.checks)
    yield Values(_filled(SURFACE_FACTS, [row]), row)
    yield Heading(tr("The factor by each method on this surface"), 3)
    yield Values(
        METHOD_FACTORS, {spec.name: math.nan if row.get(spec.name) is None else row[spec.name] for spec in METHOD_FACTORS}
    )
    if len(_filled(METHOD_FACTORS, [row])) < len(METHOD_FACTORS):
        yield Paragraph(tr("A dash: the method has no solution here that can be trusted, most often because the toe is steep."))
    if result.circle is None:
        first, second = (method.label for method in FOR_CIRCLES)
        yield Paragraph(tr("{first} and {second} are meant for circles, and are only a guide here.", first=first, second=second))
    later = long_term(result, result.settings.shear_zone)
    if later:
        yield Heading(tr("In the long term"), 3)
        yield Values(_filled(LONG_TERM, [row]), row)
        yield Bullets(later.basis)
    yield from _slices(result)


def worked_section(result: SectionResult, soils: Sequence[str]) -> Iterator[Block]:
    """`section_blocks` without what only a study of the slope needs."""
    yield Picture(slope_figure(result, soils), tr("The slip surface and the landslide pressure. The two scales differ."))
    yield Checks([result.check])
    yield from _slices(result)


def _verdict(results: Sequence[SectionResult | Refusal], rows: Sequence[Row]) -> Verdict:
    refused = sum(isinstance(each, Refusal) for each in results)
    short = sum(row["status"] == FAILS for row in rows) - refused
    if not short and not refused:
        return Verdict(True, tr("Every section reaches the required factor of safety."))
    counted = tr("Sections below the required factor of safety: {count} of {total}.", count=short, total=len(rows))
    return Verdict(False, tr("{counted} Not analysed: {count}.", counted=counted, count=refused) if refused else counted)


def _details(results: Sequence[SectionResult | Refusal], soils: Soils) -> Iterator[Block]:
    yield from soil_blocks(soils)
    for result in results:
        yield Heading(tr("Section “{name}”", name=result.profile.name))
        if isinstance(result, Refusal):
            yield Verdict(False, tr("Not analysed. {reason}", reason=result.reason))
        else:
            yield from section_blocks(result, [soil.name for soil in soils.values()])


def _slices(result: SectionResult) -> Iterator[Block]:
    rows, settings = list(slice_rows(result)), result.settings
    by_shakhunyants = Method.SHAKHUNYANTS in (settings.method, settings.diagram_method)
    unused = [] if by_shakhunyants else ["holding"]
    unused += [] if {settings.method, settings.diagram_method} & set(TRANSFERS) else ["psi"]
    fields = [spec for spec in SLICE_TERMS if spec.name in _ALWAYS_SHOWN or any(row[spec.name] for row in rows)]
    yield Heading(tr("Slices"), 3)
    yield Bullets(list(_formulas(result, by_shakhunyants)))
    yield Table([spec for spec in fields if spec.name not in unused], rows)


def _formulas(result: SectionResult, by_shakhunyants: bool) -> Iterator[Text]:
    method = result.settings.diagram_method
    yield tr("P is weight, surcharge and water on the slice, less the lift. S is the seismic force and the push of water.")
    yield Text("T = P·sin a + S·cos a; R = (P·cos a − S·sin a − U)·tan φ + c·l")
    yield Text(_TERMS[result.settings.method])
    if result.settings.method in FOR_CIRCLES:
        yield tr("M is the moment about the base, and r the radius. Fellenius leaves the seismic force out of M.")
    if method is Method.SHAKHUNYANTS:
        yield Text("E(i) = max(0, E(i−1) + (K·T − R)·w)")
    else:
        gain = "K·T − R" if method is Method.TRANSFER else "T − R/K"
        yield Text(f"E(i) = N(i)·cos a; N(i) = max(0, N(i−1)·ψ + {gain})")
    if by_shakhunyants:
        yield tr("By Shakhunyants, the holding weight is added to both T and R, so that K does not multiply it.")
    yield tr("A term that is zero in every slice is left out.")


def _filled(fields: Sequence[Field], rows: Sequence[Row]) -> list[Field]:
    return [spec for spec in fields if any(row.get(spec.name) is not None for row in rows)]
