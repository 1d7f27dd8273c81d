"""Time and memory of designwall and checkwall, and the example beside the released version."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from bench_profiles import X0, Y0, write_dem
from measuring import best_time, run_peer, verdict

from antislide.antislide_plugin.design.verdict.review import review_site
from antislide.antislide_plugin.design.verdict.settings import ReviewSettings
from support.hillsides import LOAM, MARL, oval, row, site_of
from support.running import layer, run

ROOT, RELEASED = Path(__file__).resolve().parents[1], "c1eca66"
WATER_DEPTH = 3.5  # m; every slide then needs a wall
QUICK = {"DIAMETER": 0.75, "ANCHORS": 1, "MAX_TIERS": 2}


def inventory(count):
    """No two slides are alike, so that nothing is cached."""
    dice = np.random.RandomState(0)
    places = [(X0 + 150 * (i % 10 - 5), Y0 + 200 * (i // 10 - 5)) for i in range(count)]
    depths = np.resize(np.linspace(5.6, 7, 10), count) + dice.uniform(0, 0.05, count)
    return [{"geometry": oval(50, 70, place).geometry, "max_depth": depth} for place, depth in zip(places, depths)]


def design_on(dem, count):
    """Run in a process of its own, so that its peak memory and its caches are its own. Linux only."""
    slides = inventory(count) if count else [{"geometry": oval(200, 100, (X0, Y0)).geometry, "max_depth": 7.0}]
    inputs = {"DEM": dem, "LANDSLIDES": layer(slides, "Polygon"), "SOILS": layer([vars(LOAM), vars(MARL)])}
    start = time.process_time()
    found = run("designwall", ["PILES", "WALLS", "DRAWN_SECTIONS"], **inputs, WATER_DEPTH=WATER_DEPTH, **(QUICK if count else {}))
    seconds, peak = time.process_time() - start, re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    passing = len({wall["landslide"] for wall in found["WALLS"] if wall["status"] == "ok"})
    print(json.dumps([seconds, int(peak[1]) / 1024, len(found["DRAWN_SECTIONS"]), passing]), flush=True)


def one_slide(folder):
    times, peaks = [], []
    for size in (2500, 20_000):
        write_dem(folder / f"{size}.tif", size)
        seconds, peak, sections, passing = run_peer(sys.executable, __file__, folder / f"{size}.tif", 0)
        print(f"200 m wide, {sections} sections, DEM of {size}² cells: {seconds:.1f} s, {peak:.0f} MB, held: {bool(passing)}")
        times.append(seconds)
        peaks.append(peak)
    print(f"Under 5 s: {verdict(max(times) < 5)}. Memory grows by under 10 %: {verdict(peaks[1] < 1.1 * peaks[0])}")


def many_slides(dem):
    times, held = [], True
    for count in (10, 100):
        seconds, peak, _, passing = run_peer(sys.executable, __file__, dem, count)
        print(f"{count} slides at one diameter: {seconds:.1f} s, {peak:.0f} MB, slides held by walls: {passing}")
        times.append(seconds)
        held &= passing == count
    ratio = times[1] / times[0]
    print(f"100 slides take {ratio:.1f} times as long as 10; at most 11, with a wall on each: {verdict(held and ratio <= 11)}")


def example(folder, released):
    """Each design is the first of its process, as a user's is. The versions take turns, and the best of three runs counts."""

    def timed(*jobs):
        runs = [
            [run_peer(sys.executable, tree / "benchmarks" / "example_run.py", site, job) for tree, job in jobs] for _ in range(3)
        ]
        return np.min(runs, axis=0)

    site = folder / "example.gpkg"
    run("examplesite", OUTPUT=str(site))
    for title, job, target in (("Design", "design", 2), ("Design with its HTML report", "report", 3)):
        new, old = timed((ROOT, job), (released, job))
        print(f"{title}: {new:.1f} s, and {old:.1f} s at {RELEASED}; {target} times as fast: {verdict(old >= target * new)}")
    plain, proposing, checking = timed(*((ROOT, job) for job in ("design", "measures", "check")))
    print(f"Proposed measures: {proposing - plain:.1f} s more; under 5 s: {verdict(proposing - plain < 5)}")
    print(f"checkwall: {checking:.2f} s; under 1 s: {verdict(checking < 1)}")


def released_tree(folder):
    """The released commit, with the script that times it."""
    tree = folder / "released" / "antislide"
    tree.mkdir(parents=True)
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASED], capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x", "-C", tree], input=archive, check=True)
    shutil.copy(ROOT / "benchmarks" / "example_run.py", tree / "benchmarks")
    return tree


def wide_walls():
    def check(width):
        site = site_of([oval(width, 80)], water=WATER_DEPTH)
        return review_site(site, row(0, reach=width / 2 + 4), ReviewSettings(ground=site.ground.settings), site.ground.journal)

    narrow, wide = (best_time(lambda width=width: [each.status for each in check(width).outcomes], 2)[0] for width in (50, 500))
    print(f"Checking 50 and 500 m of wall: {narrow:.2f} and {wide:.2f} s; at most 12 times: {verdict(wide <= 12 * narrow)}")


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        example(folder, released_tree(folder))
        wide_walls()
        one_slide(folder)
        many_slides(folder / "2500.tif")


if __name__ == "__main__":
    design_on(sys.argv[1], int(sys.argv[2])) if len(sys.argv) > 1 else main()
