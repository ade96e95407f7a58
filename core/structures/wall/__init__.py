"""A lock chamber wall or a retaining wall: one metre of a rigid section, on rock or soil."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from core.doubts import Doubt
from core.drawing.scene import Scene
from core.i18n import N_, Message, msg
from core.structures import common
from core.structures.base import (
    Equations,
    Expected,
    FreeTables,
    Margin,
    Numbers,
    Situation,
    StructureType,
    Values,
    Volume,
)
from core.structures.declarations import Layout
from core.structures.wall import drawing, mechanics, plausibility, working
from core.structures.wall.geometry import WallGeometry
from core.structures.wall.inputs import FIELDS
from core.structures.wall.starting import COMBINATIONS, STARTING
from core.structures.working import Working


class Wall(Equations):
    is_recordable = True
    working_levels = ("chamber_level",)

    def __init__(self, layout: Layout) -> None:
        self._wall = wall = WallGeometry(layout)
        self.modes = wall.footing.modes
        self.formulas = working.formulas(wall)
        self.load_names = working.load_names(wall)
        self.trial_reduction = wall.earthquake.trial_reduction
        self.not_checked = (msg("a slip of the whole slope"), *wall.footing.not_checked)
        if wall.by_sizes:
            self.free_tables = FreeTables(
                "profile", {"profile": [{"x": x, "elevation": z} for x, z in wall.outline]}
            )

    def evaluate(self, x: Values, situation: Situation) -> list[Margin]:
        state = mechanics.solve(self._wall, x, situation)
        return self._wall.footing.margins(state.body, x, state.supports, situation)

    def explain(self, x: Numbers, situation: Situation) -> Working:
        return working.explain(self._wall, x, situation, self.load_names)

    def conflicts(self, x: Numbers) -> Mapping[str, Message]:
        if x["fill_level"] <= self._wall.top + 1e-6:
            return {}
        return {
            "fill_level": msg("This lies above the top, which is at {elevation} m.", elevation=self._wall.top)
        }

    def expected(self, x: Numbers) -> Iterable[Expected]:
        return plausibility.expected(self._wall, x)

    def doubts(self, x: Numbers, situation: Situation) -> Iterable[Doubt]:
        return plausibility.doubts(self._wall)

    def concrete_volume(self, x: Numbers) -> Volume:
        return Volume(self._wall.section.area, common.M3_PER_M)

    def drawing(self, x: Numbers, situation: Situation) -> Scene:
        return drawing.draw(self._wall, x, situation)


WALL = StructureType(
    "wall",
    N_("Wall"),
    N_("A lock chamber wall or a retaining wall, on rock or soil. Sliding, overturning and bearing."),
    FIELDS,
    Wall,
    COMBINATIONS,
    correlations=(common.STRENGTH_PAIR,),
    starting=STARTING,
    main_size="base_width",
)
