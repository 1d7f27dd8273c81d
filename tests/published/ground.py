"""Stresses, bearing pressures, settlement and consolidation under loaded outlines, and Maslov's stable profile."""

import math

import numpy as np
from shapely.geometry import Point, box

from antislide.antislide_plugin.mechanics.ground.bearing import Bearing
from antislide.antislide_plugin.mechanics.ground.consolidation import degree_of_consolidation
from antislide.antislide_plugin.mechanics.slope.profile import Profile, Stratum
from antislide.antislide_plugin.mechanics.slope.stable_profile import regrade
from antislide.antislide_plugin.mechanics.soil import Soil
from published import Case, Comparison
from support.foundations import SQUARE, footing, stress

TITLE = "The ground under footings, and regrading"
ELASTIC = (1 - 0.3**2) * 200 / 10_000  # (1 - ν²) p / E


def stresses():
    strip = box(0, -1e4, 2, 1e4)
    yield Comparison("Point load, K on the axis", 0.4775, stress(box(-0.005, -0.005, 0.005, 0.005), (0, 0), 1, load=1e4))
    yield Comparison("Strip, centre at z = b/2", 0.818, stress(strip, (1, 0), 1))
    yield Comparison(
        "Triangular strip, unloaded edge at z = b", 1 / (2 * math.pi), stress(strip, (0, 0), 2, 0, load_end=1, azimuth=90)
    )
    yield Comparison("Triangular strip, loaded edge at z = b", 0.25, stress(strip, (2, 0), 2, 0, load_end=1, azimuth=90))
    yield Comparison("Rectangle's corner at l = b = z", 0.1752, stress(SQUARE, (0, 0), 2))
    yield Comparison("Circle, centre at z = r", 1 - 2**-1.5, stress(Point(0, 0).buffer(1, 64), (0, 0), 1))


def bearing():
    def on(phi):
        return Bearing(Soil("soil", 18, 20, phi), 2, 0, 18)

    for name, expected, computed in zip(("Mγ", "Mq", "Mc"), (0.51, 3.06, 5.66), on(20).factors):
        yield Comparison(f"{name} at φ = 20°", expected, computed, band=(expected - 0.005, expected + 0.005))
    yield Comparison("Initial pressure at c = 20 kPa, φ = 20°, kPa", 113.2, on(20).initial)
    yield Comparison("Mc at φ = 0", math.pi, on(0).factors[2])
    yield Comparison("Nq at φ = 30°", 18.40, on(30).ultimate_factors[1])
    yield Comparison("Nc at φ = 30°", 30.14, on(30).ultimate_factors[2])
    yield Comparison("Nc at φ = 0", 5.14, on(0).ultimate_factors[2])


def square():
    found = footing()
    elastic = found.elastic_settlements()
    yield Comparison("Compressed zone, m", 4.62, found.zone.thickness, 0.005)
    yield Comparison("Layer summation, m", 0.02946, found.zone.settlement, 0.005)
    yield Comparison("ω at the flexible centre", 1.12, elastic["flexible"] / (2 * ELASTIC), 0.005)
    yield Comparison("Equivalent layer, m", 0.7**2 / 0.4 * 1.12 * 2, elastic["layer"], 0.005)
    yield Comparison("Settlement by the equivalent layer, m", 1.12 * 2 * ELASTIC, elastic["equivalent"], 0.005)


def rigid_circle():
    found = footing(Point(0, 0).buffer(1, 32))
    yield Comparison("ω", math.pi / 4, found.elastic_settlements()["rigid"] / (2 * ELASTIC), 0.02)
    yield Comparison("Contact pressure at the centre over the mean", 0.5, found.contact[1].min() / 200, 0.05)


def consolidation():
    yield Comparison("U at Tv = 0.197", 0.5, float(degree_of_consolidation(np.array(0.197))), 0.002)
    yield Comparison("U at Tv = 0.848", 0.9, float(degree_of_consolidation(np.array(0.848))))


def maslov():
    """The integral of dx = K dz / (tan φ + c / (γ z)) over a cliff 10 m high."""
    ground = np.array([(0, 10), (60, 10), (60, 0), (80, 0)], dtype=float)
    profile = Profile("cliff", ground, (Stratum("clay", np.array([(0.0, -10), (80, -10)])),))
    cut = regrade(profile, {"clay": Soil("clay", 19, 15, 18)}, 1.3)
    tan, depth = math.tan(math.radians(18)), 15 / 19 / math.tan(math.radians(18))
    log = math.log(1 + 10 / depth)
    yield Comparison("Setback of the crest, m", 1.3 / tan * (10 - depth * log), 60 - cut.extent[0], 0.005)
    yield Comparison("Area of the cut, m²", 1.3 / tan * (50 - 10 * depth + depth**2 * log), cut.area, 0.005)


CASES = [
    Case("Vertical stress over the load", "Boussinesq, Flamant and Love, closed forms", stresses),
    Case("Bearing factors", "The closed forms of Puzyrevsky, and of Prandtl and Reissner", bearing),
    Case(
        "A 2 m square under 200 kPa, E = 10 MPa, ν = 0.3",
        "An independent summation, and the closed forms of Schleicher and Tsytovich",
        square,
    ),
    Case("A rigid circle", "Boussinesq, closed form", rigid_circle),
    Case("Consolidation", "Terzaghi's series", consolidation),
    Case("Maslov's profile at K = 1.3", "Closed form", maslov),
]
