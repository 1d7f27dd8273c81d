"""The algorithm `drawprofiles`."""

from __future__ import annotations

from dataclasses import replace

from ..antislide_plugin.design.ground.cutting import cut_all
from ..antislide_plugin.design.ground.model import GroundSettings
from ..antislide_plugin.i18n import tr
from ..antislide_plugin.report.profiles import profiles_report
from ..antislide_plugin.tables.common_fields import NAME
from ..antislide_plugin.tables.profiles import profile_rows
from ..antislide_plugin.tables.site_inputs import build_ground_model
from ..antislide_plugin.tables.soils import read_soils
from .common import ground_layers, site_layers
from .common.ground_layers import DRAWN_PROFILES
from .common.ground_model import GROUND_INPUTS, RunSource
from .framework.algorithm import Algorithm
from .framework.declarations import REPORT
from .framework.run import Run

SECTIONS = replace(
    site_layers.SECTIONS,
    help=tr("Lines along the movement of the slide. They may bend, and may be drawn in either direction."),
    fields=(NAME,),
    fallbacks=(),
)
LANDSLIDES = replace(ground_layers.OUTLINES, optional=True)
SOILS = replace(ground_layers.SOILS, optional=True)


class DrawProfiles(Algorithm):
    NAME = "drawprofiles"
    TITLE = tr("Draw profiles")
    SUMMARY = tr(
        "Draws geological sections from the terrain, outlines and boreholes, ready for the stability analysis.\n"
        "The slip surface comes from a depth raster, or else from the boreholes within the outline, or else is estimated "
        "from the outline and its greatest depth. All sections of a slide cut the same surface."
    )
    INPUTS = (SECTIONS, LANDSLIDES, *GROUND_INPUTS, SOILS)
    SETTINGS = GroundSettings
    OUTPUTS = (DRAWN_PROFILES, REPORT)

    def execute(self, run: Run) -> None:
        sections, soils = run.inputs.features(SECTIONS), read_soils(run.inputs.table(SOILS))
        model = build_ground_model(RunSource(run, self.INPUTS, run.settings), sections, soils, run.settings)
        profiles = cut_all(model, sections)
        if not model.strata and not soils:
            run.journal.inform(tr("There are no logs and no soils, so the layers are left to the stability analysis."))
        run.outputs.layer(DRAWN_PROFILES, lambda: (row for profile in profiles for row in profile_rows(profile)))
        run.report(lambda: profiles_report(model, sections, profiles))
