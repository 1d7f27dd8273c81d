"""The sweep of all surfaces, drains, and the factor in three dimensions, against closed forms and another program.

Coulomb's plane surfaces bound the passive thrust from above, since curved ones give less. In three dimensions Antislide uses
Janbu's method, which balances forces alone. It gives less than Bishop's on these slopes, and only approaches the closed form in
clay. Examples A and D lose some volume because a slip surface rises to the outline at 60° at most, and their spheres are steeper.
"""

import math
from functools import cache

import numpy as np
from scipy.integrate import quad
from shapely.geometry import MultiPoint

from antislide.antislide_plugin.design.ground.terrain import Sampled
from antislide.antislide_plugin.design.site import Feature
from antislide.antislide_plugin.design.verdict.body import SlideBody
from antislide.antislide_plugin.mechanics.ground.drains import drain_efficiency
from antislide.antislide_plugin.mechanics.slope.stack import SlopeStack
from antislide.antislide_plugin.mechanics.slope.sweep.front import passive_ratio
from antislide.antislide_plugin.mechanics.slope.sweep.grid import Grid
from antislide.antislide_plugin.mechanics.slope.sweep.slopes import Slopes
from antislide.antislide_plugin.mechanics.slope.sweep.terms import janbu_terms, swept
from antislide.antislide_plugin.mechanics.slope.sweep.thrust import backward, forward, where
from antislide.antislide_plugin.mechanics.soil import Soil
from support.hillsides import MARL, studied

from . import Basis, Case, Comparison, at_most

TITLE = "The ground model and the sweep"
# γ, c and φ; the ends of the face; the water table; the sphere's centre and radius; Janbu's factor, calculated independently;
# Bishop's factor and the volume from Scoops3D
SCOOPS = {
    "example G": ((20, 3, 19.6), [(10.25, 25), (30.25, 35)], None, (10.25, 54, 28.9617), 1.0061, 1.0401, 787.8),
    "example A": ((18.82, 41.65, 15), [(18.25, 15), (48.25, 35)], None, (25.75, 48.5, 36.1974), 1.5304, 1.5958, 14262.5),
    "example D, wet": (
        (18.82, 41.65, 15),
        [(18.25, 15), (48.25, 35)],
        [(0.25, 15), (18.25, 15), (30.25, 23), (48.25, 29), (66.25, 32)],
        (27.75, 44.5, 35.9244),
        *(1.2206, 1.2744, 24389.1),
    ),
}


def endless(c, phi, fall=0.0):
    x = np.linspace(-60, 60, 121)[None]
    ground = -math.tan(math.radians(fall)) * x
    return Slopes.of(SlopeStack(x, ground, ground[None] - 200, (Soil("soil", 19, c, phi),), 0 * x, x > -99, 0 * x))


def rankine():
    """6 m down. The active thrust starts at the foot of the tension crack."""
    for c, phi in ((0, 30), (10, 20)):
        slopes, root = endless(c, phi), math.tan(math.radians(45 - phi / 2))
        grid = Grid(slopes.stack.x, np.broadcast_to(np.linspace(0, 8, 81), (1, 121, 81)))
        terms, ground = janbu_terms(slopes, grid), swept(grid.at_ground, bool)
        gains, toll = terms.gains(1.0), where(ground, np.inf, 0)
        active = forward(gains, terms.crack, toll)[0][60, 60, 0]
        passive = -backward(gains, where(ground, 0, -np.inf), toll, np.zeros((121, 1), bool))[0][60, 60, 0]
        yield Comparison(
            f"Active thrust, kN/m: c {c}, φ {phi}", 19 * root**2 * (6 - 2 * c / 19 / root) ** 2 / 2, float(active), 0.02
        )
        yield Comparison(f"Passive thrust, kN/m: c {c}, φ {phi}", 19 * 18 / root**2 + 12 * c / root, float(passive), 0.02)


def coulomb():
    phi = math.radians(30)
    for fall in (10, 15, 25):
        slope = math.radians(fall)
        expected = math.cos(phi) ** 2 / (1 - math.sqrt(math.sin(phi) * math.sin(phi - slope) / math.cos(slope))) ** 2 / 3
        found = passive_ratio(endless(0, 30, fall), np.zeros(1))[0, 9]
        yield at_most(f"r about 6 m down, in sand that falls at {fall}°", expected, found, 0.8)


