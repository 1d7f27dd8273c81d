"""A site: one GeoPackage with a table for every input, their styles, and the version of this format."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsVectorFileWriter, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.fields import Field
from ..core.journal import Journal
from ..core.records import Row
from ..design.shapes import Shape
from ..i18n import Text, tr
from .features import GEOMETRY_TYPES, qgis_features, qgis_fields
from .frame import Frame
from .places import opened, place_of
from .staging import gdal_errors
from .styles.site import dress_input, stored_as
from .vector_files import in_memory

FORMAT = 1
DEM_TABLE = "dem"
STYLE_TABLE = "layer_styles"
_FORMAT_ITEM = "ANTISLIDE_SITE_FORMAT"
_STYLE_COLUMNS = (
    "f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column", "styleName", "styleQML", "styleSLD",
    "useAsDefault", "description", "owner", "ui", "update_time",
)  # fmt: skip


@dataclass(frozen=True)
class SiteTable:
    """The layer for the parameter `key`. Its table is named by that key in small letters."""

    key: str
    label: Text
    shape: Shape
    fields: Sequence[Field]


@dataclass(frozen=True, eq=False)
class LevelGrid:
    """Levels in metres, in rows from north to south, with the position of the north-west corner."""

    levels: Array
    corner: Array
    cell: float


def write_site(
    path: Path,
    tables: Sequence[SiteTable],
    crs: QgsCoordinateReferenceSystem,
    rows: Mapping[str, Sequence[Row]],
    dem: LevelGrid | None,
) -> None:
    """Write a site's GeoPackage. `rows` are by key, with their geometry in `crs`, which must then be true to scale."""
    with in_memory(path) as draft, gdal_errors():
        if dem:
            _write_dem(draft, dem, crs)
        for number, table in enumerate(tables):
            _write_table(draft, table, crs, rows.get(table.key, ()), is_first=not dem and number == 0)
        package = gdal.OpenEx(draft, gdal.OF_VECTOR | gdal.OF_UPDATE)
        if not crs.isValid():  # GDAL's default for no CRS is "undefined geographic", and -1 is "undefined Cartesian"
            package.ExecuteSQL("UPDATE gpkg_geometry_columns SET srs_id = -1")
            package.ExecuteSQL("UPDATE gpkg_contents SET srs_id = -1 WHERE data_type = 'features'")
        _write_styles(package, tables)
        package.SetMetadataItem(_FORMAT_ITEM, str(FORMAT))
        del package


def site_format(source: str) -> int | None:
    """The format of the site that holds a data source; None where it is no site. A newer format is refused."""
    path = place_of(source).path
    package = opened(path, gdal.OF_VECTOR) if path and path.suffix.lower() == ".gpkg" and path.is_file() else None
    stored = package.GetMetadataItem(_FORMAT_ITEM) if package else None
    if stored is None:
        return None
    if not stored.isdecimal() or int(stored) > FORMAT:
        raise InputError(
            tr(
                "The site “{path}” has format {stored}, and this Antislide reads only up to {known}. Update the plugin.",
                path=path,
                stored=stored,
                known=FORMAT,
            )
        )
    return int(stored)


def _write_dem(draft: str, dem: LevelGrid, crs: QgsCoordinateReferenceSystem) -> None:
    height, width = dem.levels.shape
    raster = gdal.GetDriverByName("GPKG").Create(draft, width, height, 1, gdal.GDT_Float32, [f"RASTER_TABLE={DEM_TABLE}"])
    raster.SetGeoTransform((dem.corner[0], dem.cell, 0, dem.corner[1], 0, -dem.cell))
    raster.SetProjection(crs.toWkt())
    raster.GetRasterBand(1).WriteRaster(0, 0, width, height, dem.levels.astype("float32").tobytes())


def _write_table(draft: str, table: SiteTable, crs: QgsCoordinateReferenceSystem, rows: Sequence[Row], is_first: bool) -> None:
    options, context = QgsVectorFileWriter.SaveVectorOptions(), QgsCoordinateTransformContext()
    options.driverName, options.layerName = "GPKG", table.key.lower()
    options.layerOptions = [f"IDENTIFIER={table.label}"]
    if not is_first:
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    fields = list(map(stored_as, table.fields))
    features = qgis_features(rows, fields, table.shape, Frame(crs, None, context, Journal())) if rows else []
    writer = QgsVectorFileWriter.create(draft, qgis_fields(fields), GEOMETRY_TYPES[table.shape], crs, context, options)
    if writer.hasError() or not writer.addFeatures(features) or not writer.flushBuffer():
        raise OSError(writer.errorMessage())


def _write_styles(package: Any, tables: Sequence[SiteTable]) -> None:
    """QGIS's own table of styles, written here so that no layer holds the file open."""
    styles = package.CreateLayer(STYLE_TABLE, None, ogr.wkbNone, ["FID=id"])
    for column in _STYLE_COLUMNS:
        definition = ogr.FieldDefn(
            column, {"useAsDefault": ogr.OFTInteger, "update_time": ogr.OFTDateTime}.get(column, ogr.OFTString)
        )
        if column == "useAsDefault":
            definition.SetSubType(ogr.OFSTBoolean)
        styles.CreateField(definition)
    for table in tables:
        name, style = table.key.lower(), ogr.Feature(styles.GetLayerDefn())
        cells = ("", "", name, package.GetLayerByName(name).GetGeometryColumn(), name, _style(table), "", 1)
        for column, cell in zip(_STYLE_COLUMNS, cells):
            style.SetField(column, cell)
        if styles.CreateFeature(style):
            raise OSError(gdal.GetLastErrorMsg())


def _style(table: SiteTable) -> str:
    kind = {Shape.TABLE: "None", Shape.POINT: "Point", Shape.LINE: "LineString", Shape.POLYGON: "MultiPolygon"}[table.shape]
    layer = QgsVectorLayer(f"{kind}?field=fid:integer", table.key, "memory")
    layer.startEditing()  # not through its provider: in a worker, PyQt may take that for the last one, which is deleted
    for field in qgis_fields(list(map(stored_as, table.fields))):
        layer.addAttribute(field)
    layer.commitChanges()
    dress_input(layer, table.key, table.label, table.fields)
    document = QDomDocument()
    layer.exportNamedStyle(document)
    return document.toString()
