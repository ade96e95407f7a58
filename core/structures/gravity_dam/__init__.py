"""A concrete gravity dam on rock: one metre of a section, given by its sizes or as any polygon."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from core.doubts import Doubt
from core.drawing.scene import Scene
from core.i18n import N_, Message, msg
from core.probability.arrays import Real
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
from core.structures.gravity_dam import doubts, drawing, load_steps, mode_steps, modes, working
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.inputs import FIELDS
from core.structures.gravity_dam.starting import STARTING
from core.structures.gravity_dam.trials import DamTrials
from core.structures.working import Working

# Any shaking widens the tension limits, so the flood must not take the mean of the acceleration's law.
_CHECK_FLOOD = {
    **common.CHECK_FLOOD,
    "values": {"upstream_level": {"site": "check_level"}, "acceleration": 0},
}


class GravityDam(Equations):
    modes = modes.MODES
    revision = 1

    def __init__(self, layout: Layout) -> None:
        self._dam = dam = Dam(layout)
        self._trials = DamTrials(dam)
        self.formulas = (*mode_steps.formulas(dam), *load_steps.formulas(dam))
        self.load_names = load_steps.names(dam)
        self.trial_reduction = dam.earthquake.trial_reduction
        self.not_checked = _not_checked(dam)
        self.free_tables = dam.as_free_tables() if dam.by_sizes else None

    def evaluate(self, x: Values, situation: Situation) -> list[Margin]:
        if situation == "trial":
            return self._trials.sides(x)
        checks = modes.check(self._dam, x, situation)
        return [modes.governing(checks, mode.id).margin for mode in self.modes]

    @cached_property
    def trial_margins(self) -> Callable[[Values], Sequence[Real]]:
        return self._trials.margins

    def explain(self, x: Numbers, situation: Situation) -> Working:
        return working.explain(self._dam, x, situation, self.load_names)

    def expected(self, x: Numbers) -> Iterable[Expected]:
        return doubts.expected(self._dam, x)

    def doubts(self, x: Numbers, situation: Situation) -> Iterable[Doubt]:
        return doubts.uncounted_crack(self._dam, x, situation)

    def concrete_volume(self, x: Numbers) -> Volume:
        return Volume(self._dam.volume, common.M3_PER_M)

    def drawing(self, x: Numbers, situation: Situation) -> Scene:
        return drawing.draw(self._dam, x, situation)


def _not_checked(dam: Dam) -> tuple[Message, ...]:
    top = dam.fixed["unchecked_top"]
    return (
        msg("sliding deep in the foundation"),
        *[msg("the uplift in a crack")] * (not dam.cracks),
        msg("tension at the downstream face"),
        msg("overtopping and scour"),
        msg("stresses from temperature"),
        *[msg("the top {depth} m of the dam", depth=top)] * bool(top),
        *[msg("parts that stand beside the main body, such as a lip or a second parapet")]
        * dam.has_side_pieces,
    )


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
    starting=STARTING,
    main_size="downstream_slope",
)