def drains():
    """The mean fall of head between two trenches, by finite differences on half a bay."""
    for ratio in (0.5, 1, 2, 3, 4, 8):
        count = 40
        along, down = (np.diag(np.full(count, -2.0)) + np.eye(count, k=1) + np.eye(count, k=-1) for _ in range(2))
        along[0, 0], along[-1, -1], down[0, 0], down[-1, -1] = -3, -1, -3, -1
        across = (2 / ratio) ** 2
        system = across * np.kron(along, np.eye(count)) + np.kron(np.eye(count), down)
        sources = np.zeros((count, count))
        sources[0] = -2 * across * (np.arange(count) + 0.5) / count
        fall = np.linalg.solve(system, sources.ravel()).reshape(count, count)
        yield Comparison(f"η at s / h = {ratio}", fall[:, -1].mean(), float(drain_efficiency(ratio)), 0.01)


def sphere_in(soil, face, water, sphere):
    """The body that a sphere cuts from a slope which rises with x, and is level beyond its face."""
    (x0, z0, radius), face = sphere, np.array(face)

    def level(points):
        return np.interp(points[:, 0], *face.T)

    def depth(points):
        chord = radius**2 - (points[:, 0] - x0) ** 2 - points[:, 1] ** 2
        return np.maximum(level(points) - z0 + np.sqrt(np.maximum(chord, 0)), 0)

    x = np.linspace(x0 - radius, x0 + radius, 2001)
    across = radius**2 - (x - x0) ** 2 - (z0 - level(x[:, None])) ** 2
    rim = np.c_[x, np.sqrt(np.abs(across))][across > 0]
    outline = Feature("sphere", MultiPoint(np.r_[rim, rim * (1, -1)].tolist()).convex_hull.simplify(0.005))
    table = water and Sampled(lambda points: level(points) - np.interp(points[:, 0], *np.transpose(water)), 0.1)
    soils = Soil("soil", *soil, m=5000), MARL
    return SlideBody.of(studied([outline], Sampled(level, 0.1), soils, depth=Sampled(depth, 0.1), water_raster=table))


def spheres_in_clay():
    """c = 30 kPa and γ = 20 kN/m³: F = 8 c R I / (π γ a⁴ sin b), for a centre at `distance` above a plane of slope b."""
    for radius, distance, gradient in ((15, 11.5, 0.5), (30, 25, 0.5), (40, 35, 0.3)):
        slope, rim = math.atan(gradient), math.sqrt(radius**2 - distance**2)
        centre = -distance * math.sin(slope), distance * math.cos(slope)
        body = sphere_in((20, 30, 0), [(-200, -200 * gradient), (200, 200 * gradient)], None, (*centre, radius))
        arcs = quad(
            lambda t, r, d: math.sqrt(r**2 - t**2) * math.acos(d / math.sqrt(r**2 - t**2)), -rim, rim, (radius, distance)
        )[0]
        name, height = f"R {radius} m, {distance} m above a slope of {gradient}", radius - distance
        yield Comparison(f"Factor: {name}", 8 * 30 * radius * arcs / (math.pi * 20 * rim**4 * math.sin(slope)), body.factor, 0.02)
        yield Comparison(f"Volume, m³: {name}", math.pi * height**2 * (radius - height / 3), body.volume, 0.01)


@cache
def scoops_body(name):
    return sphere_in(*SCOOPS[name][:4])


def spheres_by_janbu():
    for name, (*_, janbu, _, _) in SCOOPS.items():
        yield Comparison(f"Factor by Janbu: {name}", janbu, scoops_body(name).factor, 0.02)


def spheres_by_scoops():
    for name, (*_, bishop, volume) in SCOOPS.items():
        yield Comparison(f"Volume, m³: {name}", volume, scoops_body(name).volume, 0.04)
        yield at_most(f"Factor, against Bishop's: {name}", bishop, scoops_body(name).factor, 0.93)


CASES = [
    Case("Thrust of level ground, by the sweep", "Rankine's closed form", rankine),
    Case("Passive thrust of falling ground, by the sweep", "Coulomb's closed form", coulomb),
    Case("Trench drains", "An independent solution by finite differences", drains),
    Case("Spheres in clay", "The closed form for moments", spheres_in_clay),
    Case("The spheres of Scoops3D, by Janbu", "An independent sum over columns", spheres_by_janbu),
    Case("The spheres of Scoops3D", "USGS Scoops3D 1.0, run on its own examples", spheres_by_scoops, Basis.PROGRAM),
]
