"""Bring a table of soils or of borehole logs into a site, in the site's own fields and units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from qgis.core import QgsFeature, QgsVectorLayer

from ..core.errors import AntislideError, InputError
from ..core.fields import Field
from ..core.journal import Journal
from ..core.records import Record, Row
from ..i18n import tr
from ..tables.boreholes import STRATA
from ..tables.logs import layers_of, read_logs
from ..tables.reading.columns import TableColumn, choose_columns, settled
from ..tables.reading.raw import RawTable
from ..tables.reading.reader import read_records
from ..tables.soils import SOILS, read_soils
from .features import attribute
from .layer_tables import Source, raw_table

IMPORTED: dict[str, Sequence[Field]] = {"SOILS": SOILS, "STRATA": STRATA}


@dataclass
class Reading:
    """How a file was understood: its `table` and `columns`, and the clean `rows`; or as much as came before a `problem`."""

    table: RawTable | None = None
    columns: Sequence[TableColumn] = ()
    rows: Sequence[Row] = ()
    problem: str = ""
    journal: Journal = field(default_factory=Journal)


def read_for_import(path: Path, key: str, mapping: Mapping[str, str]) -> Reading:
    """Read a table for the import dialog. `key` is one of `IMPORTED`, and `mapping` is as in the parameter COLUMNS."""
    found, fields = Reading(), IMPORTED[key]
    try:
        table = found.table = raw_table(Source(path.stem, file=str(path), mapping=mapping), fields, found.journal)
        found.columns = [TableColumn(index, claim.spec) for index, claim in settled(table, fields, strict=False).values()]
        found.columns = choose_columns(table, fields, Journal())
        found.rows = _clean(key, read_records(table, fields, found.journal), found.journal)
    except AntislideError as error:
        found.problem = str(error.message)
    return found


def _clean(key: str, records: Sequence[Record], journal: Journal) -> list[Row]:
    if key == "SOILS":
        return [vars(soil) for soil in read_soils(records).values()]
    logs = read_logs(records, journal)
    return [
        {"borehole": log[0].values["borehole"], "soil": soil, "depth_to": depth} for log in logs for soil, depth in layers_of(log)
    ]


def append_rows(layer: QgsVectorLayer, key: str, rows: Sequence[Row]) -> None:
    """All of them or none. They are saved, unless the user is editing the layer: they are then one step of Undo."""
    was_edited, features = layer.isEditable(), [QgsFeature(layer.fields()) for _ in rows]
    for feature, row in zip(features, rows):
        for spec in (spec for spec in IMPORTED[key] if spec.name in layer.fields().names()):
            feature[spec.name] = attribute(row.get(spec.name), spec)
    layer.startEditing()
    layer.beginEditCommand(str(tr("Import a table")))
    added = layer.addFeatures(features)
    layer.endEditCommand() if added else layer.destroyEditCommand()
    if not (added and (was_edited or layer.commitChanges())):
        if not was_edited:
            layer.rollBack()
        raise InputError(tr("Layer “{layer}” cannot be written to. Close its file in other programs.", layer=layer.name()))
