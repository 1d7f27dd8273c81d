"""One pile: the elastic solution, the handbook's example and frame, sections, p-y curves and the cross-checks.

"The handbook" is that on bored-pile landslide walls. Its printed figures are rounded and partly worked with d = 0.72 m,
so the example is compared with an independent recalculation.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from antislide.antislide_plugin.mechanics.pile import eurocode2
from antislide.antislide_plugin.mechanics.pile.cap import BarMat, Cap, CapLoad
from antislide.antislide_plugin.mechanics.pile.design import design_pile
from antislide.antislide_plugin.mechanics.pile.frame import fixed_legs
from antislide.antislide_plugin.mechanics.pile.ito_matsui import limit_load
from antislide.antislide_plugin.mechanics.pile.load import Curve, StableLayer
from antislide.antislide_plugin.mechanics.pile.materials import Materials
from antislide.antislide_plugin.mechanics.pile.outline import CrossSection
from antislide.antislide_plugin.mechanics.pile.section import section_of
from antislide.antislide_plugin.mechanics.pile.settings import Imposed, Joint, Model, PileSettings, Tip
from antislide.antislide_plugin.mechanics.pile.short_pile import ShortPile, plane_gradient, spatial_gradient
from antislide.antislide_plugin.mechanics.pile.spiral import Spiral
from antislide.antislide_plugin.mechanics.slide_at_wall import SlideAtWall
from antislide.antislide_plugin.tables.pile_results import pile_row
from support.second_pile import ring

from . import Basis, Case, Comparison

TITLE = "Piles"

# Reduced depth; then A0, B0, C0 for a free tip, a tip on rock and a socketed tip.
COEFFICIENTS = [
    (0.5, 72.004, 192.026, 576.243, 48.00615, 96.0373, 192.29126, 0.04165, 0.12495, 0.49987),
    (0.6, 50.007, 111.149, 278.069, 33.34396, 55.60927, 92.9421, 0.07192, 0.17982, 0.59961),
    (0.7, 36.745, 70.023, 150.278, 24.50667, 35.05852, 50.38691, 0.11405, 0.24448, 0.69902),
    (0.8, 28.14, 46.943, 88.279, 18.77519, 23.53296, 29.76282, 0.16986, 0.31868, 0.79783),
    (0.9, 22.244, 33.008, 55.307, 14.85066, 16.5817, 18.814, 0.24093, 0.40199, 0.89561),
    (1, 18.03, 24.106, 36.486, 12.04916, 12.14908, 12.58221, 0.32855, 0.49375, 0.9918),
    (1.1, 14.916, 18.16, 25.123, 9.98274, 9.19606, 8.83636, 0.43351, 0.59293, 1.0856),
    (1.2, 12.552, 14.041, 17.944, 8.41814, 7.15884, 6.48509, 0.55589, 0.69811, 1.17605),
    (1.3, 10.717, 11.103, 13.235, 7.20829, 5.71334, 4.95723, 0.69489, 0.80737, 1.26199),
    (1.4, 9.266, 8.954, 10.05, 6.25673, 4.66426, 3.93675, 0.84857, 0.91831, 1.34213),
    (1.5, 8.101, 7.349, 7.838, 5.49811, 3.88907, 3.2404, 1.01381, 1.02814, 1.41516),
    (1.6, 7.154, 6.129, 6.268, 4.8869, 3.30821, 2.75757, 1.18632, 1.13378, 1.47989),
    (1.7, 6.375, 5.189, 5.133, 4.39052, 2.86846, 2.41914, 1.36089, 1.23218, 1.53539),
    (1.8, 5.73, 4.456, 4.299, 3.98521, 2.53327, 2.18056, 1.53179, 1.32058, 1.58114),
    (1.9, 5.19, 3.878, 3.679, 3.65324, 2.27689, 2.01234, 1.69344, 1.39687, 1.61717),
    (2, 4.737, 3.418, 3.213, 3.38114, 2.08082, 1.89445, 1.84093, 1.45979, 1.64405),
    (2.2, 4.032, 2.756, 2.591, 2.97708, 1.81864, 1.75811, 2.08041, 1.54546, 1.67489),
    (2.4, 3.526, 2.327, 2.227, 2.71266, 1.67318, 1.7014, 2.23973, 1.58565, 1.68521),
    (2.6, 3.163, 2.048, 2.013, 2.54751, 1.60025, 1.6867, 2.3296, 1.59614, 1.68663),
    (2.8, 2.905, 1.869, 1.889, 2.45254, 1.57154, 1.69261, 2.37114, 1.5926, 1.68717),
    (3, 2.727, 1.758, 1.818, 2.40554, 1.56806, 1.70665, 2.38543, 1.58606, 1.69054),
    (3.5, 2.502, 1.641, 1.757, 2.39416, 1.59656, 1.73911, 2.38887, 1.58437, 1.71105),
    (4, 2.441, 1.621, 1.751, 2.41923, 1.61806, 1.75018, 2.40076, 1.59986, 1.73225),
]
# c, phi, gamma, z, d, spacing, load
ITO_MATSUI = [
    (10, 20, 18, 5, 0.5, 2, 105.079),
    (25, 12, 19.5, 6, 0.75, 2, 208.296),
    (0, 30, 18, 4, 0.8, 2.4, 282.111),
    (0, 35, 20, 8, 1, 4, 803.773),
    (30, 0, 18, 3, 0.6, 1.8, 73.269),
    (50, 0, 19, 7, 1.2, 3, 310.893),
]
# d, bars, bar_d, cover, fck, fyk, N, M_Rd
SECTIONS = [
    (0.75, 15, 20, 0.05, 20, 400, 0, 457.71),
    (0.75, 15, 20, 0.05, 20, 400, 800, 607.95),
    (0.6, 8, 16, 0.06, 25, 500, 0, 160.27),
    (0.8, 12, 25, 0.06, 25, 500, -400, 643.5),
    (1.0, 20, 25, 0.07, 30, 500, 2000, 2075.62),
    (1.2, 24, 28, 0.07, 25, 400, 0, 2337.59),
    (1.5, 32, 32, 0.075, 30, 500, 5000, 8045.95),
]
# d, length, force, depth of water, strata, head deflection, largest moment. The curves do not use m.
P_Y = {
    "sand": (1.0, 20, 500, None, [StableLayer(0, 0, 33, 5000, 18, curve=Curve.SAND, k=25_000)], 0.01046, 926.53),
    "soft clay": (0.75, 20, 200, 0, [StableLayer(0, 20, 0, 5000, 18, 1.5, Curve.CLAY, eps50=0.02)], 0.044257, 559.38),
    "clay over sand": (
        0.8,
        16,
        400,
        4,
        [
            StableLayer(0, 35, 0, 5000, 18.5, curve=Curve.CLAY, eps50=0.01),
            StableLayer(4, 0, 35, 5000, 20, curve=Curve.SAND, k=22_000),
        ],
        0.034985,
        1114.88,
    ),
}
# fck, fyk, bar_d, gamma_c, f_bd, anchorage, lap
BOND = [
    (20, 400, 25, 1.5, 2.3209, 936.7, 1405.0),
    (20, 400, 40, 1.5, 2.1353, 1629.0, 2443.4),
    (30, 500, 16, 1.5, 3.0413, 571.8, 857.8),
    (25, 500, 32, 1.65, 2.4484, 1420.6, 2131.0),
    (50, 400, 10, 1.5, 4.2752, 203.4, 305.1),
]
EXAMPLE = {
    Model.RIGID: {"y0": 0.05557, "rot0": 0.01721, "moment": 504.5, "s_third": 267.9, "s_toe": 590.2},
    Model.ELASTIC: {"y0": 0.05901, "rot0": 0.02039, "moment": 501.3, "s_third": 267.8, "s_toe": 570.5},
}
LABELS = {
    "y0": "Deflection at the slip surface, m",
    "rot0": "Rotation there, rad",
    "moment": "Largest moment, kN·m",
    "s_third": "Soil pressure at h₁/3, kPa",
    "s_toe": "Soil pressure at the tip, kPa",
    "alpha": "α, 1/m",
    "r_third": "Limit R at h₁/3, kPa",
    "r_toe": "Limit R at the tip, kPa",
}


def coefficients(tip):
    """With bp and alpha 1, the movements under a force and under a moment, each equal to EI, are the coefficients."""

    def foot(depth, arm):
        ground = SlideAtWall(0, 0, 0, 0, 0, 18, 0, 0, 1000)
        return design_pile(
            ground, 1, math.inf, settings=PileSettings(tip=tip), imposed=Imposed(1000, depth, 1000, arm)
        ).solved.response.foot[0]

    for depth, *table in COEFFICIENTS:
        pushed, bent = (foot(depth, arm) for arm in (0, 1))
        for name, expected, computed in zip(("A0", "B0", "C0"), table[3 * tip :], (*pushed, bent[1] - pushed[1])):
            yield Comparison(f"{name} at αh = {depth}", expected, computed)


def example(model, toe_passes_at):
    slide = SlideAtWall(180, 5.6, 35, 20, 10, 18, 50, 10, 6000)

    def solved(embedment):
        return pile_row(design_pile(slide, 0.75, 2, 2, None, PileSettings(model), Imposed(None, embedment, 354_000, 1.9)))

    row, deeper = solved(4.5), solved(toe_passes_at)
    for name, expected in (EXAMPLE[model] | {"alpha": 0.4177, "r_third": 294.6, "r_toe": 333.3}).items():
        yield Comparison(LABELS[name], expected, row[name])
    yield Comparison(f"Pressure over R at the tip, at h₁ = {toe_passes_at} m", 1, deeper["s_toe"] / deeper["r_toe"], 0.005)


def frame():
    forces = fixed_legs(*np.array([2, 2, 180, 2.7, 6, 354_000]), Joint.RIGID)
    yield Comparison("Moment at the foot, kN·m", 376.7, forces.foot)
    yield Comparison("Moment at the head, kN·m", 109.3, forces.head)
    yield Comparison("Axial force, kN", 109.3, forces.axial)
    yield Comparison("Sway, mm", 3.89, forces.sway * 1000, 0.002)


def sections():
    for diameter, bars, bar_d, cover, fck, fyk, axial, moment in SECTIONS:
        section = section_of(CrossSection(diameter, diameter, True), Materials(fck, fyk, cover), bars, bar_d)
        name = f"M_Rd, kN·m: d {diameter} m, {bars} Ø{bar_d}, N {axial} kN"
        yield Comparison(name, moment, section.resistance(1, axial), 0.01)


def shear_and_cracks():
    """The circle's web, effective depth and effective area are the project's own; the clauses' formulas are compared."""
    section = section_of(CrossSection(0.9, 0.9, True), Materials(20, 400, 0.06), 18, 28)
    spiral = Spiral(section, 10, 0.15).working
    yield Comparison("V_Rd,s, kN: d 0.9 m, spiral Ø10 at 0.15 m", 443.72, spiral["V_Rds"])
    yield Comparison("V_Rd,max, kN", 1194.33, spiral["V_Rdmax"])
    yield Comparison("Crack width, mm: 18 Ø28, 600 kN·m", 0.3906, section.crack(600).width, 0.005)
    yield Comparison("The same, with the whole outer ring as the effective area", 0.3847, section.crack(600).width, 0.02)
    for bar_d, cover, resistance in ((12, 0.06, 264.21), (32, 0.05, 429.42)):
        mesh = BarMat(bar_d, 0.1)  # the reference has one layer of bars, so the cover is taken to the second
        shear = Cap(3, 0.8, mesh, mesh, section.outline, Materials(30, 500, cover - bar_d / 1000), CapLoad(1, shear=1)).checks()[
            2
        ]
        yield Comparison(f"V_Rd,c of a cap, kN/m: 0.8 m high, Ø{bar_d} at 0.1 m", resistance, shear.capacity)


