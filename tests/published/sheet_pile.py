"""Embedment of a sheet pile strutted at ground level, in dry sand.

Kozhushko and Krasnov's table prints 0.5680 at 28° and 0.3915 at 34°, which their own formula does not give. Those two are left
out of the published values, and the independent ones cover them.
"""

from antislide.antislide_plugin.mechanics.wall.sheet_pile import EmbedmentMethod, SheetPileSettings
from published import Basis, Case, Comparison
from support.foundations import sheet_pile

TITLE = "Sheet pile with one tier of struts"
SOURCE = "Kozhushko and Krasnov's equations, evaluated independently"
PRINTED = {24: 0.7293, 26: 0.6406, 30: 0.5, 32: 0.4435, 38: 0.3122, 42: 0.2472}
TABLE = {
    24: (0.7293, 0.776, 0.7086),
    26: (0.6406, 0.766, 0.6169),
    28: (0.5650, 0.758, 0.5402),
    30: (0.5000, 0.750, 0.4751),
    32: (0.4435, 0.743, 0.4193),
    34: (0.3941, 0.736, 0.3709),
    38: (0.3121, 0.724, 0.2917),
    42: (0.2472, 0.714, 0.2298),
}


def printed():
    for phi, share in PRINTED.items():
        pile = sheet_pile(phi, settings=SheetPileSettings(EmbedmentMethod.SIMPLIFIED))
        yield Comparison(f"t/h at φ = {phi}°", share, pile.embedment / 4)


def simplified():
    for phi, (share, ratio, _) in TABLE.items():
        pile = sheet_pile(phi, settings=SheetPileSettings(EmbedmentMethod.SIMPLIFIED))
        yield Comparison(f"t/h at φ = {phi}°", share, pile.embedment / 4)
        yield Comparison(f"Mu/Mz at φ = {phi}°", ratio, pile.mobilised)


def exact():
    for phi, (_, _, share) in TABLE.items():
        yield Comparison(f"t/h at φ = {phi}°", share, sheet_pile(phi).embedment / 4)


def forces():
    """Ka γ = 6 and Kp γ = 54. The shear vanishes at z = sqrt(R / 3), above the floor, where M = 2 R z / 3."""
    pile, embedment = sheet_pile(30), 4 * 0.4751
    anchor = 3 * (4 + embedment) ** 2 - 0.8 * 27 * embedment**2
    yield Comparison("Strut force, kN/m", anchor, pile.anchor)
    yield Comparison("Largest moment, kN·m/m", 2 * anchor * (anchor / 3) ** 0.5 / 3, pile.moment)


CASES = [
    Case("Simplified formula, as printed", "Kozhushko and Krasnov (2021)", printed, Basis.PUBLISHED),
    Case("Simplified formula", SOURCE, simplified),
    Case("Exact moment condition", SOURCE, exact),
    Case("Forces in a 4 m cut at φ = 30°", "Closed form", forces),
]
