"""The head of a navigation lock: a rigid block on rock or soil."""

from __future__ import annotations

from collections.abc import Iterable

from core.doubts import Doubt
from core.drawing.scene import Scene
from core.i18n import N_, msg
from core.structures import common
from core.structures.base import (
    Equations,
    Expected,
    Margin,
    Numbers,
    Situation,
    StructureType,
    Values,
    Volume,
)
from core.structures.declarations import Layout
from core.structures.lock_head import drawing, mechanics, plausibility, working
from core.structures.lock_head.geometry import HeadGeometry
from core.structures.lock_head.inputs import FIELDS
from core.structures.lock_head.starting import STARTING
from core.structures.working import Working


class LockHead(Equations):
    revision = 1
    is_recordable = True

    def __init__(self, layout: Layout) -> None:
        self._head = head = HeadGeometry(layout)
        self.modes = head.footing.modes
        self.formulas = working.formulas(head)
        self.load_names = working.load_names(head)
        self.trial_reduction = head.earthquake.trial_reduction
        self.free_tables = head.sizes.free_tables() if head.sizes else None
        self.not_checked = (
            msg("sliding across the axis") if head.along else msg("sliding along the axis"),
            *[msg("flotation")] * (not head.footing.may_float),
            *head.footing.not_checked,
        )

    def evaluate(self, x: Values, situation: Situation) -> list[Margin]:
        state = mechanics.solve(self._head, x, situation)
        return self._head.footing.margins(state.body, x, state.supports, situation)

    def explain(self, x: Numbers, situation: Situation) -> Working:
        return working.explain(self._head, x, situation, self.load_names)

    def expected(self, x: Numbers) -> Iterable[Expected]:
        return plausibility.expected(self._head, x)

    def doubts(self, x: Numbers, situation: Situation) -> Iterable[Doubt]:
        return plausibility.doubts(self._head, x) if situation == "basic" else ()

    def concrete_volume(self, x: Numbers) -> Volume:
        return Volume(self._head.volume, common.M3)

    def drawing(self, x: Numbers, situation: Situation) -> Scene:
        return drawing.draw(self._head, x, situation)


LOCK_HEAD = StructureType(
    "lock_head",
    N_("Lock head"),
    N_(
        "A concrete block on rock or soil, with water and backfill. Sliding, overturning, bearing and flotation."
    ),
    FIELDS,
    LockHead,
    (common.BASIC, common.CHECK_FLOOD, common.SEISMIC),
    correlations=(common.STRENGTH_PAIR,),
    starting=STARTING,
    main_size="length",
)