def bond(which):
    """`which` is 0 for the bond strength, 1 for the anchorage and 2 for the lap."""
    for fck, fyk, bar_d, gamma_c, *expected in BOND:
        stress, strength = fyk / 1.15, eurocode2.bond_strength(fck, gamma_c, bar_d)
        found = (
            strength,
            *(1000 * length(bar_d, stress, strength) for length in (eurocode2.anchorage_length, eurocode2.lap_length)),
        )
        yield Comparison(f"fck {fck}, fyk {fyk}, Ø{bar_d}, γc {gamma_c}", expected[which], found[which])


def cracked_curvature():
    """Formulas 7.18 and 7.19 on a section of fibres."""
    design = design_pile(SlideAtWall(0, 6, 0, 20, 10, 18, 50, 10, 6000), 0.9, 2, imposed=Imposed(200, 8, bars=14, bar_d=25))
    fibres, modulus = ring(0.9, 14, 25, 0.06), 22e6 * 2.8**0.3
    ratio = 200e6 / modulus
    whole = math.pi * 0.9**4 / 64 + ratio * fibres.bar_area * np.sum(fibres.bars**2)
    stress, depth = fibres.cracked(100, ratio=ratio)
    cracked, first_crack = 100 * (0.45 - depth - fibres.bars.min()) / (stress / 200e3), 300 * 20 ** (2 / 3) * whole / 0.45
    for moment in (100, 300, 600):
        share = 1 - 0.5 * (first_crack / moment) ** 2 if moment > first_crack else 0
        expected = 1000 * moment * (share / cracked + (1 - share) / (modulus * whole))
        computed = 1000 * moment * design.solved.model.flexure.flexibility(np.array(moment))[0, 0]
        yield Comparison(f"Curvature, 1/km: d 0.9 m, 14 Ø25, {moment} kN·m", expected, computed, 0.005)


