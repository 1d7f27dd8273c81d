"""How soon the section view follows a change, from the input to the painted window, before its verdict. The aim is 0.1 s."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import verdict
from qgis.core import QgsApplication, QgsProject

from antislide.processing_algorithms.framework.preselection import preselected
from support.mouse import drag, in_plot, settle
from support.viewing import View, provider, run_in_project

AIM = 100  # ms
STEPS = 20
CASES = {"one load case": {}, "three load cases": {"WATER_RISE": 1, "SEISMIC": 0.05}}


class Stopwatch:
    """Processor time of the main thread from one lap to the next, with all painting done."""

    def __init__(self):
        self.laps, self._start = [], time.thread_time()

    def lap(self):
        QgsApplication.processEvents()
        self.laps.append(time.thread_time() - self._start)
        self._start = time.thread_time()


def dragged(view, start, step):
    plot, watch = view.section_tab.plot, Stopwatch()
    ends = (in_plot(plot, plot.drawing.section, *point) for point in (start, start + step))
    drag(plot, *ends, watch.lap, STEPS)
    return watch.laps


def stepped(box, step):
    watch = Stopwatch()
    for _ in range(STEPS):
        box.setValue(box.value() + step)
        watch.lap()
    return watch.laps


def report(view):
    trial, controls = view.trial, view.section_tab.controls
    pile, slip = trial.crossing.piles[0], trial.profile.slip
    for name, change in {
        "drag the wall": lambda: dragged(view, np.array([pile.station, pile.head - 1]), (-30, 0)),
        "drag the slip line": lambda: dragged(view, slip[-1], (-12, 0)),
        "raise the water": lambda: stepped(controls.rise, 0.05),
        "lower the strength": lambda: stepped(controls.strengths["phi_res"], -0.05),
    }.items():
        laps = change()
        settle(view)
        if not trial.changes or trial.judged is None:
            sys.exit(f"{name}: nothing was computed")
        median, most, worst = (1000 * statistics.quantiles(laps, n=100, method="inclusive")[at] for at in (49, 89, 98))
        print(f"  {name:20} median {median:3.0f} ms, 9 in 10 within {most:3.0f}, slowest {worst:3.0f}: {verdict(most <= AIM)}")
        view.discard.click()
        settle(view)


def main():
    design, project = provider().algorithm("designwall"), QgsProject.instance()
    with tempfile.TemporaryDirectory() as folder:
        run_in_project("examplesite", OUTPUT=str(Path(folder, "example.gpkg")))
        window = View()
        for title, settings in CASES.items():
            run_in_project("designwall", ["PILES", "BAR_SCHEDULE"], **(preselected(design, project) | settings))
            print(f"Section view of the example, {title}")
            report(window.open())
            window.close_dock()
        project.clear()


if __name__ == "__main__":
    main()
