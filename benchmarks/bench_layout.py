"""Time and memory of layoutpiles, from memory layers to a GeoPackage, and of the steps that other tools call."""

import tempfile
import tracemalloc
from itertools import count
from pathlib import Path

import numpy as np
from measuring import best_time, verdict
from shapely import affinity

from antislide.antislide_plugin.design.layout.settings import LayoutSettings
from antislide.antislide_plugin.mechanics.slide_at_wall import SlideAtWall
from support.running import layer, run
from support.walls import GROUND, drawn, moved, size_at

KINDS = {"LANDSLIDES": "Polygon", "SECTIONS": "LineString", "AXIS": "LineString"}
OUTPUTS = ("PILES", "REPORT_TABLE", "CAP_BEAMS", "WIDTH_DIAGRAM", "AXES")
FRESH = count()


def site(slides, width):
    """Slides side by side, with a section every 60 m. No two sections have the same ground, so that nothing is cached."""
    rows = {key: [] for key in KINDS}
    for i in range(slides):
        own = drawn(width, {x: 330 + 120 * np.sin(x / 70 + i) for x in range(20, width, 60)}, 15, c=35)
        for section in own["SECTIONS"]:
            section.update(name=f"{i}-{section['name']}", thickness=7 + next(FRESH) / 1e4)
        own["LANDSLIDES"][0]["name"] = f"L{i}"
        for key, found in moved(own, lambda shape, i=i: affinity.translate(shape, 490_000, 5_590_000 + 200 * i)).items():
            rows[key] += found
    return {key: layer(found, KINDS[key]) for key, found in rows.items()}


def lay_out(layers, folder):
    path = Path(folder) / f"{next(FRESH)}.gpkg"
    targets = {key: f"ogr:dbname='{path}' table=\"{key.lower()}\" (geom)" for key in OUTPUTS}
    return run("layoutpiles", **layers, **targets)


def measure(slides, width, folder):
    sites = [site(slides, width) for _ in range(3)]
    seconds, outcome = best_time(lambda: lay_out(sites.pop(), folder), 2)
    tracemalloc.start()
    lay_out(sites.pop(), folder)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    piles = outcome.layer("PILES").featureCount()
    print(f"  {slides} x {width} m: {piles} piles in {seconds:.2f} s, {peak:.1f} MB of Python memory")
    return seconds, peak, piles


def main():
    print("layoutpiles, capacity computed, five layers written to a GeoPackage")
    with tempfile.TemporaryDirectory() as folder:
        seconds, memory, piles = measure(1, 1200, folder)
        print(f"  1,000 piles in under 1 s: {verdict(piles >= 1000 and seconds < 1)}")
        for slides, width in ((10, 1200), (1, 12_000)):
            more_seconds, more_memory, _ = measure(slides, width, folder)
            ratios = (more_seconds / seconds, more_memory / memory)
            print(f"  {ratios[0]:.1f} times the time, {ratios[1]:.1f} times the memory; at most 12: {verdict(max(ratios) <= 12)}")
    seconds, _ = best_time(
        lambda: size_at(SlideAtWall(**GROUND | {"thickness": 6 + next(FRESH) / 1e4}, pressure=300), LayoutSettings())
    )
    print(f"Rows, spacing and pile for one point: {1000 * seconds:.0f} ms")


if __name__ == "__main__":
    main()
