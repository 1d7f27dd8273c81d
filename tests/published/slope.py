"""Factors of safety of standard problems, and a pressure diagram that was calculated independently.

The published factors are as quoted in the verification pages of the program xslope; the originals were not opened.
A fine search can go below a published minimum, so a result holds if it is within 1 % of the range from the published
factor to an independent solution of the same input, where there is one. Janbu's published factors include his correction
f0, which is applied here for the comparison.
"""

from functools import partial

import numpy as np

from antislide.antislide_plugin.mechanics.pile.ito_matsui import limit_force
from antislide.antislide_plugin.mechanics.slope.settings import Method, SearchLimits, SurfaceKind
from antislide.antislide_plugin.mechanics.slope.walls import WallForce
from antislide.antislide_plugin.mechanics.soil import Soil
from published import Basis, Case, Comparison
from support.slopes import ACADS_1A, SLIDE, slope

TITLE = "Slope stability and landslide pressure"

CIRCULAR, NON_CIRCULAR = {"surface": SurfaceKind.CIRCULAR}, {"surface": SurfaceKind.NON_CIRCULAR}
ACADS = "Giam and Donald (1989), ACADS"

ACADS_1C = slope(
    ACADS_1A.profile.ground,
    (Soil("1", 19.5, 0, 38), [(0, 31), (16, 31), (20, 29), (40, 25), (50, 25)]),
    (Soil("2", 19.5, 5.3, 23), [(0, 24), (18, 24), (30, 27), (40, 25), (50, 25)]),
    (Soil("3", 19.5, 7.2, 20), 20),
)
CUTTING, FIRM, SEAM = [(0, 40), (16.5, 40), (41, 27.75), (64, 27.75)], Soil("soil", 18.84, 28.5, 20), Soil("seam", 18.84, 0, 10)
ACADS_3B = slope(
    CUTTING,
    (FIRM, 27),
    (SEAM, 26.5),
    (FIRM, 20),
    water=[(0, 26.5), (64, 26.5)],
    slip=[(10.69, 40), (20.5, 27), (40, 26.5), (42.15, 27.75)],
)
ACADS_4 = slope(
    CUTTING,
    (FIRM, [(0, 36.8), (64, 18.88)]),
    (SEAM, [(0, 36.2), (64, 18.28)]),
    (FIRM, 15),
    water=[(0, 38.4), (4, 38.4), (10, 37.6), (18, 35.8), (24, 34), (35, 29.8), (41, 27.75), (64, 27.75)],
    load=[(4, 40), (14, 20), (14, 0), (41, 0), (41, 20), (61, 20)],
)
FREDLUND = slope([(0, 18.288), (18.288, 18.288), (42.672, 6.096), (54.864, 6.096)], (Soil("soil", 18.850496, 28.728155, 20), 0))
FREDLUND_CIRCLE = {"circle": "36.576,27.432,24.384"}
ARAI = slope([(0, 35), (18, 35), (48, 15), (66, 15)], (Soil("soil", 18.82, 41.65, 15), 0))
ARAI_BAND = slope(
    [(0, 15), (18, 15), (48, 35), (96, 35)],
    (Soil("upper", 18.82, 29.4, 12), [(0, 15), (18, 15), (24, 19), (72, 35), (96, 35)]),
    (Soil("weak", 18.82, 9.8, 5), [(0, 3), (96, 35)]),
    (Soil("lower", 18.82, 294, 40), 3),
)
ARAI_WET = ARAI.but(water=[(0, 32), (18, 29), (36, 23), (48, 15), (66, 15)])
CHEN = slope(
    [(0, 20), (55, 20), (95, 40), (100, 40), (145, 70), (240, 70)],
    (Soil("1", 20, 9.8, 35), [(0, 40), (100, 40), (190, 55), (240, 55)]),
    (Soil("2", 19, 58.8, 25), 30),
    (Soil("3", 21.5, 19.8, 30), [(0, 0.5), (150, 15.5), (240, 16.5)]),
    (Soil("seam", 21.5, 9.8, 16), [(0, 0), (150, 15), (240, 16)]),
    water=[(0, 20), (55, 20), (95, 40), (100, 40), (190, 55), (240, 55)],
)
GRECO = slope(
    [(0, 40), (60, 40), (180, 100), (200, 100), (260, 70)],
    (Soil("1", 20.38, 49, 29), 40),
    (Soil("2", 17.64, 0, 30), 35),
    (Soil("3", 20.38, 7.84, 20), 26),
    (Soil("4", 17.64, 0, 30), 0),
)
LOW = slope(
    [(0, 14), (20, 14), (34, 9), (38, 8), (60, 8)],
    *((Soil(f"clay {c}", 18, c, 0), bottom) for c, bottom in ((30, 9), (20, 5), (150, 0))),
)
BAKER = slope([(0, 0), (48, 12), (100, 12)], (Soil("clay", 18, 11.64, 24.7), 0))
PRIEST = slope(
    [(-25, 0), (0, 0), (17, 30), (60, 30)],
    (Soil("rock", 25, 20, 30), -15),
    water=[(-25, 0), (0, 0), (25.981, 18.75), (60, 18.75)],
    slip=[(0, 0), (25.981, 15)],
)
UETA = slope([(0, 10), (10, 10), (20, 5), (25, 5)], (Soil("soil", 17.64, 9.8, 10), 0))
MICROPILE = slope([(0, 4), (4, 4), (12, 0), (18, 0)], (Soil("soil", 15.68, 4.9, 10), -5))
MICROPILE_CIRCLE = {"circle": "9.326,7.573,8.031"}
HASSIOTIS = slope([(0, 33.7), (36.270904, 33.7), (60, 20), (90, 20)], (Soil("soil", 19.63, 23.94, 10), 0))
ITO_MATSUI = np.vectorize(lambda thickness: limit_force(23.94, 10, 19.63, thickness, 1.0, 2.5) / 2.5, otypes=[float])
PILES = WallForce(46.3, ITO_MATSUI, tip=0, lever=0)


