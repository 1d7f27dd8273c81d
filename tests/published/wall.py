"""A whole wall, designed by `design_wall` from terrain and soils, and the wall of the handbook on bored-pile landslide walls.

None of the sources has a case that runs from terrain to bars, so the first is compared with a second calculation. The slide is
that of the [worked example](worked_example.md), drawn 40 m wide, with one row of rigid 1 m piles at 1.5 m. The handbook's printed
movements and moment are not compared, because they were [worked with another diameter](methods/pile.md#the-handbooks-example).
"""

import math
from functools import cache

import numpy as np
from shapely.geometry import LineString, box

import antislide
from published import Basis, Case, Comparison, at_most
from support import second_pile, textbook_slices
from support.slopes import SLIDE
from support.walls import design, drawn, widest_spacing

TITLE = "The wall"
HANDBOOK = "The handbook on bored-pile landslide walls"
AT, DIAMETER, SPACING, REQUIRED = 28.0, 1.0, 1.5, 1.25
LOAM = {"name": "loam", "gamma": 19, "c": 25, "phi": 18, "c_res": 8, "phi_res": 11}
MARL = {"name": "marl", "gamma": 19, "c": 90, "phi": 28, "m": 60_000}


def level(points):
    return np.interp(points[:, 0], *SLIDE.profile.ground.T)


def depth(points):
    return np.maximum(level(points) - np.interp(points[:, 0], *SLIDE.profile.slip.T), 0)


@cache
def designed():
    """The wall, and its middle zone and pile."""
    outline, axis = box(0, -20, 38, 20), LineString([(AT, -25), (AT, 25)])
    site = antislide.SiteTables(level, [{"geometry": outline}], [LOAM, MARL], 0.25, slip_depth=depth, axes=[{"geometry": axis}])
    sizes = {"diameter": DIAMETER, "spacing": SPACING, "rows": 1, "anchors": "never", "model": "rigid", "cast_in_soil": False}
    tables = antislide.design_wall(site, safety_factor=REQUIRED, **sizes)
    pile = min(tables["PILES"], key=lambda pile: abs(pile["geometry"].y))
    return tables["WALLS"][0], next(zone for zone in tables["REPORT_TABLE"] if zone["zone"] == pile["zone"]), pile


def from_terrain_to_bars():
    wall, zone, pile = designed()
    x = np.linspace(0, 38, 381)
    slices = textbook_slices.sliced(SLIDE, np.c_[x, np.interp(x, *SLIDE.profile.slip.T)])
    pressure, thickness = np.interp(AT, x, textbook_slices.pressures(slices, REQUIRED)), 3.5
    yield at_most(
        "Lowest factor of all surfaces, against the slip line's", textbook_slices.shakhunyants(slices), wall["fs_before"], 0.97
    )
    yield Comparison("Pressure on the wall, kN/m", pressure, zone["pressure"], 0.01)
    yield Comparison("Force on a pile, kN", pressure * SPACING, pile["force"], 0.01)
    solved = second_pile.solve_frame(
        pressure * SPACING, thickness, pile["length"] - thickness, 1e10, lambda z, y: MARL["m"] * DIAMETER * z * y
    )
    moment = np.abs(solved.moment).max()
    yield Comparison("Largest moment, kN·m", moment, pile["moment"], 0.01)
    ground = LOAM | {"thickness": thickness, "slip_angle": math.degrees(math.atan(2 / 12))}
    yield at_most("Spacing, m, against the critical one", widest_spacing(pressure, ground, DIAMETER), zone["spacing"], 0.5)
    phi = math.radians(MARL["phi"])
    limit = 4 * (19 * pile["length"] * math.tan(phi) + MARL["c"]) / math.cos(phi)
    yield at_most("Soil pressure at the tip, kPa, against R", limit, abs(MARL["m"] * solved.z[-1] * solved.y[-1]), 0.5)
    section = second_pile.ring(DIAMETER, pile["bars"], pile["bar_d"], 0.06)
    yield at_most("Moment, kN·m, against what the chosen bars take", section.resistance(20, 400), pile["moment"], 0.5)


def handbook_wall():
    [zone] = design(drawn(), pile_capacity=180)[0].walls[0].zones
    yield Comparison("Rows", 2, zone.sizing.rows)
    yield Comparison("Spacing, m", 2.0, zone.sizing.spacing)
    yield Comparison("Critical spacing, m", 4.41, zone.sizing.critical, 0.002)
    yield Comparison("Force on a pile, kN", 180, zone.sizing.pile.force)


CASES = [
    Case("From terrain to bars", "Slices, a beam on springs and a section of fibres, each written apart", from_terrain_to_bars),
    Case("The handbook's wall, with 180 kN a pile", HANDBOOK, handbook_wall, Basis.PUBLISHED),
]
