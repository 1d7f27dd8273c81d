"""What the algorithms that work on the whole ground model read, and the results of the verdict that they share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from ...antislide_plugin.core.records import Row
from ...antislide_plugin.design.shapes import Shape
from ...antislide_plugin.design.verdict.outcome import Outcome
from ...antislide_plugin.design.verdict.site import SiteData
from ...antislide_plugin.gis.styles import design as styles
from ...antislide_plugin.i18n import tr
from ...antislide_plugin.tables import verdict as tables
from ...antislide_plugin.tables.common_fields import NAME
from ...antislide_plugin.tables.site_inputs import FORMS, NOT_FROM_SOILS, build_site_data
from ..framework.declarations import Layer, Output
from ..framework.run import Run
from . import site_layers
from .ground_layers import OUTLINES, SOILS
from .ground_model import GROUND_INPUTS, RunSource
from .site_layers import KEEP_OUT

_Outcome = TypeVar("_Outcome", bound=Outcome)

LANDSLIDES = replace(OUTLINES, fields=FORMS["LANDSLIDES"].fields, fallbacks=NOT_FROM_SOILS)
SECTIONS = replace(
    site_layers.SECTIONS,
    help=tr("Lines along the movement of the slide. A slide that none crosses gets its own."),
    fields=FORMS["SECTIONS"].fields,
    fallbacks=(),
    optional=True,
)
PROTECT = Layer(
    "PROTECT",
    tr("Features to protect"),
    tr("A road, a house or the like. Only slides that endanger them are then held. Without any, the whole slide is."),
    Shape.ANY,
    (NAME,),
    optional=True,
)
SITE_INPUTS = (LANDSLIDES, SOILS, *GROUND_INPUTS, SECTIONS, KEEP_OUT, PROTECT)
FIRST = ("max_depth", "water_depth", "back_analyse", "safety_factor", "water_rise", "seismic")

WALLS = Output(
    "WALLS",
    tr("Walls"),
    tr("Each wall with its lowest factors, quantities and cost. A slide without a wall has one record that says why."),
    Shape.LINE,
    tables.WALL_FIELDS,
    styles.style_walls,
)
STRIPS = Output(
    "STRIPS",
    tr("Strips"),
    tr("The lines on which the slide is checked, each with its own lowest factor. Ground that is let go is marked."),
    Shape.LINE,
    tables.STRIP_FIELDS,
    styles.style_strips,
)
CHECKS = Output(
    "CHECKS",
    tr("Stability checks"),
    tr("The weakest surface through, over, below and under each wall in each load case: of all strips, and by section."),
    Shape.LINE,
    tables.CHECK_FIELDS,
    styles.style_checks,
)
SENSITIVITY = Output(
    "SENSITIVITY",
    tr("Sensitivity"),
    tr("The verdict on the same piles with the slide deeper, the water higher and the soil weaker."),
    Shape.TABLE,
    tables.SENSITIVITY_FIELDS,
)


def read_site_data(run: Run, *more: Layer) -> SiteData:
    """The `SITE_INPUTS`, and the axes where `more` declares them."""
    return build_site_data(RunSource(run, (*SITE_INPUTS, *more), run.settings.ground), run.settings)


def offer_by_slide(run: Run, output: Output, outcomes: Sequence[_Outcome], rows: Callable[[_Outcome], Iterable[Row]]) -> None:
    def all_rows() -> list[Row]:
        run.journal.step(output.label)
        found: list[Row] = []
        for outcome in outcomes:
            run.journal.progress(1)
            found += rows(outcome)
        return found

    run.outputs.layer(output, all_rows)


def offer_verdicts(run: Run, outcomes: Sequence[Outcome]) -> None:
    offer_by_slide(run, STRIPS, outcomes, tables.strip_rows)
    offer_by_slide(run, CHECKS, outcomes, tables.check_rows)
    offer_by_slide(run, SENSITIVITY, outcomes, tables.sensitivity_rows)
