import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProject,
    QgsValueRelationFieldFormatter,
    QgsVectorLayer,
    QgsVectorLayerUtils,
)

from antislide.antislide_plugin.core.errors import InputError
from antislide.antislide_plugin.gis.site_file import FORMAT, site_format
from antislide.antislide_plugin.gis.site_project import load_site_layer, open_site, site_layer
from antislide.antislide_plugin.i18n import language
from antislide.processing_algorithms.framework.algorithm import Group
from antislide.processing_algorithms.framework.declarations import Layer
from support.ground import DOWNHILL, plane, raster
from support.running import RefusedError, layer, rows_of, run, start


def calculating():
    start()
    return [a for a in QgsApplication.processingRegistry().providerById("antislide").algorithms() if a.GROUP is not Group.SITE]


def make(name, path, **more):
    start()
    project, context = QgsProject(), QgsProcessingContext()
    context.setProject(project)
    run(name, context=context, OUTPUT=str(path), **more)
    return project


def on_site(project, name, wanted, **more):
    algorithm = next(a for a in calculating() if a.name() == name)
    inputs = {declared.key: layer for declared in algorithm.INPUTS if (layer := site_layer(project, declared.key)) is not None}
    return run(name, wanted, **inputs | more)


@pytest.fixture(scope="module")
def new(tmp_path_factory):
    path = tmp_path_factory.mktemp("site") / "моя ділянка.gpkg"
    project = make("newsite", path, CRS="EPSG:32635")
    yield path, project
    project.clear()


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    with language("uk"):
        project = make("examplesite", tmp_path_factory.mktemp("site") / "example.gpkg")
    yield project
    project.clear()


def test_a_new_site_has_every_field_of_every_input_and_shows_a_layer_only_once_it_is_wanted(new):
    _, project = new
    assert [node.name() for node in project.layerTreeRoot().findLayers()] == ["Landslides", "Soils"]
    for declared in (d for algorithm in calculating() for d in algorithm.INPUTS if isinstance(d, Layer) and d.in_site):
        layer = load_site_layer(project, declared.key)
        assert {spec.name for spec in declared.fields} <= set(layer.fields().names())
        assert not rows_of(layer)
        assert not layer.isSpatial() or layer.crs().authid() == "EPSG:32635"
    assert [group.name() for group in project.layerTreeRoot().children()] == ["моя ділянка"]
    assert project.layerTreeRoot().findLayers()[0].name() == "Boreholes"


def test_forms_come_from_the_file_and_refuse_a_value_out_of_range(new):
    soils = QgsVectorLayer(f"{new[0]}|layername=soils")
    index, row = soils.fields().lookupField("gamma"), QgsFeature(soils.fields())
    assert soils.attributeAlias(index) == "Unit weight, kN/m³"
    cases = {"gamma": ((19, True), (1.9, False), (None, False)), "m": (("stiff clay", True), ("6000,5", True), ("5", False))}
    for name, value, valid in ((name, *case) for name, own in cases.items() for case in own):
        row[name] = value
        assert QgsVectorLayerUtils.validateAttribute(soils, row, soils.fields().lookupField(name))[0] is valid
    assert QgsVectorLayer(f"{new[0]}|layername=boreholes").labelsEnabled()


def test_lists_offer_the_sites_own_soils(example):
    strata = site_layer(example, "STRATA")
    setup = strata.editorWidgetSetup(strata.fields().lookupField("soil"))
    assert QgsValueRelationFieldFormatter.resolveLayer(setup.config(), example) is site_layer(example, "SOILS")


def test_a_site_is_opened_once(new):
    path, project = new
    count = project.count()
    open_site(path, project)
    assert project.count() == count


def test_a_site_is_loaded_only_when_asked(tmp_path):
    assert make("newsite", tmp_path / "site", LOAD=False).count() == 0
    assert site_format(f"{tmp_path / 'site.gpkg'}|layername=soils") == FORMAT


@pytest.mark.parametrize("name", ["newsite", "examplesite"])
def test_an_existing_file_is_never_replaced(tmp_path, name):
    path = tmp_path / "site.gpkg"
    path.write_bytes(b"mine")
    with pytest.raises(RefusedError, match="exists already"):
        make(name, path)
    assert path.read_bytes() == b"mine"


