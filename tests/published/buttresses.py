"""The fixed circular arch of soil between buttresses, and the width that loads a single support.

The arch's coefficients are the source's force method evaluated independently, with the elastic centre of each half-angle: the
source prints that of the semicircle alone, and no figures. The default ring is compared with the spacings at which the soil held
in the tests that the handbook on bored-pile landslide walls quotes. It must not exceed them. The default is the project's own
choice, and these tests are its only support.
"""

from functools import partial

from antislide.antislide_plugin.design.buttresses.holding import ArchingSoil
from antislide.antislide_plugin.design.supports.loading import loaded_width
from antislide.antislide_plugin.mechanics.slide_at_wall import SlideAtWall
from antislide.antislide_plugin.mechanics.wall.soil_arch import ArchSettings, unit_forces
from antislide.antislide_plugin.mechanics.wall.spacing import Squeezing
from published import Case, Comparison, at_most
from published.layout import slide_of
from published.wall import HANDBOOK
from support.walls import GROUND

TITLE = "Buttresses and single supports"
PAPER = "The force method of the paper on buttresses of secant piles, evaluated independently"
ARCHES = ((90, 0.5601, 0.1066, 0.0465), (60, 0.7834, 0.0278, 0.0111))
OBSERVED = {2: 3.9, 3: 1.85, 4: 1.1, 5: 1.0, 6: 1.2, 7: 2.0, 9: 2.0, 10: 1.0}  # m, by the handbook's case


def arch(half_angle, thrust, support, crown):
    forces = unit_forces(half_angle)
    yield Comparison("Thrust / p r", thrust, forces.thrust)
    yield Comparison("Moment at the support / p r²", support, forces.moment[-1])
    yield Comparison("Moment at the crown / p r²", crown, forces.moment[0])


def observed():
    for case, spacing in OBSERVED.items():
        widest = ArchingSoil(Squeezing(*slide_of(case)), ArchSettings()).widest
        yield at_most(f"Spacing in case {case}, m", spacing, widest, 0.5)


def support():
    loaded = loaded_width(Squeezing(SlideAtWall(pressure=180, **GROUND), 1.0))
    yield Comparison("Width, m", 1 + 1.3 * 4.414, loaded.width)
    yield Comparison("Force, kN", 180 * (1 + 1.3 * 4.414), loaded.force)


CASES = [
    *(Case(f"Fixed arch with a half-angle of {row[0]}°", PAPER, partial(arch, *row)) for row in ARCHES),
    Case("The default arch against observed spacings", f"{HANDBOOK}: the spacings at which the soil held in tests", observed),
    Case("A support of 1 m in the handbook's slide", "The handbook's formula, evaluated independently", support),
]
