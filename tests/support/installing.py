"""The plugin as a user installs it, in a QGIS profile of its own."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

from qgis.core import QgsCoordinateTransformContext, QgsVectorFileWriter

from .site_layers import site_layers
from .texts import ROOT
from .walls import drawn

SITES = os.environ.get("ANTISLIDE_SITES") or str(ROOT.parent / "shared" / "sites")  # real ones, which may be absent


def built_zip(folder):
    built = subprocess.run([sys.executable, ROOT / "tools" / "build_zip.py", folder], capture_output=True, text=True, check=True)
    return zipfile.ZipFile(built.stdout.strip())


def copy_of_checkout(folder):
    return shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist", "demo"))


def plugins_folder(profiles, enabled="antislide"):
    """Of a new default profile in which the plugin is switched on."""
    profile = profiles / "profiles" / "default"
    (profile / "QGIS").mkdir(parents=True)
    (profile / "QGIS" / "QGIS3.ini").write_text(f"[PythonPlugins]\n{enabled}=true\nprocessing=true\n")
    return profile / "python" / "plugins"


def outside(folder, *command, limit=240, **variables):
    """Run a command that cannot see the checkout, with `folder` as its home and its folder of profiles."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("PYTHON", "QGIS_", "XDG_"))}
    environment |= {"HOME": str(folder), "QGIS_CUSTOM_CONFIG_PATH": str(folder), "LC_ALL": "C.UTF-8", **variables}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=limit, check=False)


def saved_site(folder):
    """The path of each layer of a small site."""
    paths = {}
    for key, vector in site_layers(drawn()).items():
        paths[key] = str(folder / f"{key} зсуву.gpkg")
        options = QgsVectorFileWriter.SaveVectorOptions()
        assert not QgsVectorFileWriter.writeAsVectorFormatV3(vector, paths[key], QgsCoordinateTransformContext(), options)[0]
    return paths


def in_window(folder, script, locale="en_US"):
    """What a script of `support.window` returns, in a QGIS window of its own with the plugin installed from its ZIP."""
    built_zip(folder).extractall(plugins_folder(folder))
    starter = folder / "start.py"
    starter.write_text(f"import runpy, sys\nsys.path.insert(0, {str(ROOT / 'tests')!r})\nrunpy.run_path({str(script)!r})\n")
    options = ("--nologo", "--noversioncheck", "--lang", locale, "--profiles-path", folder, "--code", starter)
    screen = ("xvfb-run", "-a", "-s", "-screen 0 1366x768x24 -dpi 96")
    done = outside(folder, *screen, "timeout", "600", "qgis", *options, limit=620, QT_QPA_PLATFORM="xcb", ANTISLIDE_SITES=SITES)
    assert (folder / "found.json").exists(), done.stderr
    found = json.loads((folder / "found.json").read_text(encoding="utf-8"))
    assert not found["faults"], "\n".join(found["faults"])
    return found["result"]