def test_a_newer_format_is_refused(tmp_path):
    path = tmp_path / "site.gpkg"
    make("newsite", path, LOAD=False)
    gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE).SetMetadataItem("ANTISLIDE_SITE_FORMAT", str(FORMAT + 1))
    with pytest.raises(InputError, match="Update the plugin"):
        open_site(path, QgsProject())
    with pytest.raises(RefusedError, match="Update the plugin"):
        run("checkpile", CASES=f"{path}|layername=cases")


def test_the_example_goes_from_terrain_to_a_passing_wall_whose_spacing_changes(example):
    drawn = on_site(example, "drawprofiles", ["PROFILES"])
    assert not drawn.log.warnings
    analysed = on_site(example, "analysesections", ["STABILITY", "DIAGRAM"], PROFILES=drawn.layer("PROFILES"))
    assert 0.95 < min(row["fs"] for row in analysed["STABILITY"]) < 1.05
    stored = max(row["pressure"] for row in rows_of(site_layer(example, "DIAGRAM")))
    assert stored == pytest.approx(max(row["pressure"] for row in analysed["DIAGRAM"]), rel=0.01)
    table = on_site(example, "layoutpiles", ["REPORT_TABLE"], DIAGRAM=analysed.layer("DIAGRAM"), DIAMETER=1.2)["REPORT_TABLE"]
    assert {row["status"] for row in table} == {"ok"}
    assert len({row["spacing"] for row in table}) > 1


def test_the_default_design_of_the_example_passes_clear_of_the_barn(example):
    out = on_site(example, "designwall", ["REPORT_TABLE", "PILES"])
    assert {row["status"] for row in out["REPORT_TABLE"]} == {"ok"}
    barn = rows_of(site_layer(example, "KEEP_OUT"))[1]
    nearest = min(pile["geometry"].distance(barn["geometry"]) - pile["diameter"] / 2 for pile in out["PILES"])
    assert barn["clearance"] <= nearest


@pytest.mark.parametrize("name", ["checkpile", "sheetpile", "checkfootings", "isolatedsupports"])
def test_the_example_has_a_passing_input_for_the_other_checks(example, name):
    assert {row["status"] for row in on_site(example, name, ["RESULTS"])["RESULTS"]} == {"ok"}


def test_the_examples_buttresses_pass_and_stand_closest_under_the_highest_pressure(example):
    table = on_site(example, "layoutbuttresses", ["REPORT_TABLE"], DIAMETER=1)["REPORT_TABLE"]
    assert {row["status"] for row in table} == {"ok"}
    lightest, heaviest = (pick(table, key=lambda row: row["pressure"]) for pick in (min, max))
    assert heaviest["spacing"] == min(row["spacing"] for row in table) < lightest["spacing"]


def test_the_example_is_regraded_and_a_cut_that_does_not_hold_is_said_to_fail(example):
    middle = layer([row for row in rows_of(site_layer(example, "PROFILES")) if row["section"] == "4–4"])
    [cut] = on_site(example, "stableprofile", ["CUTS"], PROFILES=middle)["CUTS"]
    assert cut["area"] > 0 and 0.9 < cut["fs_before"] < 1.1
    assert cut["status"] == ("ok" if cut["fs_after"] >= 1.2 else "fails")


def test_a_site_without_a_crs_is_a_local_grid(tmp_path):
    project = make("newsite", tmp_path / "site.gpkg", CRS=None)
    sections = load_site_layer(project, "SECTIONS")
    drawn = QgsFeature(sections.fields())
    drawn.setGeometry(QgsGeometry.fromWkt(DOWNHILL.wkt))
    assert sections.dataProvider().addFeature(drawn)
    dem = raster(tmp_path / "dem.tif", plane, -100, 100, 2, 100, crs="")
    ground = run("drawprofiles", ["PROFILES"], SECTIONS=sections, DEM=dem)["PROFILES"]
    assert (ground[-1]["station"], ground[-1]["elevation"]) == pytest.approx((120, 85))
    project.clear()