def falling_ground():
    """Coulomb's passive thrust on a smooth wall: cos² φ / (1 - sqrt(sin φ sin(φ - β) / cos β))², where the ground falls at β."""
    sand, phi = SlideAtWall(100, 3, 0, 0, 30, 19, 0, 30, 6000), math.radians(30)

    def limit(fall):
        return design_pile(replace(sand, front_slope=fall), 1, 1, imposed=Imposed(None, 6, 1e6)).checks[0].capacity

    for fall in (10, 15, 25):
        slope = math.radians(fall)
        expected = math.cos(phi) ** 2 / (1 - math.sqrt(math.sin(phi) * math.sin(phi - slope) / math.cos(slope))) ** 2 / 3
        yield Comparison(f"r of touching piles in sand that falls at {fall}°", expected, limit(fall) / limit(0), 0.03)


def p_y_pile(name):
    diameter, length, force, water, strata = P_Y[name][:5]
    level_ground = SlideAtWall(0, 0, 0, 0, 0, 18, 0, 0, 5000, water=water)
    imposed = Imposed(force, length, 30e6 * math.pi * diameter**4 / 64)
    return design_pile(level_ground, diameter, math.inf, settings=PileSettings(Model.SAND), imposed=imposed, layers=strata)


def p_y():
    for name, (*_, deflection, moment) in P_Y.items():
        pile = p_y_pile(name)
        yield Comparison(f"Head deflection in {name}, m", deflection, pile.deflection, 0.02)
        yield Comparison(f"Largest moment in {name}, kN·m", moment, pile.moment, 0.02)


