"""The public Python names, which `import antislide` offers. They need no QGIS, and later releases keep them.

Tables are lists of dicts or DataFrames, with the algorithms' fields. A feature's "geometry" is shapely's, on a plane grid in
metres. Each function takes its algorithm's parameters as keywords in lower case, over those of `settings`.
"""
# ruff: noqa: F401

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, TypeVar

from .core.arrays import Surface
from .core.errors import AntislideError, Origin
from .core.fields import Choice, Declared, Field, fields_of, groups_of
from .core.journal import Journal
from .core.records import Record
from .design.ground.model import GroundSettings
from .design.ground.raster_array import RasterArray
from .design.ground.terrain import Sampled
from .design.layout.sections import with_diagrams
from .design.layout.settings import LayoutSettings
from .design.layout.site_layout import Site, lay_out
from .design.outlines import whole_slide
from .design.shapes import Shape
from .design.site import Feature
from .design.siting.maps import study_site
from .design.siting.settings import DesignSettings
from .design.siting.site_design import design_site
from .design.verdict.review import review_site
from .design.verdict.settings import ReviewSettings, VerdictSettings
from .design.verdict.site import SiteData
from .i18n import tr
from .mechanics.pile.design import design_pile
from .mechanics.pile.settings import Concrete, Imposed, PileSettings, Steel
from .mechanics.slide_at_wall import SlideAtWall
from .mechanics.slope import analysis
from .mechanics.slope.result import SectionResult
from .mechanics.slope.settings import Method, SlopeSettings, SurfaceKind
from .tables import cages, design, layout, review, slope_results, verdict
from .tables.common_fields import DIAGRAM, GROUND
from .tables.profiles import PROFILES, read_profiles
from .tables.script_tables import GivenTable, ResultTables, given_features, given_records
from .tables.seal import sealed
from .tables.site_inputs import FORMS, NOT_FROM_SOILS, build_site_data
from .tables.soils import SOILS, read_soils

_Settings = TypeVar("_Settings", bound=Declared)


def analyse_sections(
    profiles: GivenTable, soils: GivenTable, settings: SlopeSettings | None = None, journal: Journal | None = None, **given: Any
) -> ResultTables:
    """The tables STABILITY and DIAGRAM, as `antislide:analysesections` gives them."""
    (settings, _), journal = _chosen(settings or SlopeSettings(), given), journal or Journal()
    known = read_soils(given_records("SOILS", soils, SOILS, journal))
    names = [soil.name for soil in known.values()]
    sections = read_profiles(given_records("PROFILES", profiles, PROFILES, journal), journal, names)
    results = analysis.analyse_sections(sections, known, settings, journal)
    solved = [each for each in results if isinstance(each, SectionResult)]
    return ResultTables(
        journal,
        STABILITY=(slope_results.STABILITY, map(slope_results.stability_row, results)),
        DIAGRAM=(DIAGRAM, (row for each in solved for row in slope_results.diagram_rows(each))),
    )


def lay_out_piles(
    landslides: GivenTable,
    sections: GivenTable,
    axes: GivenTable = (),
    diagram: GivenTable = (),
    settings: LayoutSettings | None = None,
    journal: Journal | None = None,
    **given: Any,
) -> ResultTables:
    """The tables PILES and REPORT_TABLE, as `antislide:layoutpiles` gives them."""
    (settings, fallback), journal = _chosen(settings or LayoutSettings(), given, GROUND), journal or Journal()
    slides = [whole_slide(each, journal) for each in given_features("LANDSLIDES", landslides, Shape.POLYGON, GROUND, journal)]
    pressures = [record.values for record in given_records("DIAGRAM", diagram, DIAGRAM, journal)]
    lines = with_diagrams(given_features("SECTIONS", sections, Shape.LINE, GROUND, journal, fallback), pressures, journal)
    found = lay_out(Site(slides, lines, given_features("AXIS", axes, Shape.LINE, (), journal)), settings, journal)
    return ResultTables(
        journal,
        PILES=(layout.PILE_FIELDS, layout.pile_rows(found.walls)),
        REPORT_TABLE=(layout.TABLE_FIELDS, layout.table_rows(found)),
    )


