"""The layers that describe the ground: terrain, boreholes, soils and profiles."""

from __future__ import annotations

from dataclasses import replace

from ...antislide_plugin.design.shapes import Shape
from ...antislide_plugin.gis.drawn_levels import LEVEL
from ...antislide_plugin.i18n import tr
from ...antislide_plugin.tables import boreholes, profiles, soils
from ...antislide_plugin.tables.common_fields import NAME
from ...antislide_plugin.tables.site_inputs import FORMS, MAX_DEPTH
from ..framework.declarations import Column, Layer, Output, Raster
from . import site_layers

OUTLINES = replace(
    site_layers.LANDSLIDES,
    help=tr("The outline of each landslide. Its slip surface meets the ground there."),
    fields=(NAME, MAX_DEPTH),
)
DEM = replace(site_layers.DEM, help=tr("Ground levels. Give either this or contour lines."))
CONTOURS = Layer(
    "CONTOURS",
    tr("Contours or survey"),
    tr("Ground levels where there is no DEM: contours, surveyed points or faces, as a layer, a drawing, a table or LandXML."),
    Shape.LINE,
    (LEVEL,),
    optional=True,
    any_form=True,
)
ELEVATION_FIELD = Column(
    "ELEVATION_FIELD",
    tr("Field with the contours' elevation"),
    tr("Without it, the lines' Z is used, or else a field called “elevation”."),
    CONTOURS,
)
BOREHOLES = Layer(
    "BOREHOLES",
    tr("Boreholes"),
    tr("Points, with the depths at which they met the slip surface and the groundwater."),
    Shape.POINT,
    boreholes.BOREHOLES,
    optional=True,
)
STRATA = Layer(
    "STRATA", tr("Borehole logs"), tr("One row for each layer of each borehole."), Shape.TABLE, boreholes.STRATA, optional=True
)
SLIP_DEPTH = Raster(
    "SLIP_DEPTH",
    tr("Slip depth raster"),
    tr("The depth of the slip surface below the ground, as positive or negative numbers. It comes before the boreholes."),
)
WATER_RASTER = Raster(
    "WATER_RASTER",
    tr("Groundwater depth raster"),
    tr("The depth of groundwater below the ground. It comes before the boreholes."),
)
MEASURES = Layer(
    "MEASURES",
    tr("Drains and earthworks"),
    tr("Polygons of trench drains, fill or cut. They change the ground before anything is computed."),
    Shape.POLYGON,
    FORMS["MEASURES"].fields,
    optional=True,
)
LOADS = Layer(
    "LOADS",
    tr("Loads"),
    tr("Polygons with a vertical load. Loads that overlap add up."),
    Shape.POLYGON,
    FORMS["LOADS"].fields,
    optional=True,
)
SOILS = Layer(
    "SOILS",
    tr("Soils"),
    tr("One row for each soil. Where nothing describes the strata, the first row slides and the last is the stable ground."),
    Shape.TABLE,
    soils.SOILS,
)
PROFILES = Layer(
    "PROFILES",
    tr("Profiles"),
    tr("The lines of each section by station: ground, water, slip surface, load and the bottom of each layer."),
    Shape.TABLE,
    profiles.PROFILES,
)
CORRECTIONS = Layer(
    "CORRECTIONS",
    tr("Corrections to profiles"),
    tr("Water tables and slip lines by station, which replace those computed. The section view writes them."),
    Shape.TABLE,
    profiles.CORRECTIONS,
    optional=True,
)
DRAWN_PROFILES = Output(PROFILES.key, PROFILES.label, PROFILES.help, PROFILES.shape, PROFILES.fields)
