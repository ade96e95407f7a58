"""A concrete gravity dam on rock: one metre of any polygonal section."""

from __future__ import annotations

from core.drawing.scene import Scene
from core.i18n import N_
from core.structures import common
from core.structures.base import Equations, Margin, Numbers, Situation, StructureType, Values
from core.structures.declarations import Layout
from core.structures.gravity_dam import drawing, mechanics, modes, working
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.inputs import FIELDS
from core.structures.working import Working

# Any shaking widens the tension limits, so the flood must not take the mean of the acceleration's law.
_CHECK_FLOOD = {
    **common.CHECK_FLOOD,
    "values": {"upstream_level": {"site": "check_level"}, "acceleration": 0},
}


class GravityDam(Equations):
    modes = modes.MODES

    def __init__(self, layout: Layout) -> None:
        self._dam = Dam(layout)
        self.formulas = working.formulas(self._dam)

    def evaluate(self, x: Values, situation: Situation) -> list[Margin]:
        site = mechanics.actions(self._dam, x)
        checks = [
            modes.check(self._dam, mechanics.load(self._dam, section, site, x), x, situation)
            for section in self._dam.sections
        ]
        return modes.governing(checks, situation)

    def explain(self, x: Numbers, situation: Situation) -> Working:
        return working.explain(self._dam, x, situation)

    def drawing(self, x: Numbers, situation: Situation) -> Scene:
        return drawing.draw(self._dam, x)


GRAVITY_DAM = StructureType(
    "gravity_dam",
    N_("Gravity dam"),
    N_(
        "A concrete section on rock. Sliding, overturning, compression, tension and the strength of the contact."
    ),
    FIELDS,
    GravityDam,
    (common.BASIC, _CHECK_FLOOD, common.SEISMIC),
    correlations=(common.STRENGTH_PAIR,),
)