@dataclass(frozen=True)
class SiteTables:
    """A site, under the names of the algorithms' inputs.

    `terrain`, `slip_depth` and `water_depth` are each a `RasterArray`, or a function from (n, 2) points to levels or depths that
    is NaN where they are unknown. `cell` (m) is the resolution of such a function. `only` names the one landslide to work on.
    """

    terrain: RasterArray | Surface
    landslides: GivenTable
    soils: GivenTable
    cell: float = 1.0
    boreholes: GivenTable = ()
    strata: GivenTable = ()
    slip_depth: RasterArray | Surface | None = None
    water_depth: RasterArray | Surface | None = None
    loads: GivenTable = ()
    measures: GivenTable = ()
    sections: GivenTable = ()
    axes: GivenTable = ()
    keep_out: GivenTable = ()
    protect: GivenTable = ()
    corrections: GivenTable = ()
    only: str | None = None

    def by_slide(self) -> list[SiteTables]:
        """The site once for each landslide, to be spread over processes. Each keeps the whole ground, and so its results."""
        return [replace(self, only=slide.name) for slide in _ScriptSource(self, Journal(), {}).features("LANDSLIDES")]


def map_slides(
    site: SiteTables, settings: DesignSettings | None = None, journal: Journal | None = None, **given: Any
) -> ResultTables:
    """The tables SLIDES and STRIPS, as `antislide:mapslides` gives them."""
    (settings, fallback), journal = _chosen(settings or DesignSettings(), given, NOT_FROM_SOILS), journal or Journal()
    outcomes = study_site(_site_data(site, settings, fallback, journal), settings, journal)
    return ResultTables(
        journal,
        SLIDES=(verdict.SLIDE_FIELDS, map(verdict.slide_row, outcomes)),
        STRIPS=(verdict.STRIP_FIELDS, (row for each in outcomes for row in verdict.strip_rows(each))),
    )


def design_wall(
    site: SiteTables, settings: DesignSettings | None = None, journal: Journal | None = None, **given: Any
) -> ResultTables:
    """The walls, piles, caps, cages and strips, as `antislide:designwall` gives them."""
    (settings, fallback), journal = _chosen(settings or DesignSettings(), given, NOT_FROM_SOILS), journal or Journal()
    found = design_site(_site_data(site, settings, fallback, journal), settings, journal)
    walls, schedule = found.layout.walls, list(cages.schedule_rows(found.layout.walls))
    return ResultTables(
        journal,
        WALLS=(verdict.WALL_FIELDS, (row for each in found.outcomes for row in design.wall_rows(each))),
        PILES=(layout.PILE_FIELDS, sealed(layout.pile_rows(walls), schedule)),
        CAP_BEAMS=(layout.CAP_FIELDS, layout.cap_rows(walls)),
        PILE_TYPES=(cages.TYPE_FIELDS, cages.type_rows(walls)),
        BAR_SCHEDULE=(cages.SCHEDULE_FIELDS, schedule),
        REPORT_TABLE=(layout.TABLE_FIELDS, layout.table_rows(found.layout)),
        STRIPS=(verdict.STRIP_FIELDS, (row for each in found.outcomes for row in verdict.strip_rows(each))),
    )


def check_wall(
    site: SiteTables,
    piles: GivenTable,
    bar_schedule: GivenTable = (),
    settings: ReviewSettings | None = None,
    journal: Journal | None = None,
    **given: Any,
) -> ResultTables:
    """The tables WALLS, CHECKED_PILES and STRIPS, as `antislide:checkwall` gives them."""
    settings, fallback = _chosen(settings or ReviewSettings(), given, (*NOT_FROM_SOILS, *review.SIZES))
    journal = journal or Journal()
    points = given_features("PILES", piles, Shape.ANY, review.GIVEN_PILES, journal, fallback)
    schedule = given_records("BAR_SCHEDULE", bar_schedule, cages.SCHEDULE_FIELDS, journal)
    standing = review.read_piles(points, schedule, settings.layout.pile, settings.capped, journal)
    found = review_site(_site_data(site, settings, fallback, journal), standing, settings, journal)
    return ResultTables(
        journal,
        WALLS=(verdict.WALL_FIELDS, (row for each in found.outcomes for row in review.wall_rows(each))),
        CHECKED_PILES=(review.CHECKED_FIELDS, sealed(review.checked_rows(found), [line.values for line in schedule])),
        STRIPS=(verdict.STRIP_FIELDS, (row for each in found.outcomes for row in verdict.strip_rows(each))),
    )


