"""The job of a project: its inputs, its variants, the one that is shown, and the run that makes the next."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsMapLayer, QgsProcessing, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.checks import FAILS, OK, UNCHECKED
from ...core.errors import AntislideError, InputError
from ...gis import variant_layers as layers
from ...gis.last_runs import DESIGN, last_runs, location_of, remember_values, site_results
from ...gis.results import add_result, make_way
from ...gis.site_project import has_features, site_layers
from ...gis.variants import Variant, copy_tables, delete_variant, read_variants, source_of, store_variant
from ...i18n import tr
from ..timers import single_shot
from .runner import Runner
from .watcher import Watcher

CHECK = "checkwall"
OF_GROUND = ("MAX_DEPTH", "WATER_DEPTH", "BACK_ANALYSE")  # settings that describe the site, and so serve every variant
SIZES = ("DIAMETER", "LENGTH", "BARS", "BAR_D", "CAPPED")  # of piles whose layer lacks them
_OF_ANY = ("WALLS", "STRIPS", "SENSITIVITY")
_OF_PILES = ("PILE_TYPES", "BAR_SCHEDULE", "CAP_BEAMS")  # a check of the piles keeps these
_OF_DESIGN = ("PILES", *_OF_PILES, "AXES", "REPORT_TABLE", "DRAWN_SECTIONS", "PROFILES")
_SETTLING = 200  # ms after an edit


class Job(QObject):
    """`changed` follows any change of what it holds, and `edited` at once an edit of the ground or the piles.

    `offered` are the parameters of the next design, and `inputs` its layers. `problem` says why the last run gave no variant.
    """

    changed = pyqtSignal()
    edited = pyqtSignal()

    def __init__(self, provider: Any, parent: QObject) -> None:
        super().__init__(parent)
        self.provider, self.project = provider, QgsProject.instance()
        self.offered: dict[str, Any] = {}
        self.inputs: dict[str, Any] = {}
        self.variants: list[Variant] = []
        self.states: dict[str, str] = {}
        self.runner: Runner | None = None
        self.problem = ""
        self._stored_piles: dict[str, str] = {}  # the digest of each variant's piles
        self._watcher, self._soon = Watcher(self), single_shot(self, _SETTLING, self.refresh)
        self._watcher.edited.connect(self._edited)
        project, tasks = self.project, QgsApplication.taskManager()
        for signal in (project.layersAdded, project.layersRemoved, project.readProject, tasks.allTasksFinished):
            signal.connect(self._later)
        project.cleared.connect(self._clear)

    @property
    def site(self) -> Path | None:
        return layers.site_path(self.project)

    @property
    def shown(self) -> Variant | None:
        keys = set(map(layers.variant_of, layers.shown_layers(self.project).values()))
        return next((variant for variant in self.variants if variant.key in keys), None)

    @property
    def ground_settings(self) -> dict[str, Any]:
        return {key: self.offered[key] for key in OF_GROUND if key in self.offered}

    def other_ground(self, variant: Variant) -> dict[str, Any]:
        """Those settings of the ground in which a variant differs from the site, with its own values."""
        own = {key: variant.settings.get(key) for key in OF_GROUND}
        return {key: value for key, value in own.items() if _number(value) != _number(self.offered.get(key))}

    def standing(self) -> dict[str, Any]:
        """The parameters with which `checkwall` judges the piles on the map."""
        if self._soon.isActive():
            self.refresh()
        settings = self.shown.settings if self.shown else self.offered
        kept = {key: value for key, value in settings.items() if key not in (*OF_GROUND, *SIZES)}
        return kept | self.inputs | self.ground_settings | {key: layer.id() for key, layer in self._on_map().items()}

    def choose(self, key: str, layer: QgsMapLayer | None) -> None:
        remember_values(self.project, {key: {"layer": layer.id() if layer else ""}})
        self.refresh()

    def describe_ground(self, settings: Mapping[str, Any]) -> None:
        remember_values(self.project, {key: settings.get(key) for key in OF_GROUND})
        self.refresh()

    def refresh(self) -> None:
        self._soon.stop()
        project, site, shown = self.project, self.site, layers.shown_layers(self.project)
        self.variants = read_variants(site) if site else []
        if self.variants and DESIGN not in last_runs(project):  # the site was worked on in another project
            remember_values(project, self.variants[-1].settings)
        self.offered = dict(self.provider.preselected(DESIGN, project))
        self.inputs = {each.key: self.offered[each.key] for each in self._declared if each.key in self.offered}
        used = filter(None, (project.mapLayer(location_of(value)) for value in self.inputs.values()))
        self._watcher.watch([*used, *site_layers(project).values(), *self._on_map().values()])
        ground = self.ground_digest(self.inputs) if self.variants else ""
        self.states = {variant.key: self._state(variant, ground) for variant in self.variants}
        for layer in shown.values():
            layers.mark_unchecked(layer, self.states.get(layers.variant_of(layer), UNCHECKED) == UNCHECKED)
        self.changed.emit()

    def ground_digest(self, parameters: Mapping[str, Any]) -> str:
        """Of a run's inputs. A drawn axis only steers a design, so it is no part of the ground."""
        given = {each.key: parameters[each.key] for each in self._declared if each.key != "AXIS" and parameters.get(each.key)}
        found = {key: layer for key, value in given.items() if (layer := self.project.mapLayer(location_of(value))) is not None}
        files = [location_of(value) for key, value in given.items() if key not in found]
        chosen = [str(sorted(found[key].selectedFeatureIds())) for key in found if getattr(given[key], "selectedFeaturesOnly", 0)]
        return self._watcher.digest(found) + "".join((*files, *chosen))

    def design(self, settings: Mapping[str, Any]) -> None:
        self._start(self._new(self._next_name(), DESIGN, settings), {}, (*_OF_ANY, *_OF_DESIGN))

    def check(self, settings: Mapping[str, Any], piles: QgsVectorLayer | None = None) -> None:
        """Check someone else's `piles`, or else those of the variant that is shown. A check replaces an earlier check."""
        old = self.shown if piles is None else None
        if piles is not None:
            variant, given = self._new(piles.name(), CHECK, settings), {"PILES": piles.id()}
        elif old:
            layers.save_edits(self.project)
            variant = self._new(
                old.name if old.algorithm == CHECK else str(tr("{name}, checked", name=old.name)), CHECK, settings
            )
            same_ground = variant.ground == old.ground and not self.other_ground(old)
            keys = (*_OF_PILES, "DRAWN_SECTIONS", "PROFILES") if same_ground else _OF_PILES
            given = {key: layer.source() for key, layer in self._judged(old).items() if layer.featureCount()}
            variant = replace(variant, tables={k: old.tables[k] for k in keys if k in old.tables}, piles=self._piles_digest(old))
        else:
            return
        self._start(variant, given, (*_OF_ANY, "CHECKED_PILES"), old)

    def adopt(self, algorithm: str, ground: str, results: Mapping[str, QgsVectorLayer], report: str) -> None:
        """Keep the run of a dialog, which has just ended. `ground` is the digest of its inputs when it began."""
        site, run, keys = self._needed_site(), last_runs(self.project).get(algorithm, {}), self.provider.algorithm(algorithm)
        given = ((spec, run.get(spec.name.upper())) for spec in (*keys.settings(), *keys.fallbacks()))
        settings = {spec.name.upper(): v for spec, v in given if isinstance(v, (str, int, float)) and v != spec.default}
        remember_values(self.project, {key: run[key] for key in (each.key for each in self._declared) if key in run})
        self.describe_ground(settings)
        order = [each.key for each in self.provider.algorithm(DESIGN).OUTPUTS]
        variant = Variant(self._next_name(), algorithm, settings, ground, warnings=run.get("warnings", []))
        variant = replace(variant, tables={key: variant.own_table(key) for key in order if key in results})
        copy_tables(site, {table: results[key] for key, table in variant.tables.items()})
        self._keep(site, variant, None, report)

    def show(self, variant: Variant) -> None:
        """It takes the place of the one that is shown, and of any other wall on the map."""
        layers.remove_shown(self.project)
        make_way(self.project)
        self._stored_piles.clear()
        is_checked = variant.algorithm == CHECK  # its cap beams still show the design's verdict
        drawn = ("PILES", "WALLS", *(["STRIPS"] if variant.fails else []), *([] if is_checked else ["CAP_BEAMS"]))
        for rank, (key, table) in enumerate(variant.tables.items()):
            layer = self._opened(table)
            if layer.isValid() and (key in ("WALLS", "PILES") or has_features(layer)):
                self.provider.dress(layer, *((CHECK, "CHECKED_PILES") if is_checked and key == "PILES" else (DESIGN, key)))
                layers.tag(layer, variant.key)
                self.project.addMapLayer(layer)
                add_result(self.project, layer, key, rank, variant.key, [], key in drawn or not layer.isSpatial())
        self.problem = ""
        self.refresh()

    def rename(self, variant: Variant, name: str) -> None:
        store_variant(self._needed_site(), replace(variant, name=name.strip() or variant.name))
        self.refresh()

    def delete(self, variant: Variant) -> None:
        if variant == self.shown:
            layers.remove_shown(self.project)
        delete_variant(self._needed_site(), variant)
        self.refresh()

    def drop(self) -> None:
        """Give up the run, if there is one."""
        if self.runner is not None:
            self.runner.drop()
            self.runner = None
        self._later()

    def shut(self) -> None:
        """Before the plugin is unloaded."""
        self.drop()
        self._watcher.watch(())

    @property
    def _declared(self) -> Any:
        return self.provider.algorithm(DESIGN).INPUTS

    def _later(self) -> None:
        self._soon.start()

    def _edited(self) -> None:
        self._stored_piles.clear()
        self.edited.emit()
        self._later()

    def _clear(self) -> None:
        self.problem = ""
        self.drop()

    def _needed_site(self) -> Path:
        if self.site is None:
            raise InputError(tr("Variants are kept in a site. Make a new site, or open one."))
        return self.site

    def _next_name(self) -> str:
        taken = {variant.name for variant in self.variants}
        return next(name for number in count(1) if (name := str(tr("Variant {number}", number=number))) not in taken)

    def _new(self, name: str, algorithm: str, settings: Mapping[str, Any]) -> Variant:
        self._watcher.forget()
        self.refresh()
        return Variant(name, algorithm, {**settings, **self.ground_settings}, self.ground_digest(self.inputs))

    def _opened(self, table: str) -> QgsVectorLayer:
        return QgsVectorLayer(source_of(self._needed_site(), table), table, "ogr")

    def _on_map(self) -> dict[str, QgsVectorLayer]:
        """The piles and their bars: the shown variant's, or else the uppermost results of other runs."""
        others = {key: layer for key in layers.JUDGED_OUTPUTS for layer in site_results(self.project, key)[:1]}
        return {
            key: layer for key, layer in (layers.shown_layers(self.project) or others).items() if key in layers.JUDGED_OUTPUTS
        }

    def _judged(self, variant: Variant) -> dict[str, QgsVectorLayer]:
        """Its piles and their bars, with any unsaved edits."""
        shown = {layer.source(): layer for layer in layers.shown_layers(self.project).values()}
        tables = {key: variant.tables[key] for key in layers.JUDGED_OUTPUTS if key in variant.tables}
        found = {key: shown.get(source_of(self._needed_site(), table)) for key, table in tables.items()}
        return {key: self._opened(tables[key]) if layer is None else layer for key, layer in found.items()}

    def _piles_digest(self, variant: Variant) -> str:
        return self._watcher.digest(self._judged(variant))

    def _state(self, variant: Variant, ground: str) -> str:
        if variant.ground != ground or self.other_ground(variant) or not variant.walls:
            return UNCHECKED
        if variant.key not in self._stored_piles:
            self._stored_piles[variant.key] = self._piles_digest(variant)
        if variant.piles != self._stored_piles[variant.key]:
            return UNCHECKED
        return FAILS if variant.fails else OK

    def _start(self, variant: Variant, given: Mapping[str, Any], outputs: tuple[str, ...], old: Variant | None = None) -> None:
        site, tables = self._needed_site(), {key: variant.own_table(key) for key in outputs}
        places = {key: source_of(site, table) for key, table in tables.items()}
        parameters = {**self.inputs, **variant.settings, **given, **places, "REPORT": QgsProcessing.TEMPORARY_OUTPUT}
        variant = replace(variant, tables=variant.tables | {key.removeprefix("CHECKED_"): each for key, each in tables.items()})
        self.drop()
        self.problem = ""
        self.runner = Runner(self.provider.algorithm(variant.algorithm), parameters, partial(self._ended, site, variant, old))
        self.changed.emit()

    def _ended(self, site: Path, variant: Variant, old: Variant | None, results: dict[str, Any] | None) -> None:
        runner, self.runner = self.runner, None
        try:
            if results is None or runner is None:
                self.problem = " ".join(runner.errors if runner else ()) or str(tr("The calculation was cancelled."))
            elif site == self.site:
                report = Path(results["REPORT"]).read_text(encoding="utf-8")
                self._keep(site, replace(variant, warnings=runner.warnings), old, report)
        except AntislideError as error:
            self.problem = str(error.message)
        self.refresh()

    def _keep(self, site: Path, variant: Variant, old: Variant | None, report: str) -> None:
        """Piles that were edited while their check ran stay on the map, and the check is only listed."""
        untouched = old is None or variant.piles == self._piles_digest(old)
        walls = self._opened(variant.tables["WALLS"])
        rows = [dict(zip(walls.fields().names(), feature.attributes())) for feature in walls.getFeatures()]
        plain = [{name: value for name, value in row.items() if isinstance(value, (str, int, float))} for row in rows]
        variant = replace(variant, walls=plain, piles=self._piles_digest(variant) if untouched else "")
        store_variant(site, variant, report)
        if untouched:
            self.show(variant)
        if untouched and old is not None and old.algorithm == CHECK:
            with suppress(AntislideError):  # it then stays in the list
                delete_variant(site, old)


def _number(value: Any) -> Any:
    """A setting as a number, where it is one."""
    try:
        return float(value)
    except (TypeError, ValueError):
        return value or None
