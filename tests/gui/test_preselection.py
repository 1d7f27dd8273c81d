"""What a dialog opens with."""

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProperty

from antislide.antislide_plugin.gis.last_runs import remember_run
from antislide.antislide_plugin.gis.site_project import site_layer
from support.site_layers import site_layers
from support.viewing import added, provider, run_in_project
from support.walls import drawn


def dialog_values(name):
    algorithm = provider().algorithm(name).create()
    assert algorithm.createCustomParametersWidget(None) is None
    return {
        each.name(): each.guiDefaultValueOverride() for each in algorithm.parameterDefinitions() if each.guiDefaultValueOverride()
    }


def test_dialogs_follow_the_site_its_results_and_the_last_run(project, tmp_path):
    run_in_project("examplesite", OUTPUT=str(tmp_path / "one.gpkg"))
    own = {key: site_layer(project, key).id() for key in ("LANDSLIDES", "SECTIONS", "DIAGRAM", "DEM", "KEEP_OUT")}
    assert dialog_values("layoutpiles") == own  # the axis layer is empty
    assert provider().algorithm("layoutpiles").parameterDefinition("DEM").defaultValueForGui() is None

    declined = {key: value for key, value in own.items() if key != "KEEP_OUT"}
    run_in_project("layoutpiles", **declined, DIAMETER=1.2, IL=QgsProperty.fromExpression("0.1 + 0.1"))
    values = dialog_values("layoutpiles")
    assert values.pop("IL").asExpression() == "0.1 + 0.1"
    assert values == declined | {"DIAMETER": 1.2}

    diagram = run_in_project("analysesections", ["DIAGRAM"], **dialog_values("analysesections"))["DIAGRAM"]
    assert dialog_values("layoutpiles")["DIAGRAM"] == diagram.id()

    run_in_project("examplesite", OUTPUT=str(tmp_path / "two.gpkg"))
    for _ in range(2):  # before and after the first run on the new site
        values = dialog_values("layoutpiles")
        assert "DIAMETER" not in values and "two.gpkg" in project.mapLayer(values["DIAGRAM"]).source()
        run_in_project("drawprofiles", **dialog_values("drawprofiles"))


def test_a_check_opens_with_the_ground_and_settings_of_the_last_design(project, tmp_path):
    run_in_project("examplesite", OUTPUT=str(tmp_path / "one.gpkg"))
    remember_run(project, "checkwall", {"SEISMIC": 0.05})
    remember_run(project, "designwall", {"WATER_RISE": 1.5, "DIAMETER": 1.2})
    values = dialog_values("checkwall")
    assert (values["WATER_RISE"], values.keys() & {"DIAMETER", "SEISMIC"}) == (1.5, set())


def test_a_layer_that_is_removed_during_a_run_is_not_offered_again(project):
    layers, algorithm, context = added(site_layers(drawn())), provider().algorithm("layoutpiles").create(), QgsProcessingContext()
    context.setProject(project)
    parameters, feedback = {key: each.id() for key, each in layers.items()}, QgsProcessingFeedback()
    assert algorithm.prepare(parameters, context, feedback)
    project.removeMapLayer(parameters["AXIS"])
    algorithm.runPrepared(parameters, context, feedback)
    algorithm.postProcess(context, feedback)
    assert dialog_values("layoutpiles") == {key: value for key, value in parameters.items() if key != "AXIS"}