@dataclass(frozen=True)
class _ScriptSource:
    """The `SiteSource` of a script's tables. `fallback` serves the landslides that lack a value."""

    site: SiteTables
    journal: Journal
    fallback: Mapping[str, Any]

    def features(self, key: str) -> list[Feature]:
        form, table = FORMS[key], getattr(self.site, "axes" if key == "AXIS" else key.lower())
        if key != "LANDSLIDES":
            return given_features(key, table, form.shape, form.fields, self.journal)
        drawn = given_features(key, table, form.shape, form.fields, self.journal, self.fallback)
        return [whole_slide(each, self.journal) for each in drawn]

    def table(self, key: str) -> list[Record]:
        return given_records(key, getattr(self.site, key.lower()), FORMS[key].fields, self.journal)

    def terrain(self, around: Sequence[Feature]) -> Sampled:
        return self._surface("DEM", self.site.terrain)

    def depths(self, key: str) -> Sampled | None:
        given = self.site.slip_depth if key == "SLIP_DEPTH" else self.site.water_depth
        return None if given is None else self._surface(key, given)

    def _surface(self, key: str, given: RasterArray | Surface) -> Sampled:
        if isinstance(given, RasterArray):
            return given.surface(key, self.journal, depths=key != "DEM")
        if not callable(given):
            raise TypeError(f"{key} must be a RasterArray or a function of points, not {type(given).__name__}.")
        return Sampled(given, self.site.cell, key)


@dataclass(frozen=True, eq=False)
class _OneSlide(SiteData):
    """A site in which only the landslide `name` is worked on."""

    name: str = ""

    def slides(self) -> list[Feature]:
        return [slide for slide in super().slides() if slide.name == self.name]


def _site_data(site: SiteTables, settings: VerdictSettings, fallback: Mapping[str, Any], journal: Journal) -> SiteData:
    whole = build_site_data(_ScriptSource(site, journal, fallback), settings)
    for key, given in (("LANDSLIDES", whole.ground.landslides), ("SOILS", whole.soils)):
        if not given:
            raise Origin(key).error(tr("the table has no usable rows. Add some."))
    if site.only is None:
        return whole
    outline = next((slide.geometry for slide in whole.ground.landslides if slide.name == site.only), None)
    if outline is None:
        raise ValueError(f"No landslide is called {site.only!r}.")
    sections, axes = ([each for each in lines if each.geometry.intersects(outline)] for lines in (whole.sections, whole.axes))
    return _OneSlide(whole.ground, whole.soils, sections, axes, whole.keep_out, whole.protect, site.only)


def _chosen(settings: _Settings, given: Mapping[str, Any], fallbacks: Sequence[Field] = ()) -> tuple[_Settings, dict[str, Any]]:
    """The settings with the `given` parameters in place, and the values given for `fallbacks`, which are fields of rows."""
    specs = {spec.name: spec for spec in (*fallbacks, *(spec for spec, _ in settings.declared_values()))}
    for name in sorted(given.keys() - specs.keys()):
        guesses = "".join(f" Did you mean {guess!r}?" for guess in get_close_matches(name.lower(), specs, 1))
        raise TypeError(f"There is no parameter {name!r}.{guesses}")
    values = {name: _value(specs[name], value) for name, value in given.items() if value is not None}
    return _with_values(settings, values), {spec.name: values[spec.name] for spec in fallbacks if spec.name in values}


def _value(spec: Field, given: Any) -> Any:
    """An option may be given by its number or its name."""
    if issubclass(spec.kind, Choice):
        options = {key: option for option in spec.kind for key in (option, option.name)}
        if (option := options.get(given.upper() if isinstance(given, str) else given)) is None:
            raise ValueError(f"{spec.name} takes one of: {', '.join(option.name.lower() for option in spec.kind)}.")
        return option
    if problem := spec.problem(given):
        raise Origin().error(problem, spec.name)
    return given


def _with_values(settings: _Settings, values: Mapping[str, Any], without: tuple[str, ...] = ()) -> _Settings:
    names = [spec.name for spec in fields_of(type(settings)) if spec.name in values and spec.name not in without]
    groups = {name: _with_values(getattr(settings, name), values, without + left) for name, _, left in groups_of(type(settings))}
    return replace(settings, **{name: values[name] for name in names}, **groups)