def ito_matsui():
    for c, phi, gamma, depth, diameter, spacing, load in ITO_MATSUI:
        name = f"Load, kN/m: c {c}, φ {phi}, d {diameter}, spacing {spacing}"
        yield Comparison(name, load, limit_load(c, phi, gamma * depth, diameter, spacing))


def short_pile():
    square, circle = (spatial_gradient(18, 30, CrossSection(0.3, 0.3, is_round), 0.36) for is_round in (False, True))
    yield Comparison("m0 of a square over the classical m0", 3.53, square / plane_gradient(18, 30), 0.002)
    yield Comparison("m0 of a circle over the classical m0", 2.96, circle / plane_gradient(18, 30), 0.002)
    yield Comparison("Ultimate force, kN", 71.66, ShortPile(0.3, 4, 1).ultimate(square))
    yield Comparison("Force without yield, kN", 33.90, ShortPile(0.3, 4, 1).without_yield(square))


_INDEPENDENT = "An independent boundary-value solution"
_RECALCULATED = "The handbook's worked example, recalculated independently"
CASES = [
    Case(
        "Elastic pile, free tip",
        "The table of SP 24.13330, from a public transcription",
        partial(coefficients, Tip.FREE),
        Basis.PUBLISHED,
    ),
    Case("Elastic pile, tip on rock", _INDEPENDENT, partial(coefficients, Tip.ON_ROCK)),
    Case("Elastic pile, socketed tip", _INDEPENDENT, partial(coefficients, Tip.SOCKETED)),
    Case("The handbook's pile, rigid", _RECALCULATED, partial(example, Model.RIGID, 6.41)),
    Case("The handbook's pile, elastic", _RECALCULATED, partial(example, Model.ELASTIC, 5.91)),
    Case("Frame of two fixed legs", _RECALCULATED, frame),
    Case("Circular sections to Eurocode 2", "structuralcodes 0.7.2", sections, Basis.PROGRAM),
    Case(
        "Shear and cracks to Eurocode 2",
        "structuralcodes 0.7.2, with stresses from a section of fibres",
        shear_and_cracks,
        Basis.PROGRAM,
    ),
    *(
        Case(f"{name} to Eurocode 2, {unit}", "blue-prints 0.0.7 and structuralcodes 0.7.2", partial(bond, which), Basis.PROGRAM)
        for which, (name, unit) in enumerate((("Bond strength", "MPa"), ("Anchorage", "mm"), ("Lap", "mm")))
    ),
    Case("Curvature of a cracked section", "An independent section of fibres", cracked_curvature),
    Case("Ground that falls away in front", "Coulomb's closed form", falling_ground),
    Case("Piles on static p-y curves", "openpile 1.0.3, with elements of 0.1 m", p_y, Basis.PROGRAM),
    Case(
        "Limit load of flowing soil", "Ito and Matsui's formulas of 1975, as computed by xslope 1.1.1", ito_matsui, Basis.PROGRAM
    ),
    Case("Short rigid pile", "Kereselidze's formulas, recalculated independently; he prints 3.5 and 3.0", short_pile),
]
