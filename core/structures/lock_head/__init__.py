"""The head of a navigation lock: a rigid block on rock or soil."""

from __future__ import annotations

from core.drawing.scene import Scene
from core.i18n import N_, msg
from core.norms import GAMMA_C_LOCK_HEAD
from core.structures import common, stability
from core.structures.base import Equations, Margin, Mode, Numbers, Situation, StructureType, Values
from core.structures.declarations import Layout
from core.structures.lock_head import drawing, mechanics, working
from core.structures.lock_head.geometry import Head
from core.structures.lock_head.inputs import FIELDS
from core.structures.working import Working

_MODES = (
    Mode("sliding", stability.SLIDING, common.KN, "k_c", GAMMA_C_LOCK_HEAD),
    Mode("overturning", stability.OVERTURNING, common.KN_M, gamma_c=GAMMA_C_LOCK_HEAD),
    Mode("flotation", msg("Flotation"), common.KN, gamma_c=GAMMA_C_LOCK_HEAD),
)


class LockHead(Equations):
    def __init__(self, layout: Layout) -> None:
        self._head = Head(layout)
        self.modes = _MODES if self._head.may_float else _MODES[:2]
        self.formulas = working.formulas(self._head)

    def evaluate(self, x: Values, situation: Situation) -> list[Margin]:
        checked = mechanics.check(self._head, x)
        margins = [checked.sliding.margin, checked.overturning.margin]
        return [*margins, checked.state.body.flotation()] if self._head.may_float else margins

    def explain(self, x: Numbers, situation: Situation) -> Working:
        return working.explain(self._head, x)

    def drawing(self, x: Numbers, situation: Situation) -> Scene:
        return drawing.draw(self._head, x)


LOCK_HEAD = StructureType(
    "lock_head",
    N_("Lock head"),
    N_("A concrete block on rock or soil, with water and backfill. Sliding, overturning and flotation."),
    FIELDS,
    LockHead,
    (common.BASIC, common.CHECK_FLOOD, common.SEISMIC),
    correlations=(common.STRENGTH_PAIR,),
)
