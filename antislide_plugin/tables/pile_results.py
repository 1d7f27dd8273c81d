"""One designed pile as a row."""

from __future__ import annotations

import math
from typing import Any

from ..core.fields import Field, field_of
from ..i18n import tr
from ..mechanics.pile.cap import Cap
from ..mechanics.pile.checked import PileDesign
from ..mechanics.pile.ground_checks import pressure_checks
from ..mechanics.pile.settings import Imposed

CHECK_WORDS = (
    ("soil_front", tr("Soil pressure below the slip surface")),
    ("soil_toe", tr("Soil pressure at the tip")),
    ("soil_deep", tr("Soil pressure at the worst depth")),
    ("ground", tr("Ultimate resistance of the ground")),
    ("shaft", tr("Pull-out of the pile")),
    ("bearing", tr("Bearing of the pile")),
    ("embedment", tr("Embedment below the slip surface")),
    ("deflection", tr("Head deflection")),
    ("bending", tr("Bending of the pile")),
    ("crack", tr("Crack width")),
    ("axial", tr("Axial force")),
    ("shear", tr("Shear of the pile")),
    ("anchor", tr("Anchor force")),
    ("bond", tr("Bond of the anchor")),
    ("length", tr("Length of the pile")),
    ("min_steel", tr("Least reinforcement")),
    ("max_steel", tr("Most reinforcement")),
    ("bar_count", tr("Least number of bars")),
    ("bar_size", tr("Least bar diameter")),
    ("min_gap", tr("Least clear gap between bars")),
    ("max_gap", tr("Largest clear gap between bars")),
    ("cover", tr("Least cover")),
    ("lap_gap", tr("Least clear gap at a lap")),
    ("cage_length", tr("Length of pile without bars")),
    ("anchorage", tr("Anchorage of the bars in the cap")),
    ("cap_span", tr("Bending of the cap along the wall")),
    ("punching", tr("Punching of the cap")),
    ("cap_moment", tr("Bending of the cap")),
    ("cap_shear", tr("Shear of the cap")),
)

LOADS = (
    field_of(Imposed, "force"),
    field_of(Imposed, "arm"),
    field_of(Imposed, "ei"),
    Field("bp", tr("Design width bp"), "m"),
    Field("alpha", tr("Deformation coefficient α"), "1/m", digits=4),
    field_of(Imposed, "embedment"),
    Field("length", tr("Length of the pile"), "m"),
)
RESPONSE = (
    Field("y0", tr("Deflection at the slip surface"), "m", digits=4),
    Field("rot0", tr("Rotation at the slip surface"), "rad", digits=5),
    Field("y_head", tr("Head deflection"), "m", digits=3),
    Field("moment", tr("Largest bending moment"), "kN·m", digits=1),
    Field("shear", tr("Largest shear force"), "kN", digits=1),
    Field("axial", tr("Largest axial force"), "kN", digits=1),
    Field("s_third", tr("Soil pressure below the slip surface"), "kPa", digits=1),
    Field("r_third", tr("Limit of soil pressure below the slip surface"), "kPa", digits=1),
    Field("s_toe", tr("Soil pressure at the toe"), "kPa", digits=1),
    Field("r_toe", tr("Limit of soil pressure at the toe"), "kPa", digits=1),
)
REINFORCEMENT = (
    field_of(Imposed, "bars"),
    field_of(Imposed, "bar_d"),
    Field("m_rd", tr("Moment capacity"), "kN·m", digits=1),
    Field("crack", tr("Crack width"), "mm"),
    Field("spiral_d", tr("Diameter of the spiral or links"), "mm", digits=0),
    Field("spiral_s", tr("Pitch of the spiral or links"), "m"),
    Field("concrete", tr("Concrete in one pile"), "m³"),
    Field("steel", tr("Steel in one pile"), "t", digits=3),
)
HEAD = (
    Field("leg", tr("Length of the frame's fixed legs"), "m"),
    Field("m_foot", tr("Frame's moment at the foot"), "kN·m", digits=1),
    Field("m_head", tr("Frame's moment at the head"), "kN·m", digits=1),
    Field("n_frame", tr("Frame's axial force in the outer rows"), "kN", digits=1),
    Field("sway", tr("Sway of the fixed legs"), "m", digits=4),
    Field("m_cap", tr("Moment in the cap for each spacing"), "kN·m", digits=1),
    Field("cap_width", tr("Width of the cap"), "m"),
    Field("cap_height", tr("Height of the cap"), "m"),
    Field("cap_bar_d", tr("Diameter of the cap's cross bars, top and bottom"), "mm", digits=0),
    Field("cap_bar_s", tr("Pitch of the cap's cross bars"), "m"),
    Field("cap_long_d", tr("Diameter of the cap's lengthwise bars"), "mm", digits=0),
    Field("cap_long_n", tr("Number of the cap's lengthwise bars, top and bottom each"), kind=int),
    Field("anchor", tr("Anchor force"), "kN", digits=1),
    Field("bond", tr("Anchor's bond length"), "m", digits=1),
    Field("free_len", tr("Anchor's free length"), "m", digits=1),
)
PILE = (*LOADS, *RESPONSE, *REINFORCEMENT, *HEAD)


