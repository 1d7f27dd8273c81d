"""Each way of getting the plugin works outside the checkout."""

import configparser
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from qgis.core import QgsVectorLayer

from antislide.antislide_plugin.core.about import PACKAGES, version
from support.installing import built_zip, copy_of_checkout, outside, plugins_folder, saved_site
from support.texts import ROOT

QGIS_PROCESS = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
needs_qgis_process = pytest.mark.skipif(not QGIS_PROCESS, reason="qgis_process is not on the path")

LOAD_PLUGIN = """
import sys
from unittest.mock import Mock
from qgis.core import QgsApplication
application = QgsApplication([], True)
import antislide
iface = Mock()
for package in sys.argv[1:]:
    sys.modules[package] = None
    plugin = antislide.classFactory(iface)
    plugin.initGui()
    print(iface.messageBar().pushCritical.call_args.args[1])
    plugin.unload()
    del sys.modules[package]
"""
CALCULATE = """
import importlib, pkgutil, sys
sys.modules.update(qgis=None, osgeo=None, PyQt5=None)
sys.path.insert(0, "site")
import antislide.antislide_plugin as package
for module in pkgutil.walk_packages(package.__path__, "antislide.antislide_plugin."):
    if module.name.split(".")[2] not in ("gis", "gui"):
        importlib.import_module(module.name)
from antislide.antislide_plugin.i18n import language, tr
from antislide.antislide_plugin.report.html import html_page
with language("uk"):
    print(package.__file__, html_page(tr("Report"), []))
import antislide, shapely.geometry
soils = [{"name": "loam", "gamma": 19, "c": 6, "phi": 12}, {"name": "marl", "gamma": 21, "c": 90, "phi": 28, "m": 60000}]
site = antislide.SiteTables(lambda xy: 0.25 * xy[:, 1], [{"geometry": shapely.geometry.Point(0, 0).buffer(15)}], soils)
wall = antislide.design_wall(site, max_depth=3.5, water_depth=1, diameter=0.6, anchors="never")
print("The wall is", *wall.frame("WALLS")["status"])
"""


def test_the_zip_has_one_folder_and_no_tests_or_scripts(tmp_path):
    files = [Path(name) for name in built_zip(tmp_path).namelist()]
    assert {file.parts[0] for file in files} == {"antislide"}
    assert {"LICENSE", "metadata.txt", "page.html", "common.json"} <= {file.name for file in files}
    assert [file for file in files if {"tests", "tools", "benchmarks"} & set(file.parts) or file.suffix in (".sh", ".pyc")] == []


@pytest.mark.skipif(not shutil.which("make"), reason="make is not on the path")
def test_make_zip_takes_the_publishers_addresses_and_no_others(tmp_path):
    def metadata(**given):
        command = ["make", "-C", ROOT, "zip", f"DIST={tmp_path}", *(f"{key.upper()}={value}" for key, value in given.items())]
        done = subprocess.run(command, env=os.environ | {"EMAIL": "private@example.org"}, capture_output=True, text=True)
        if done.returncode:
            return done.stderr
        read = configparser.ConfigParser()
        read.read_string(zipfile.ZipFile(tmp_path / f"antislide.{version()}.zip").read("antislide/metadata.txt").decode())
        return {key: value for key, value in read["general"].items() if key in publisher}

    publisher = {key: f"https://example.org/{key}?a=b%20c&d" for key in ("homepage", "repository", "tracker")}
    publisher["email"] = "someone@example.org"
    assert metadata(**publisher) == publisher
    assert metadata() == {}
    assert "Check HOMEPAGE, TRACKER." in metadata(**publisher | {"homepage": "example.org", "tracker": ""})


@needs_qgis_process
@pytest.mark.parametrize("name", ["antislide", "antislide-main"])
def test_qgis_process_designs_a_wall_from_the_zip_and_from_a_clone(tmp_path, name):
    plugins = plugins_folder(tmp_path, name)
    if name == "antislide":
        built_zip(tmp_path).extractall(plugins)
    else:
        copy_of_checkout(plugins / name)
    given = saved_site(tmp_path) | {"PILES": "палі.shp", "AXES": "TEMPORARY_OUTPUT", "REPORT_PDF": "звіт.pdf", "DIAMETER": 1}
    outside(tmp_path, QGIS_PROCESS, "plugins", "enable", name)
    done = outside(tmp_path, QGIS_PROCESS, "run", "antislide:layoutpiles", "--", *(f"{k}={v}" for k, v in given.items()))
    assert done.returncode == 0, done.stderr
    assert {pile["diameter"] for pile in QgsVectorLayer(str(tmp_path / "палі.shp")).getFeatures()} == {1}
    assert (tmp_path / "звіт.pdf").read_bytes().startswith(b"%PDF")


