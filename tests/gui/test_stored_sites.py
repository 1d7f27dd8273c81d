"""What the first release stored: a site with one soil entered, and a project with its site and a design."""

import gzip
import zipfile
from dataclasses import replace
from pathlib import Path

from antislide.antislide_plugin.gis.places import geopackage_tables
from antislide.antislide_plugin.gis.site_file import STYLE_TABLE, site_format
from antislide.antislide_plugin.gis.site_project import load_site_layer, open_site, site_layer
from antislide.antislide_plugin.gis.variants import Variant, delete_variant, read_report, read_variants, store_variant
from support.mouse import click, settle, wait_until
from support.running import rows_of


def test_a_site_of_format_1_opens_whole_and_takes_variants(project, tmp_path):
    site = tmp_path / "site.gpkg"
    site.write_bytes(gzip.decompress(Path(__file__).with_name("site_format_1.gpkg.gz").read_bytes()))
    tables = set(geopackage_tables(site)) - {STYLE_TABLE}
    assert read_variants(site) == []
    variant = Variant("Варіант", "designwall", {"SEISMIC": "0.1"}, "ground", tables={"PILES": "soils"})
    store_variant(site, variant, "<html>")
    store_variant(site, renamed := replace(variant, name="Other"))
    assert (read_variants(site), read_report(site, variant.key), site_format(str(site))) == ([renamed], "<html>", 1)
    delete_variant(site, variant)  # a damaged record must not take an input with it
    open_site(site, project)
    assert len(tables) > 10 and all(load_site_layer(project, table.upper()).isValid() for table in tables)
    assert [soil["name"] for soil in rows_of(site_layer(project, "SOILS"))] == ["Суглинок"]


def test_a_project_of_the_first_release_opens_with_its_layers_settings_and_view(view, project, tmp_path):
    """Its piles were saved to a file. Its walls were temporary, and it was trying a weaker soil."""
    with zipfile.ZipFile(Path(__file__).with_name("project_0.1.0.zip")) as stored:
        stored.extractall(tmp_path)
    assert project.read(str(tmp_path / "job.qgs"))
    assert len(project.mapLayers()) > 15 and all(layer.isValid() for layer in project.mapLayers().values())
    shown, panel = view.open(), view.panel
    assert not panel.site_tab.missing and panel.site_tab.form.editors["MAX_DEPTH"].text() == "4"
    assert panel.form.editors["DIAMETER"].text() == "1"
    assert (shown.trial.cut.section, shown.trial.changes.strengths) == ("A", {"loam": {"c_res": 4.0}})
    (piles,) = project.mapLayersByName("Piles")
    assert len(shown.trial.judged.piles) == piles.featureCount() > 10

    click(shown.discard)
    settle(shown)
    panel.job.check({}, piles)
    wait_until(lambda: panel.job.runner is None)
    assert [variant.name for variant in panel.job.variants] == ["Piles"] and not panel.job.problem
    assert piles.featureCount() and not project.layerTreeRoot().findLayer(piles.id()).isVisible()
