"""The inputs that describe a site, and the one place where they become a ground model. Processing and Python both come here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from ..core.errors import InputError
from ..core.fields import Field, field_of, fields_of
from ..core.journal import Journal
from ..core.records import Record
from ..design.ground.measures import MEASURE_FIELDS, Measure
from ..design.ground.model import GroundModel, GroundSettings
from ..design.ground.nearby import site_boreholes
from ..design.ground.terrain import Sampled
from ..design.layout.keep_out import KeepOut
from ..design.shapes import Shape
from ..design.site import Feature
from ..design.verdict.settings import VerdictSettings
from ..design.verdict.site import SiteData
from ..mechanics.ground.surcharge import Surcharge
from ..mechanics.soil_lookup import Soils, soil_named
from . import boreholes, profiles
from .common_fields import CLEARANCE, GROUND, NAME
from .soils import SOILS, read_soils


@dataclass(frozen=True)
class InputForm:
    """The geometry and the fields of an input."""

    shape: Shape
    fields: Sequence[Field]


MAX_DEPTH = field_of(GroundSettings, "max_depth")
NOT_FROM_SOILS = tuple(spec for spec in GROUND if spec.name in ("base_m", "plastic", "il"))
FORMS = {
    "LANDSLIDES": InputForm(Shape.POLYGON, (NAME, MAX_DEPTH, *NOT_FROM_SOILS)),
    "SOILS": InputForm(Shape.TABLE, SOILS),
    "BOREHOLES": InputForm(Shape.POINT, boreholes.BOREHOLES),
    "STRATA": InputForm(Shape.TABLE, boreholes.STRATA),
    "LOADS": InputForm(Shape.POLYGON, (NAME, *fields_of(Surcharge))),
    "MEASURES": InputForm(Shape.POLYGON, (NAME, *MEASURE_FIELDS)),
    "CORRECTIONS": InputForm(Shape.TABLE, profiles.CORRECTIONS),
    "SECTIONS": InputForm(Shape.LINE, (NAME, *NOT_FROM_SOILS)),
    "AXIS": InputForm(Shape.LINE, (NAME,)),
    "KEEP_OUT": InputForm(Shape.ANY, (NAME, CLEARANCE)),
    "PROTECT": InputForm(Shape.ANY, (NAME,)),
}


class SiteSource(Protocol):
    """Where a site's inputs come from, by their keys and in true metres. An input that is not given is empty."""

    @property
    def journal(self) -> Journal: ...

    def features(self, key: str) -> list[Feature]: ...

    def table(self, key: str) -> list[Record]: ...

    def terrain(self, around: Sequence[Feature]) -> Sampled: ...

    def depths(self, key: str) -> Sampled | None:
        """SLIP_DEPTH or WATER_RASTER."""


def build_ground_model(source: SiteSource, sections: Sequence[Feature], soils: Soils, settings: GroundSettings) -> GroundModel:
    """The model of the ground under the landslides and `sections`. Where `soils` are given, logs and fills may name no others."""
    journal, landslides = source.journal, source.features("LANDSLIDES")
    points, strata = source.features("BOREHOLES"), source.table("STRATA")
    terrain = source.terrain([*landslides, *sections])
    holes = boreholes.read_boreholes(points, strata, journal, terrain)
    holes = site_boreholes(holes, landslides, sections, settings.borehole_reach, journal)
    return GroundModel(
        terrain,
        landslides,
        [boreholes.with_soils(hole, soils) for hole in holes] if soils else holes,
        source.features("LOADS"),
        [soil.name for soil in soils.values()],
        source.depths("SLIP_DEPTH"),
        settings,
        journal,
        profiles.read_corrections(source.table("CORRECTIONS"), journal),
        source.depths("WATER_RASTER"),
        [_measure(feature, soils) for feature in source.features("MEASURES")],
    )


def build_site_data(source: SiteSource, settings: VerdictSettings) -> SiteData:
    """The ground model with all that is drawn on it: what a design or a verdict starts from."""
    sections, soils = source.features("SECTIONS"), read_soils(source.table("SOILS"))
    ground = build_ground_model(source, sections, soils, settings.ground)
    keep_out = KeepOut.of(source.features("KEEP_OUT"), settings.layout.clearance)
    return SiteData(ground, soils, sections, source.features("AXIS"), keep_out, source.features("PROTECT"))


def _measure(feature: Feature, soils: Soils) -> Measure:
    """With the soil of a fill as SOILS spells it."""
    measure = Measure.of(feature)
    try:
        return replace(measure, soil=soil_named(soils, measure.soil).name) if measure.soil and soils else measure
    except InputError as error:
        raise feature.origin.error(error.message, "soil") from None
