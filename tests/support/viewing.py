"""The job panel in a bare window, on sites small enough to design in a moment."""

from unittest.mock import Mock

from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingOutputLayerDefinition, QgsProject, QgsVectorLayerUtils
from qgis.gui import QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QFont
from qgis.PyQt.QtWidgets import QMainWindow
from shapely.geometry import LineString, box

from antislide.antislide_plugin.gis.site_project import load_site_layer
from antislide.antislide_plugin.gui.dialogs import Dialogs
from antislide.antislide_plugin.gui.job.panel import JobPanel

from .mouse import settle
from .running import layer, run, start
from .site_layers import HOME, site_layers

SOILS = [
    {"name": "loam", "gamma": 19, "c": 14, "phi": 17, "c_res": 5, "phi_res": 8, "m": 5000},
    {"name": "marl", "gamma": 21, "c": 90, "phi": 28, "m": 60_000},
]
QUICK = {"DIAMETER": 1.0, "ANCHORS": 1, "MAX_DEPTH": 4, "WATER_DEPTH": 3}


def provider():
    start()
    return QgsApplication.processingRegistry().providerById("antislide")


def added(layers):
    return {key: QgsProject.instance().addMapLayer(layer) for key, layer in layers.items()}


def hillside(crs=HOME):
    """A slide 40 m wide and 50 m long on a slope that falls south. Stations are 60 m - y, and the axis is at y = -12 m."""
    site = {
        "LANDSLIDES": [{"name": "L", "geometry": box(-20, -25, 20, 25)}],
        "SECTIONS": [{"name": name, "geometry": LineString([(x, 60), (x, -60)])} for name, x in (("A", -8), ("B", 8))],
        "CONTOURS": [{"elevation": 100 + 0.23 * y, "geometry": LineString([(-60, y), (60, y)])} for y in range(-70, 71, 10)],
        "AXIS": [{"name": "wall", "geometry": LineString([(-25, -12), (25, -12)])}],
    }
    return site_layers(site, crs)


def run_in_project(name, loaded=(), **parameters):
    """As from the toolbox: the `loaded` outputs end up among the project's results."""
    project, context = QgsProject.instance(), QgsProcessingContext()
    context.setProject(project)
    run(name, context=context, **parameters, **{key: QgsProcessingOutputLayerDefinition("memory:", project) for key in loaded})
    made = {}
    for layer_id, details in context.layersToLoadOnCompletion().items():
        layer = made[details.outputName] = project.addMapLayer(context.takeResultLayer(layer_id))
        details.postProcessor().postProcessLayer(layer, context, None)
    return made


class View:
    def __init__(self):
        QgsApplication.setFont(QFont(QgsApplication.font().family(), 9))  # as on a desktop; without a screen it is 12 points
        self.window, self.iface = QMainWindow(), Mock()
        self.canvas = QgsMapCanvas(self.window)
        self.window.setCentralWidget(self.canvas)
        self.iface.mainWindow.return_value, self.iface.mapCanvas.return_value = self.window, self.canvas
        self.panel = None

    def open(self, wait=True):
        """The panel on its Section tab. It gives the section view."""
        self.panel = JobPanel(self.iface, provider(), Dialogs(self.iface, lambda: self.panel))
        self.panel.setFloating(True)
        self.panel.resize(500, 530)
        self.window.show()
        self.panel.show()
        self.panel.open_page(self.panel.view.section_tab)
        if wait:
            settle(self.panel.view)
        return self.panel.view

    def close_dock(self):
        if self.panel is not None:
            self.panel.shut()
            sip.delete(self.panel)
        self.panel = None


def designed(crs=HOME, soils=SOILS, without=()):
    """The layers of the hillside and of its wall, which is no variant, since there is no site."""
    layers = added({key: each for key, each in hillside(crs).items() if key not in without} | {"SOILS": layer(soils)})
    return layers | run_in_project("designwall", ["PILES", "BAR_SCHEDULE"], **layers, **QUICK)


def on_site(path):
    """A new site that holds the hillside."""
    run_in_project("newsite", OUTPUT=str(path), CRS=HOME)
    for key, source in (hillside() | {"SOILS": layer(SOILS)}).items():
        target = load_site_layer(QgsProject.instance(), key)
        target.startEditing()
        for old in source.getFeatures():
            target.addFeatures(QgsVectorLayerUtils.makeFeatureCompatible(old, target))
        assert target.commitChanges()