def test_the_plugin_loads_without_each_package_and_says_what_to_install(tmp_path):
    built_zip(tmp_path).extractall(tmp_path)
    done = outside(tmp_path, sys.executable, "-c", LOAD_PLUGIN, *PACKAGES)
    messages = done.stdout.splitlines()
    assert [f"apt install python3-{name}”" in message for name, message in zip(PACKAGES, messages)] == [True] * 6, done.stderr


@needs_qgis_process
def test_qgis_process_says_what_to_install(tmp_path):
    built_zip(tmp_path).extractall(plugins_folder(tmp_path))
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules.update(pandas=None, scipy=None, shapely=None)")
    outside(tmp_path, QGIS_PROCESS, "plugins", "enable", "antislide", PYTHONPATH=str(tmp_path))
    done = outside(tmp_path, QGIS_PROCESS, "run", "antislide:layoutpiles", PYTHONPATH=str(tmp_path))
    assert "apt install python3-scipy python3-shapely python3-pandas" in done.stderr
    assert "Traceback" not in done.stderr


def test_pip_gives_a_package_that_works_without_qgis_and_leaves_the_checkout_clean(tmp_path):
    checkout = copy_of_checkout(tmp_path / "clone")
    before = sorted(checkout.rglob("*"))
    options = ("--no-deps", "--no-index", "--no-build-isolation", "--no-compile", "--target", "site")
    done = outside(tmp_path, sys.executable, "-m", "pip", "install", *options, str(checkout))
    assert done.returncode == 0, done.stderr
    assert sorted(checkout.rglob("*")) == before
    assert sorted(path.name for path in (tmp_path / "site").iterdir()) == ["antislide", f"antislide-{version()}.dist-info"]
    done = outside(tmp_path, sys.executable, "-c", CALCULATE)
    assert "<h1>Звіт</h1>" in done.stdout, done.stderr
    assert "The wall is ok" in done.stdout, done.stderr
    assert str(ROOT) not in done.stdout


@pytest.mark.skipif(not shutil.which("make"), reason="make is not on the path")
def test_make_install_links_the_checkout_into_the_profile(tmp_path):
    for _ in range(2):
        subprocess.run(["make", "-C", ROOT, "install", f"PLUGINS={tmp_path / 'my plugins'}"], capture_output=True, check=True)
    assert (tmp_path / "my plugins" / "antislide").resolve() == ROOT


@pytest.mark.skipif(not (shutil.which("xvfb-run") and shutil.which("qgis")), reason="needs Xvfb and the QGIS program")
def test_the_real_window_keeps_one_group_over_reruns_and_runs_a_batch(tmp_path):
    built_zip(tmp_path).extractall(plugins_folder(tmp_path))
    (tmp_path / "site.json").write_text(json.dumps(saved_site(tmp_path)), encoding="utf-8")
    options = ("--nologo", "--noversioncheck", "--profiles-path", tmp_path, "--code", ROOT / "tests/support/in_window.py")
    outside(tmp_path, "xvfb-run", "-a", "timeout", "120", "qgis", *options, QT_QPA_PLATFORM="xcb")
    found = json.loads((tmp_path / "found.json").read_text(encoding="utf-8"))
    assert len(found) > 1, found[0]
    *trees, tables, diameters = found
    results = {
        "Antislide results": [
            "Piles",
            "Width diagram",
            "Axes as laid out",
            "Cap beams",
            "Report table",
            "Types of pile",
            "Bar schedule",
        ]
    }
    assert trees == [[results, "AXIS", "SECTIONS", "LANDSLIDES"]] * 3, found
    assert (tables, sorted(diameters)) == (["Report table"], [0.8, 1.0])
