"""The variants of a site: runs that are kept in its GeoPackage, each with its layers, settings and report.

They are further tables, which a reader that knows nothing of them leaves alone, so the site's format is still 1.
"""

from __future__ import annotations

import json
import uuid
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr
from qgis.core import QgsVectorLayer

from ..core.checks import FAILS
from ..core.journal import Journal
from .places import opened
from .staging import Staging, transaction, writing
from .vector_files import Content, write_layer

_TABLE = "antislide_variants"
_COLUMNS = ("key", "record", "report")


@dataclass(frozen=True)
class Variant:
    """One run. `tables` are its layers by output, and `walls` the rows of WALLS.

    `ground` and `piles` are digests of what its verdict saw. A variant that checks another shares some tables with it.
    """

    name: str
    algorithm: str
    settings: dict[str, Any]
    ground: str
    key: str = field(default_factory=lambda: uuid.uuid4().hex[:8])
    tables: dict[str, str] = field(default_factory=dict)
    piles: str = ""
    walls: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def fails(self) -> bool:
        return any(wall.get("status") == FAILS for wall in self.walls)

    def own_table(self, output: str) -> str:
        return f"variant_{self.key}_{output.lower()}"


def source_of(site: Path, table: str) -> str:
    return f"{site}|layername={table}"


def read_variants(site: Path) -> list[Variant]:
    """The oldest first. A damaged record is passed over, and stays in the file."""
    found, known = [], {each.name for each in fields(Variant)}
    for record in _column(site, "record").values():
        try:
            found.append(Variant(**{name: value for name, value in json.loads(record).items() if name in known}))
        except (ValueError, TypeError, AttributeError):
            continue
    return found


def read_report(site: Path, key: str) -> str:
    """A variant's report, as HTML."""
    return _column(site, "report").get(key, "")


def store_variant(site: Path, variant: Variant, report: str | None = None) -> None:
    """Add it, or replace the record with its key. Without a `report`, the stored one stays."""
    with transaction(site) as package:
        table = package.GetLayerByName(_TABLE)
        if table is None:
            table = package.CreateLayer(_TABLE, None, ogr.wkbNone)
            for name in _COLUMNS:
                table.CreateField(ogr.FieldDefn(name, ogr.OFTString))
        old = next(iter(_rows(table, variant.key)), None)
        row = ogr.Feature(table.GetLayerDefn()) if old is None else old
        for name, value in zip(_COLUMNS, (variant.key, json.dumps(asdict(variant), ensure_ascii=False), report)):
            if value is not None:
                row.SetField(name, value)
        if table.CreateFeature(row) if old is None else table.SetFeature(row):
            raise OSError(gdal.GetLastErrorMsg())


def copy_tables(site: Path, layers: Mapping[str, QgsVectorLayer]) -> None:
    """Write layers into the site under these names: all of them, or none."""
    with Staging() as staging, writing(site):
        for table, layer in layers.items():
            content = Content(layer.fields(), layer.wkbType(), layer.crs(), list(layer.getFeatures()))
            write_layer(staging.table(site, table), table, content, Journal())
        staging.commit()


def delete_variant(site: Path, variant: Variant) -> None:
    """With those of its tables that no other variant uses."""
    shared = {table for other in read_variants(site) if other.key != variant.key for table in other.tables.values()}
    with transaction(site) as package:
        table = package.GetLayerByName(_TABLE)
        for row in _rows(table, variant.key):
            table.DeleteFeature(row.GetFID())
        for name in set(variant.tables.values()) - shared:
            if name.startswith("variant_") and package.GetLayerByName(name) is not None:
                package.DeleteLayer(name)


def _rows(table: Iterable[Any], key: str) -> list[Any]:
    return [row for row in table if row.GetField("key") == key]


def _column(site: Path, name: str) -> dict[str, str]:
    """By the variant's key."""
    package = opened(site, gdal.OF_VECTOR)
    table = package.GetLayerByName(_TABLE) if package else None
    if table is None:
        return {}
    table.SetIgnoredFields([each for each in _COLUMNS[1:] if each != name])
    return {row.GetField("key"): row.GetField(name) or "" for row in table}
