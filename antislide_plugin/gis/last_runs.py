"""The parameters of each algorithm's last run, which the project keeps. Call these from the main thread only."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer

from .results import result_layers
from .site_project import site_layer

DESIGN = "designwall"
_SCOPE = "antislide"


def read_entry(project: QgsProject, name: str) -> dict[str, Any]:
    """What `write_entry` stored. A damaged entry counts as none."""
    try:
        stored = json.loads(project.readEntry(_SCOPE, name, "{}")[0])
    except ValueError:
        return {}
    return stored if isinstance(stored, dict) else {}


def write_entry(project: QgsProject, name: str, value: dict[str, Any]) -> None:
    if json.loads(json.dumps(value)) != read_entry(project, name):
        project.writeEntry(_SCOPE, name, json.dumps(value))


def last_runs(project: QgsProject) -> dict[str, dict[str, Any]]:
    """By algorithm, the latest last. Those made on another site than the uppermost do not count."""
    stored = read_entry(project, "runs")
    return stored.get("runs", {}) if stored.get("site") == _site(project) else {}


def site_results(project: QgsProject, output: str) -> list[QgsVectorLayer]:
    """The results of one output, without those that were made on another site."""
    foreign = _foreign(project)
    return [layer for layer in result_layers(project, output) if layer.id() not in foreign]


def remember_run(project: QgsProject, algorithm: str, values: dict[str, Any]) -> None:
    earlier = {name: run for name, run in last_runs(project).items() if name != algorithm}
    _keep(project, {**earlier, algorithm: values})


def remember_values(project: QgsProject, values: Mapping[str, Any]) -> None:
    """Have the next design, and every algorithm that has run, take these parameters. A layer is given as {"layer": its id}."""
    runs = last_runs(project)
    _keep(project, {name: {**run, **values} for name, run in (runs if DESIGN in runs else {DESIGN: {}, **runs}).items()})


def location_of(parameter: Any) -> str:
    """The layer's id or the file that a parameter names."""
    return str(parameter.source.staticValue() if hasattr(parameter, "selectedFeaturesOnly") else parameter)


def _keep(project: QgsProject, runs: dict[str, Any]) -> None:
    write_entry(project, "runs", {"site": _site(project), "runs": runs, "foreign": _foreign(project)})


def _foreign(project: QgsProject) -> list[str]:
    """The ids of the results that were there when the work on this site began."""
    stored = read_entry(project, "runs")
    if stored and stored.get("site") != _site(project):
        return [layer.id() for layer in result_layers(project)]
    return list(stored.get("foreign", ()))


def _site(project: QgsProject) -> str | None:
    outlines = site_layer(project, "LANDSLIDES")
    return None if outlines is None else outlines.id()
