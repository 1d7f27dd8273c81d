"""The critical spacing of piles, for the ten cases of the handbook on bored-pile landslide walls.

Five of its printed figures do not follow from its own formulas, and are left out of the published values: 1.29, 1.73, 0.05 and
0.84 m for arching in cases 5, 7, 8 and 10, and 0.035 m for plastic soil in case 4. The independent values cover all ten cases.
"""

from functools import partial

from antislide.antislide_plugin.mechanics.slide_at_wall import SlideAtWall
from antislide.antislide_plugin.mechanics.wall.spacing import SlidingSoil
from published import Basis, Case, Comparison
from published.wall import HANDBOOK
from support.walls import GROUND

TITLE = "Spacing of piles"

# E, h, c, phi, slip angle, d
TABLE = (
    (180, 5.6, 20, 10, 35, 0.75),
    (241, 4.25, 30, 10, 35, 0.7),
    (482, 4.25, 30, 10, 35, 0.7),
    (482, 4.25, 20, 4, 35, 0.7),
    (241, 4.25, 15, 2, 35, 0.7),
    (674, 4.25, 31, 5.167, 35, 0.7),
    (700, 8, 15, 12, 0, 0.7),
    (732, 5, 10, 8, 17, 0.7),
    (244, 5, 10, 8, 17, 0.7),
    (707, 6.9, 10, 14, -4, 0.4),
)
ARCHING = (4.414, 3.621, 1.635, 1.012, 1.507, 1.135, 1.779, 0.628, 1.925, 0.996)
PLASTIC = (2.399, 1.904, 0.952, 0.635, 0.952, 0.704, 0.617, 0.246, 0.738, 0.201)
PRINTED_ARCHING = (4.41, 3.62, 1.62, 1.01, None, 1.14, None, None, 1.9, None)
PRINTED_PLASTIC = (2.4, 1.9, 0.95, None, 0.95, 0.702, 0.62, 0.246, 0.74, 0.2)


def slide_of(case):
    """The slide and the diameter of a case, counted from 1."""
    *values, diameter = TABLE[case - 1]
    return SlideAtWall(**GROUND | dict(zip(("pressure", "thickness", "c", "phi", "slip_angle"), values))), diameter


def spacings(values, tolerance, plastic):
    for case, expected in enumerate(values, 1):
        slide, diameter = slide_of(case)
        soil = SlidingSoil.of([slide])
        found = soil.plastic_spacing(diameter) if plastic else soil.arching_spacing
        if expected:
            yield Comparison(f"Case {case}: E {slide.pressure} kN/m, c {slide.c} kPa", expected, found[0], tolerance)


_EVALUATED = "The handbook's formulas, evaluated independently"
CASES = [
    Case("Spacing as printed, m: arching", HANDBOOK, partial(spacings, PRINTED_ARCHING, 0.015, False), Basis.PUBLISHED),
    Case("Spacing as printed, m: plastic soil", HANDBOOK, partial(spacings, PRINTED_PLASTIC, 0.005, True), Basis.PUBLISHED),
    Case("Spacing, m: arching", _EVALUATED, partial(spacings, ARCHING, 0.002, False)),
    Case("Spacing, m: plastic soil", _EVALUATED, partial(spacings, PLASTIC, 0.003, True)),
]