def janbu_correction(result):
    """f0 = 1 + 0.5 (d/L - 1.4 (d/L)²) for soils with cohesion and friction; d is the depth below the chord L."""
    points = result.line - result.line[0]
    ratio = np.max(points[:, 0] * points[-1, 1] - points[:, 1] * points[-1, 0]) / np.sum(points[-1] ** 2)
    return 1 + 0.5 * (ratio - 1.4 * ratio**2)


def factors(case, chosen, **expected):
    """`expected` gives each method's published factor and that of the independent solution, or the first alone."""
    for name, given in expected.items():
        printed, independent = np.broadcast_to(given, 2).tolist()
        method = Method[name.upper()]
        result = case.analysed(method=method, **chosen)
        corrected, second = method is Method.JANBU, None if np.isscalar(given) else independent
        band = (0.99 * min(printed, independent), 1.01 * max(printed, independent))
        factor = result.factor * (janbu_correction(result) if corrected else 1)
        yield Comparison(
            f"Factor, {'Janbu (corrected)' if corrected else method.label}", printed, factor, band=band, second=second
        )


def problem(name, source, case, chosen, **expected):
    return Case(name, source, partial(factors, case, chosen, **expected), Basis.PUBLISHED)


def broken_slip_line():
    coarse, fine = (SLIDE.analysed(safety_factor=1.25, slices=count) for count in (1, 1000))
    for method, expected in ((Method.SHAKHUNYANTS, 1.0081), (Method.TRANSFER, 1.0900), (Method.TRANSFER_IMPLICIT, 1.0876)):
        yield Comparison(f"Factor, {method.label}", expected, coarse.factors[method], 1e-4)
    diagrams = ("one slice a segment", coarse, (221.9, 417.6, 337.2, 214.3)), ("fine slices", fine, (227.2, 423.0, 342.5, 219.7))
    for slicing, result, values in diagrams:
        for station, expected in zip((6, 16, 28, 38), values):
            pressure = np.interp(station, result.diagram.station, result.diagram.pressure)
            yield Comparison(f"Pressure at {station} m, {slicing}, kN/m", expected, pressure)


