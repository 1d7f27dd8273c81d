"""The results of a slope analysis, as every algorithm that makes one gives them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...antislide_plugin.core.records import name_key
from ...antislide_plugin.design.shapes import Shape
from ...antislide_plugin.gis.styles.slope import style_diagram, style_slices, style_stability
from ...antislide_plugin.i18n import tr
from ...antislide_plugin.mechanics.slope.result import Refusal, SectionResult
from ...antislide_plugin.tables import common_fields, slice_table, slope_results
from ..framework.declarations import Output
from ..framework.run import Run

STABILITY = Output(
    "STABILITY",
    tr("Stability"),
    tr("Each section's factor of safety by the chosen method, and by every other on the same surface."),
    Shape.LINE,
    slope_results.STABILITY,
    style_stability,
)
DIAGRAM = Output(
    "DIAGRAM",
    tr("Pressure diagram"),
    tr("The landslide pressure and the ground at each station, ready for laying out piles."),
    Shape.POINT,
    [spec for spec in common_fields.DIAGRAM if spec in common_fields.WRITTEN_GROUND or spec not in common_fields.GROUND],
    style_diagram,
)
SLICE_TABLE = Output(
    "SLICE_TABLE",
    tr("Slices"),
    tr("Every term for each slice. The sum of sum_r over the sum of sum_t is the factor of safety."),
    Shape.POINT,
    slice_table.SLICE_TABLE,
    style_slices,
    by_default=False,
)


def offer_slope_results(run: Run, results: Sequence[SectionResult | Refusal], lines: Mapping[str, Any]) -> None:
    """Offer the outputs of analysed sections. `lines` are the sections on the map, by the `name_key` of their names."""
    placed = [(result, lines.get(name_key(result.profile.name))) for result in results]
    solved = [(result, line) for result, line in placed if isinstance(result, SectionResult)]
    run.outputs.layer(STABILITY, lambda: [slope_results.stability_row(*each) for each in placed])
    run.outputs.layer(DIAGRAM, lambda: [row for each in solved for row in slope_results.diagram_rows(*each)])
    run.outputs.layer(SLICE_TABLE, lambda: [row for each in solved for row in slice_table.slice_rows(*each)])
