"""An algorithm's layers as the source of a ground model."""

from __future__ import annotations

from collections.abc import Sequence

from ...antislide_plugin.core.errors import InputError
from ...antislide_plugin.core.records import Record
from ...antislide_plugin.design.ground.model import GroundSettings
from ...antislide_plugin.design.ground.terrain import Sampled
from ...antislide_plugin.design.site import Feature
from ...antislide_plugin.gis.surveys import read_survey
from ...antislide_plugin.i18n import tr
from ..framework.declarations import Input, Layer, Raster
from ..framework.run import Run
from .ground_layers import (
    BOREHOLES,
    CONTOURS,
    CORRECTIONS,
    DEM,
    ELEVATION_FIELD,
    LOADS,
    MEASURES,
    SLIP_DEPTH,
    STRATA,
    WATER_RASTER,
)
from .surfaces import surface

GROUND_INPUTS = (DEM, CONTOURS, ELEVATION_FIELD, BOREHOLES, STRATA, SLIP_DEPTH, WATER_RASTER, LOADS, MEASURES, CORRECTIONS)


class RunSource:
    """The `SiteSource` of a run. `declared` are its inputs, with all the `GROUND_INPUTS` among them."""

    def __init__(self, run: Run, declared: Sequence[Input], settings: GroundSettings) -> None:
        self._run, self._settings, self.journal = run, settings, run.journal
        self._layers = {each.key: each for each in declared if isinstance(each, Layer)}
        self._rasters = {each.key: each for each in declared if isinstance(each, Raster)}

    def features(self, key: str) -> list[Feature]:
        return self._run.inputs.features(self._layers[key]) if key in self._layers else []

    def table(self, key: str) -> list[Record]:
        return self._run.inputs.table(self._layers[key])

    def depths(self, key: str) -> Sampled | None:
        return surface(self._run, self._rasters[key], depths=True)

    def terrain(self, around: Sequence[Feature]) -> Sampled:
        inputs, dem = self._run.inputs, surface(self._run, DEM)
        if dem:
            if inputs.given(CONTOURS):
                self.journal.inform(tr("The ground comes from the DEM, and the contour lines are not used."))
            return dem
        if not inputs.given(CONTOURS) or inputs.frame is None:
            raise InputError(tr("Nothing gives the ground levels. Choose DEM or CONTOURS."))
        field, unit = inputs.column(ELEVATION_FIELD), self._settings.terrain.height_unit
        return read_survey(inputs.unread(CONTOURS), field, around, unit, inputs.frame, self.journal)
