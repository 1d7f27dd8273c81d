"""Whether cages take the forces in their piles: bending, cracks, axial force and shear, each at its worst depth."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...core.arrays import Array, clipped
from ...i18n import tr
from .batch import PileBatch
from .cage import Cage
from .eurocode2 import STEEL_MODULUS
from .frame import Bending
from .section import ConcreteSection
from .settings import PileSettings
from .stacked import StackedCheck, pick

_BENDING = (
    "z [m]\nA_s [mm²] = {n}·π·{Ø}² / 4\nf_cd [MPa] = {f_ck} / {γ_c}\nf_yd [MPa] = {f_yk} / 1.15\nD [m]\n"
    "N_Ed [kN]\nM_Ed [kN·m]\nM_Rd [kN·m]"
)
_CRACK = (
    "z [m]\nM_qp [kN·m] = {ψ}·{M_Ed}\nN_qp [kN] = {ψ}·{N_Ed}\nσ_s [MPa]\nρ_eff\n"
    "s_r [mm] = 3.4·{c} + 0.425·0.8·{k_2}·{Ø} / {ρ_eff}\n"
    "Δε = max({σ_s} − 0.4·{f_ctm}·(1/{ρ_eff} + {E_s}/{E_cm}), 0.6·{σ_s}) / {E_s}\n"
    "w_k [mm] = {s_r}·{Δε}"
)
_SHEAR = (
    "z [m]\nd [m]\nb_w [m]\nA_sw [mm²] = {k}·π·{Ø}² / 4\ncot θ\n"
    "V_Rds [kN] = ({A_sw}/{s})·0.9·{d}·{f_yd}·{cot θ} / 1000\n"
    "V_Rdmax [kN] = 1000·{b_w}·0.9·{d}·0.6·(1 − {f_ck}/250)·{f_cd} / ({cot θ} + 1/{cot θ})\n"
    "V_Rd [kN] = min({V_Rds}, {V_Rdmax})\nV_Ed [kN]"
)


class _Worst:
    """The figures of one check for each pile, at the worst point that has been offered."""

    def __init__(self, count: int) -> None:
        self._util = np.full(count, -1.0)
        self.values: dict[str, Array] = defaultdict(lambda: np.zeros(count))

    def offer(self, rows: Array, util: Array, values: Mapping[str, Any]) -> None:
        """Keep the worst of some points.

        `util` has a column for each point. Each of `values` has that shape too, or is a number.
        """
        point = util.argmax(axis=1)
        worse = (util.max(axis=1) > self._util[rows]).nonzero()[0]
        if len(worse):
            own, at = rows[worse], (worse, point[worse])
            self._util[own] = util[at]
            for name, value in values.items():
                self.values[name][own] = value[at] if isinstance(value, np.ndarray) and value.ndim else value


def axial_along(piles: PileBatch, depth: Array, at_head: Array) -> Array:
    """The axial force at each depth. What a frame or an anchor adds passes evenly into the stable ground, down to the tip."""
    remaining = clipped((piles.length[:, None] - depth) / np.maximum(piles.embedment, 1e-9)[:, None], 0, 1)
    remaining[piles.chord > 0] = 1
    return piles.axial[:, None] + (at_head - piles.axial)[:, None] * remaining


def cage_checks(piles: PileBatch, depth: Array, states: Sequence[Bending], settings: PileSettings) -> list[StackedCheck]:
    """Bending, cracks, axial force and shear. A section that the axial force breaks has no check of bending or cracks."""
    bent, cracked, pressed, sheared = (_Worst(len(piles)) for _ in range(4))
    for cage, rows in piles.by_cage():
        own = piles.only(rows) if any(state.axial[rows].any() for state in states) else None
        changes, sections = cage.sections
        for state in states:
            for section, (z, moment) in zip(sections, _between(changes, depth[rows], state.moment[rows], own is None)):
                axial = axial_along(own, z, state.axial[rows]) if own else 0.0
                _bend(bent, rows, section, z, moment, axial)
                _crack(cracked, rows, section, z, moment, axial, settings.service_share)
                if own:
                    resistance = section.axial_resistance(axial)
                    pressed.offer(rows, np.abs(axial) / np.maximum(resistance, 1e-9), {"z": z, "N_Ed": axial, "N_Rd": resistance})
            _shear(sheared, rows, cage, depth[rows], state.shear[rows])
    force = np.abs(pressed.values["N_Ed"])
    whole, limit = force <= pressed.values["N_Rd"], np.full(len(piles), settings.max_crack)
    stronger = tr("Use more or stronger bars, a larger pile, another row or an anchor.")
    more, wider = (
        tr("Use more bars, a larger pile, another row or an anchor."),
        tr("Use a larger pile, stronger concrete or another row."),
    )
    m, w, n, v = bent.values, cracked.values, pressed.values, sheared.values
    return [
        StackedCheck(
            "bending",
            tr("Bending of the pile"),
            np.abs(m["M_Ed"]),
            m["M_Rd"],
            "kN·m",
            _BENDING,
            m,
            stronger,
            "EN 1992-1-1, 6.1",
            whole,
        ),
        StackedCheck("crack", tr("Crack width"), w["w_k"], limit, "mm", _CRACK, w, more, "EN 1992-1-1, 7.3.4", whole),
        StackedCheck(
            "axial",
            tr("Axial force"),
            force,
            n["N_Rd"],
            "kN",
            "z [m]\nN_Ed [kN]\nN_Rd [kN]",
            n,
            tr("Use a larger pile or more bars."),
            "EN 1992-1-1, 6.1",
            force > 0,
        ),
        StackedCheck("shear", tr("Shear of the pile"), v["V_Ed"], v["V_Rd"], "kN", _SHEAR, v, wider, "EN 1992-1-1, 6.2.3"),
    ]


def at_depths(depth: Array, values: Array, wanted: Array) -> Array:
    """Each row of `values`, which stand at its rising `depth`, at the `wanted` depths. It is held beyond its ends."""
    after = clipped((depth[:, None] <= wanted[:, None]).sum(axis=2), 1, depth.shape[1] - 1)
    start, end = pick(depth, after - 1), pick(depth, after)
    share = clipped((wanted - start) / np.maximum(end - start, 1e-12), 0, 1)
    return pick(values, after - 1) * (1 - share) + pick(values, after) * share


def _between(changes: Array, depth: Array, values: Array, extremes: bool) -> list[tuple[Array, Array]]:
    """Depths and values for each stretch between `changes`, its two ends included; or only its least and greatest value."""
    if len(changes):
        depth, values = np.hstack([depth, changes + 0 * depth[:, :1]]), np.hstack([values, at_depths(depth, values, changes)])
    stretches = []
    for top, bottom in zip([-np.inf, *changes], [*changes, np.inf]):
        inside = (depth >= top) & (depth <= bottom)
        own = values * inside
        if extremes:
            points = np.column_stack([own.argmax(axis=1), own.argmin(axis=1)])
            stretches.append((clipped(pick(depth, points), top, bottom), pick(own, points)))
        else:
            points = np.flatnonzero(inside.any(axis=0))
            stretches.append((clipped(depth[:, points], top, bottom), own[:, points]))
    return stretches


def _bend(worst: _Worst, rows: Array, section: ConcreteSection, z: Array, moment: Array, axial: Array | float) -> None:
    materials, resistance = section.materials, section.resistance(moment, axial)
    values = {"z": z, "n": section.bars, "Ø": section.bar_d, "A_s": section.steel_area * 1e6, "D": section.core.depth}
    values |= {
        "f_ck": materials.fck,
        "f_yk": materials.fyk,
        "γ_c": materials.gamma_c,
        "f_cd": materials.fcd,
        "f_yd": materials.fyd,
    }
    worst.offer(rows, np.abs(moment) / np.maximum(resistance, 1e-9), values | {"M_Ed": moment, "N_Ed": axial, "M_Rd": resistance})


def _crack(
    worst: _Worst, rows: Array, section: ConcreteSection, z: Array, moment: Array, axial: Array | float, share: float
) -> None:
    materials, crack = section.materials, section.crack(share * moment, share * axial)
    values = {"z": z, "ψ": share, "M_Ed": moment, "N_Ed": axial, "M_qp": share * moment, "N_qp": share * axial}
    values |= {"σ_s": crack.stress, "ρ_eff": crack.ratio, "c": materials.cover * 1000, "k_2": crack.k2, "Ø": section.bar_d}
    values |= {"f_ctm": materials.fctm, "E_s": STEEL_MODULUS, "E_cm": materials.modulus, "s_r": crack.spacing, "Δε": crack.strain}
    worst.offer(rows, crack.width, values | {"w_k": crack.width})


def _shear(worst: _Worst, rows: Array, cage: Cage, depth: Array, shear: Array) -> None:
    changes = np.array([run.top for run in cage.spirals[1:]])
    for run, (z, force) in zip(cage.spirals, _between(changes, depth, shear, True)):
        worst.offer(rows, np.abs(force) / run.spiral.resistance, {**run.spiral.working, "z": z, "V_Ed": np.abs(force)})
