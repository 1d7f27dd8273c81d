"""Read the ground and the piles as `checkwall` does. Call this from the main thread only."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProject

from ...antislide_plugin.core.errors import InputError
from ...antislide_plugin.gis.last_runs import location_of
from ...antislide_plugin.gis.site_file import SiteTable
from ...antislide_plugin.gis.site_project import has_features
from ...antislide_plugin.gis.study_source import StudySource
from ...antislide_plugin.i18n import labels, tr
from ...antislide_plugin.tables.review import read_piles
from ..check_wall import PILES
from ..common.verdict_layers import read_site_data
from ..common.wall_layers import GIVEN_SCHEDULE
from ..design_wall import AXIS
from ..framework.algorithm import Algorithm
from ..framework.declarations import Layer
from ..framework.run import Run

_NO_GROUND = tr("The section view needs the terrain, the slide's outline and the soils. The Site tab lists what is missing.")


def read_study(check: Algorithm, parameters: Mapping[str, Any], project: QgsProject) -> StudySource:
    """Read the ground and the piles for the section view.

    `check` is `checkwall`. Its PILES may be missing or empty, and the slope is then judged without any.
    """
    given = {each.key: location_of(parameters[each.key]) for each in (*check.INPUTS, AXIS) if each.key in parameters}
    layers = {key: project.mapLayer(location) for key, location in given.items()}
    filled = {key for key, layer in layers.items() if not hasattr(layer, "featureCount") or has_features(layer)}
    if not ({"LANDSLIDES", "SOILS"} <= filled and {"DEM", "CONTOURS"} & filled):
        raise InputError(_NO_GROUND)
    context = QgsProcessingContext()
    context.setProject(project)
    with labels(check.key_labels()):
        run = Run(check, parameters, context, QgsProcessingFeedback())
        site, inputs, settings = read_site_data(run), run.inputs, run.settings
        features, schedule = (inputs.features(PILES), inputs.table(GIVEN_SCHEDULE)) if PILES.key in filled else ([], [])
        piles = read_piles(features, schedule, settings.layout.pile, settings.capped, run.journal)
    if inputs.frame is None:
        raise InputError(_NO_GROUND)
    declared = (each for each in (*check.INPUTS, AXIS) if isinstance(each, Layer))
    tables = {each.key: SiteTable(each.key, each.label, each.shape, each.fields) for each in declared}
    return StudySource(site, piles, settings, inputs.frame, given, tables)
