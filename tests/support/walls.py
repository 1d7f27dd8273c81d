"""Sites for the layout, and an independent measurement of the walls that come out."""

import math

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString, Point, box

from antislide.antislide_plugin.core.journal import Journal
from antislide.antislide_plugin.design.buttresses.settings import ButtressSettings
from antislide.antislide_plugin.design.buttresses.wall import lay_out_buttresses
from antislide.antislide_plugin.design.layout.demand import Demand
from antislide.antislide_plugin.design.layout.keep_out import KeepOut
from antislide.antislide_plugin.design.layout.sections import with_diagrams
from antislide.antislide_plugin.design.layout.settings import LayoutSettings
from antislide.antislide_plugin.design.layout.site_layout import Site, lay_out
from antislide.antislide_plugin.design.layout.sizing import LOAD_STEP, RETRIES, fell_short, size
from antislide.antislide_plugin.design.layout.width import WidthDiagram
from antislide.antislide_plugin.design.site import Feature

GROUND = {"thickness": 5.6, "slip_angle": 35, "c": 20, "phi": 10, "gamma": 18, "base_c": 80, "base_phi": 25, "base_m": 20000}


def bowed(width, bow=0.0, y=0.0):
    xs = np.linspace(-15, width + 15, 41)
    return LineString(np.column_stack([xs, y + bow * (1 - (2 * xs / width - 1) ** 2)]))


def drawn(width=60, pressures=None, bow=0.0, **ground):
    """Rows of the layers of a rectangular slide that moves south. `pressures` are by distance from the west flank."""
    sections = [
        {**GROUND, **ground, "name": f"S{i}", "pressure": pressure, "geometry": LineString([(x, 90), (x, -50)])}
        for i, (x, pressure) in enumerate((pressures or {width / 2: 180}).items(), 1)
    ]
    return {
        "LANDSLIDES": [{"name": "L1", "geometry": box(0, -40, width, 80)}],
        "SECTIONS": sections,
        "AXIS": [{"geometry": bowed(width, bow)}],
    }


def moved(layers, change):
    """The same layers with `change` applied to every geometry."""
    return {key: [row | {"geometry": change(row["geometry"])} for row in rows] for key, rows in layers.items()}


def design(layers, ground=None, **settings):
    """The layout of some layers, without QGIS, and its warnings as one text."""
    return _laid_out(layers, ground, LayoutSettings(**settings), lay_out)


def buttresses(layers, ground=None, **settings):
    return _laid_out(layers, ground, ButtressSettings(**settings), lay_out_buttresses)


def _laid_out(layers, ground, chosen, lay):
    def features(key):
        return [Feature(row.get("name", str(i)), row["geometry"], row) for i, row in enumerate(layers.get(key, ()), 1)]

    journal = Journal()
    sections = with_diagrams(features("SECTIONS"), layers.get("DIAGRAM", ()), journal)
    site = Site(features("LANDSLIDES"), sections, features("AXIS"), KeepOut.of(features("KEEP_OUT"), chosen.clearance), ground)
    return lay(site, chosen, journal), "\n".join(map(str, journal.warnings))


def row_points(wall, row=1):
    return np.vstack([zone.rows[row - 1].points for zone in wall.zones if len(zone.rows) >= row])


def widest_spacing(pressure, ground, diameter):
    """The handbook's formulas, held between touching piles and four diameters."""
    h, c, tan = ground["thickness"], ground["c"], math.tan(math.radians(ground["phi"]))
    if ground.get("plastic"):
        critical = h * diameter * c * (2 + math.pi) / pressure
    elif pressure < 2 * h * c * tan:
        critical = math.inf
    else:
        z = (pressure + math.sqrt(pressure**2 - 2 * pressure * h * c * tan)) / (4 * h * c)
        critical = 30 * c * h / pressure - 5 * (2 * z - tan) / (z * z * math.cos(math.radians(ground["slip_angle"])))
    return min(max(critical, diameter), 4 * diameter)


def remeasure(wall, layers, capacity):
    """Hold the passing zones of a wall on a `drawn` site to every rule, from where its piles stand.

    Returns the piles over the fewest that the pressure and the soil allow.
    """
    axis, sections, diameter = layers["AXIS"][0]["geometry"], layers["SECTIONS"], wall.diameter
    knots = sorted((axis.project(axis.intersection(row["geometry"])), row["pressure"]) for row in sections)
    piles = [
        (*point, i, zone.number, zone.status == "ok")
        for zone in wall.zones
        for i, row in enumerate(zone.rows, 1)
        for point in row.points
    ]
    xy, (rows, zones, ok) = np.array(piles)[:, :2], np.array(piles)[:, 2:].T
    along = np.array([axis.project(Point(point)) for point in xy])

    def pressure(chainage):
        return float(np.interp(chainage, *zip(*knots)))

    def limit(chainage):
        return widest_spacing(pressure(chainage), sections[0], diameter)

    assert cKDTree(xy).query(xy[ok > 0], 2)[0][:, 1].min(initial=math.inf) > diameter - 0.006
    assert max(axis.distance(Point(point)) for point in xy[rows == 1]) < 1e-6
    assert all(y > axis.interpolate(s).y + diameter / 2 for (_, y), s in zip(xy[rows > 1], along[rows > 1]))
    west, _, east, _ = layers["LANDSLIDES"][0]["geometry"].bounds
    assert xy[rows == 1, 0].min() < west - 1
    assert xy[rows == 1, 0].max() > east + 1
    for zone in (zone for zone in wall.zones if zone.status == "ok"):
        for front, back in zip(zone.rows, zone.rows[1:]):
            assert cKDTree(front.points).query(back.points)[0].min() > zone.sizing.spacing - 0.006
    for row in set(rows):
        order = np.flatnonzero(rows == row)[np.argsort(along[rows == row])]
        for a, b in zip(order, order[1:]):
            gap, middle = math.dist(xy[a], xy[b]), (along[a] + along[b]) / 2
            if not (ok[a] and ok[b]) or zones[b] - zones[a] > 1:  # a further row breaks off where it is not needed
                continue
            assert gap <= limit(middle) * 1.002, (row, middle, gap)
            if row == 1:
                assert pressure(middle) * gap / len({1, *rows[abs(along - middle) <= 0.75 * gap]}) <= capacity * 1.002
            assert gap >= min(diameter + 0.6, min(limit(chainage) for chainage, _ in knots) - 0.01) - 0.006
    steps = np.linspace(along[rows == 1].min(), along[rows == 1].max(), 200)
    return len(xy) / (np.mean([max(pressure(s) / capacity, 1 / limit(s)) for s in steps]) * np.ptp(steps))


def size_at(ground, settings):
    """What a straight wall needs where the ground is the same all along it."""
    stretch = Demand(WidthDiagram.uniform(ground), 1.0, settings).between(0.0, 1.0)
    for attempt in range(RETRIES):
        rows, spacing, used = stretch.arrange(settings.rules, LOAD_STEP**attempt)
        sizing = size(stretch, rows, spacing, stretch.row_gap(spacing), settings)
        if not fell_short(sizing, used, settings):
            break
    return sizing