CASES = [
    problem("ACADS 1a: circular search", ACADS, ACADS_1A, CIRCULAR, bishop=(0.987, 0.985)),
    problem(
        "ACADS 1c: three soils", ACADS, ACADS_1C, CIRCULAR, bishop=(1.405, 1.4028), spencer=(1.375, 1.3722), janbu=(1.357, 1.3554)
    ),
    problem("ACADS 3b: a given surface in a weak seam", ACADS, ACADS_3B, {}, spencer=(1.277, 1.2758), janbu=(1.294, 1.2945)),
    problem("ACADS 4: non-circular search with a seam, water and loads", ACADS, ACADS_4, NON_CIRCULAR, spencer=(0.707, 0.6888)),
    problem(
        "A given circle, dry",
        "Fredlund and Krahn (1977)",
        FREDLUND,
        FREDLUND_CIRCLE,
        fellenius=(1.928, 1.9277),
        bishop=(2.080, 2.0757),
        spencer=(2.073, 2.0719),
        morgenstern_price=(2.076, 2.076),
    ),
    problem(
        "A given circle, with a water table",
        "Fredlund and Krahn (1977)",
        FREDLUND.but(water=[(0, 12.192), (42.672, 6.096), (54.864, 6.096)]),
        FREDLUND_CIRCLE,
        fellenius=(1.693, 1.6934),
        bishop=(1.834, 1.8291),
        spencer=(1.830, 1.8276),
        morgenstern_price=(1.832, 1.832),
    ),
    problem(
        "A high slope in one soil",
        "Arai and Tagyo (1985)",
        ARAI,
        CIRCULAR,
        bishop=(1.417, 1.404),
        morgenstern_price=(1.414, 1.4017),
    ),
    problem(
        "A low slope: circles", "Yamagami and Ueta (1988)", UETA, CIRCULAR, fellenius=(1.278, 1.2752), bishop=(1.344, 1.3426)
    ),
    problem("A low slope: any surface", "Yamagami and Ueta (1988)", UETA, NON_CIRCULAR, spencer=(1.325, 1.3257)),
    problem(
        "ACADS 1d: three soils in an earthquake",
        f"{ACADS}, as solved by Slide2",
        ACADS_1C,
        CIRCULAR | {"seismic": 0.15},
        bishop=1.016,
        spencer=0.991,
        morgenstern_price=0.989,
    ),
    problem("A weak band between two soils", "Arai and Tagyo (1985)", ARAI_BAND, CIRCULAR, bishop=0.417),
    problem("A high wet slope", "Arai and Tagyo (1985), as solved by Slide2", ARAI_WET, CIRCULAR, bishop=1.118, spencer=1.118),
    problem("Four soils and water: circles", "Chen and Shao (1988), as solved by Slide2", CHEN, CIRCULAR, bishop=1.087),
    problem("The same, along a seam of 0.5 m", "Chen and Shao (1988)", CHEN, NON_CIRCULAR, spencer=1.01),
    problem("A ridge on a weak layer", "Greco (1996), as solved by Slide2", GRECO, NON_CIRCULAR, spencer=1.398),
    problem("Three undrained clays", "Low (1989)", LOW, CIRCULAR, fellenius=1.44, bishop=1.44),
    problem("A gentle clay slope", "Baker (2003), as solved by Slide2", BAKER, CIRCULAR, spencer=2.794),
    problem("A block with water in its crack", "Priest (1993)", PRIEST, {}, shakhunyants=1.049, spencer=1.049, transfer=1.049),
    problem("A given circle, without micropiles", "Yamagami (2000)", MICROPILE, MICROPILE_CIRCLE, bishop=(1.102, 1.1006)),
    problem(
        "The same circle, with micropiles of 10.7 kN/m",
        "Yamagami (2000), as solved by Slide2",
        MICROPILE,
        MICROPILE_CIRCLE | {"walls": [WallForce(3, 10.7, tip=-2, lever=0)]},
        bishop=(1.193, 1.1858),
    ),
    problem(
        "A slope without piles",
        "The slope of Hassiotis and others (1997); its 1.12 is credited to Hull and Poulos",
        HASSIOTIS,
        CIRCULAR,
        bishop=(1.12, 1.1059),
    ),
    problem(
        "The same slope, on circles through piles that carry Ito and Matsui's force",
        "Hassiotis, Chameau and Gunaratne (1997), by the friction circle: a loose check",
        HASSIOTIS,
        CIRCULAR | {"walls": [PILES], "limits": SearchLimits(15, 36, 58, 65)},
        bishop=(1.82, 1.8597),
    ),
    Case("A broken slip line at K = 1.25", "The handbook's formulas, evaluated independently", broken_slip_line),
]
