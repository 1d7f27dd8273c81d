"""Drive the plugin through Processing, as a script would."""

from dataclasses import dataclass
from pathlib import Path

from qgis.core import (
    NULL,
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from shapely import wkb

from antislide.processing_algorithms.provider import Provider
from support.working import lines_in, wrong_lines

_kept = []


class RefusedError(Exception):
    """The algorithm ended with a message for the user."""


def start():
    """Start QGIS, unless it is running, and register the provider once."""
    if QgsApplication.instance() is None:
        _kept.append(QgsApplication([], True))
        _kept[-1].initQgis()
    if QgsApplication.processingRegistry().providerById("antislide") is None:
        _kept.append(QgsProject.instance())  # collected as garbage, its wrapper would take the project's connections along
        _kept.append(Provider())
        QgsApplication.processingRegistry().addProvider(_kept[-1])


def layer(rows, kind="None", crs="EPSG:32636", name="input"):
    """A memory layer of dicts. The key "geometry" holds shapely geometry or WKT."""
    start()
    kinds = {}
    for row in rows:
        for key, value in row.items():
            if key != "geometry" and value is not None and kinds.get(key) != "string":
                kinds[key] = "string" if isinstance(value, str) else "double"
    made = QgsVectorLayer(f"{kind}?crs={crs}" + "".join(f"&field={k}:{v}" for k, v in kinds.items()), name, "memory")
    if not crs:
        made.setCrs(type(made.crs())())
    features = []
    for row in rows:
        feature = QgsFeature(made.fields())
        cast = {"string": str, "double": float}
        feature.setAttributes([None if row.get(key) is None else cast[kinds[key]](row[key]) for key in kinds])
        if row.get("geometry") is not None:
            feature.setGeometry(QgsGeometry.fromWkt(getattr(row["geometry"], "wkt", row["geometry"])))
        features.append(feature)
    assert made.dataProvider().addFeatures(features)[0]
    made.updateExtents()
    return made


def rows_of(vector):
    """A layer's features as dicts, with shapely geometry in the layer's own CRS."""
    names = vector.fields().names()
    return [
        {name: None if value == NULL else value for name, value in zip(names, feature.attributes())}
        | {"geometry": wkb.loads(bytes(feature.geometry().asWkb())) if feature.hasGeometry() else None}
        for feature in vector.getFeatures()
    ]


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings, self.errors, self.infos, self.tracebacks = [], [], [], []

    def pushWarning(self, text):
        self.warnings.append(text)

    def reportError(self, text, fatalError=False):
        self.errors.append(text)

    def pushInfo(self, text):
        self.infos.append(text)

    def pushDebugInfo(self, text):
        (self.tracebacks if "Traceback" in text else self.infos).append(text)


@dataclass
class Outcome:
    """`outcome["PILES"]` gives an output's rows."""

    results: dict
    context: QgsProcessingContext
    log: Log

    def layer(self, key):
        return QgsProcessingUtils.mapLayerFromString(self.results[key], self.context)

    def __getitem__(self, key):
        return rows_of(self.layer(key))


def run(algorithm, wanted=(), log=None, context=None, **parameters):
    """Run an algorithm, given by name or as an instance, with each `wanted` output in memory. A report's working must add up."""
    start()
    if isinstance(algorithm, str):
        name, algorithm = algorithm, QgsApplication.processingRegistry().createAlgorithmById(f"antislide:{algorithm}")
        assert algorithm is not None, f"{name} is not registered: import its module to see why"
    parameters |= dict.fromkeys(wanted, "memory:")
    assert [key for key in parameters if algorithm.parameterDefinition(key) is None] == []
    context, log = context or QgsProcessingContext(), log or Log()
    valid, why = algorithm.checkParameterValues(parameters, context)
    if not valid:
        raise RefusedError(why)
    results, ok = algorithm.run(parameters, context, log)
    assert not log.tracebacks, log.tracebacks[0]
    if not ok:
        raise RefusedError(" ".join(log.errors))
    if Path(results.get("REPORT") or "").is_file():
        assert wrong_lines(lines_in(Path(results["REPORT"]).read_text(encoding="utf-8"))) == []
    return Outcome(results, context, log)