def pile_row(design: PileDesign) -> dict[str, Any]:
    """A pile's result fields. Where the ground fails there is no solution, so only the load and what was imposed are given."""
    piles, imposed = design.solved.model.piles, design.imposed
    row = {"force": design.force, "arm": float(piles.arm[design.row]), "bp": float(piles.width[design.row])}
    row |= {"ei": design.stiffness, "alpha": design.alpha, "embedment": design.embedment, "length": design.length}
    if design.collapsed:
        return row | {"bars": imposed.bars, "bar_d": imposed.bar_d}
    return row | _response(design) | _reinforcement(design) | _head(design)


def _response(design: PileDesign) -> dict[str, Any]:
    y0, rot0 = design.solved.response.foot[design.row].tolist()
    (front,), (tip,) = (check.at(design.row) for check in pressure_checks(design.solved.model, design.solved.response)[:2])
    row = {"y0": y0, "rot0": rot0, "y_head": design.deflection, "moment": design.moment, "shear": design.shear}
    return row | {
        "axial": design.axial,
        "s_third": front.demand,
        "s_toe": tip.demand,
        "r_third": front.capacity,
        "r_toe": tip.capacity,
    }


def _reinforcement(design: PileDesign) -> dict[str, Any]:
    crack = next((check.demand for check in design.checks if check.key == "crack"), None)
    spiral = min((run.spiral for run in design.cage.spirals), key=lambda spiral: spiral.pitch)
    row = {"bars": design.bars, "bar_d": design.bar_d, "m_rd": design.moment_resistance, "crack": crack}
    return row | {"spiral_d": spiral.bar_d, "spiral_s": spiral.pitch, "concrete": design.concrete, "steel": design.steel}


def cap_values(cap: Cap) -> dict[str, Any]:
    bars = {"cap_bar_d": cap.across.bar_d, "cap_bar_s": cap.across.pitch, "cap_long_d": cap.along.bar_d}
    return bars | {"cap_long_n": cap.lengthwise_bars}


def _head(design: PileDesign) -> dict[str, Any]:
    cap, frame, anchor = design.cap, design.frame, design.anchor
    row: dict[str, Any] = {"cap_width": cap.width, "cap_height": cap.height, **cap_values(cap)}
    if frame:
        forces = {"leg": frame.leg, "m_foot": frame.foot, "m_head": frame.head, "n_frame": frame.axial, "sway": frame.sway}
        row |= {
            name: None if math.isnan(value.item()) else value.item()
            for name, value in (forces | {"m_cap": frame.cap_moment}).items()
        }
    if anchor:
        row |= {"anchor": design.anchor_force, "bond": anchor.bond_length, "free_len": anchor.free_length}
    return row
