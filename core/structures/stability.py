"""Sliding, overturning and flotation of a rigid body on a plane, from its loads."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.i18n import N_, Message, msg, verbatim
from core.loads.forces import Load, combined, positive, push, total, weight
from core.probability.arrays import Real
from core.structures.base import Formula, Margin, Values
from core.structures.working import LoadRow, Sheet

Flags = bool | NDArray[np.bool_]

# Cohesion needs contact. It fades out over the last hundredth of its own size in normal force,
# so that the margin has no jump at lift-off.
_FADE = 100.0

SLIDING = msg("Sliding")
OVERTURNING = msg("Overturning")
# fmt: off
SLIDING_FORMULA = Formula(N_("Sliding"), "k_c = (N·tan φ + c·A)/S;  N = (V − W)·cos α + F·sin α;  S = F·cos α − (V − W)·sin α", "published", "lock_study")
OVERTURNING_FORMULA = Formula(N_("Overturning"), "k = M_r/M_o", "published", "lock_study")
# fmt: on


class Sliding(NamedTuple):
    normal: Real
    backwards: Flags  # true where the body would slide towards its heel
    margin: Margin


class Overturning(NamedTuple):
    backwards: Flags  # true where the body would tip over its heel
    margin: Margin


class Body:
    """The loads on a plane that is `length` long in plan, and rises by `angle` radians to the toe.

    The `seismic` loads are horizontal and given towards the toe. An earthquake shakes both ways,
    so each check turns them the way that does more harm.
    """

    def __init__(
        self, static: Mapping[str, Load], seismic: Mapping[str, Load], length: float, angle: float = 0.0
    ) -> None:
        self.static, self.seismic = static, seismic
        self.loads = {**static, **seismic}
        self.angle, self._sin, self._cos = angle, math.sin(angle), math.cos(angle)
        self.span = length / self._cos
        self.still, self.sway = combined(static.values()), combined(seismic.values())

    def _normal(self, load: Load) -> Real:
        return load.vertical * self._cos + load.horizontal * self._sin if self.angle else load.vertical

    def _about_heel(self, load: Load) -> Real:
        return self._normal(load) * self.span - load.moment

    def _leaning(self) -> Flags:
        """Whether the resultant lies in the heel's third of the base."""
        net_heel = self._about_heel(self.still) - self._about_heel(self.sway)
        return net_heel * 2 < self.still.moment + self.sway.moment

    def tends_back(self, friction: Real) -> bool:
        """Whether any trial is checked towards the heel."""
        return bool(np.any(self.sliding(friction, 0.0).backwards) or np.any(self._leaning()))

    def sliding(self, friction: Real, bond: Real) -> Sliding:
        """`bond` is the cohesion times the area."""
        friction = positive(friction)
        normal, shear, sway = self._normal(self.still), self.still.horizontal, self.sway.horizontal
        if self.angle:
            shear = shear * self._cos - self.still.vertical * self._sin
            pressed = sway * self._sin
            backwards = shear < pressed * friction
            way = np.where(backwards, -1.0, 1.0)
            normal, shear = normal + way * pressed, way * shear + sway * self._cos
        else:
            backwards, shear = shear < 0, np.abs(shear) + sway
        held = np.minimum(normal * friction + positive(bond), normal * _FADE)
        # A body that has lifted off has its net uplift as a negative resistance.
        return Sliding(normal, backwards, Margin(np.maximum(held, np.minimum(normal, 0.0)), shear))

    def overturning(self) -> Overturning:
        """About the toe, or about the heel where the resultant lies in its third and it is the weaker."""
        net = self.still.moment + self.sway.moment
        toe = _by_sign((load.moment for load in self.loads.values()), net)
        leaning = self._leaning()
        if not np.any(leaning):
            return Overturning(leaning, toe)
        moments = [
            *map(self._about_heel, self.static.values()),
            *(-self._about_heel(load) for load in self.seismic.values()),
        ]
        heel = _by_sign(moments, total(moments))
        backwards = leaning & (heel.resistance * toe.load < toe.resistance * heel.load)
        return Overturning(backwards, either(backwards, heel, toe))

    def flotation(self) -> Margin:
        return _by_sign((load.vertical for load in self.static.values()), self.still.vertical)

    def rows(self, names: Mapping[str, Message]) -> tuple[LoadRow, ...]:
        """The load table, without the loads that are nothing."""
        rows = []
        for key, load in self.loads.items():
            vertical, horizontal, moment = (float(part) + 0.0 for part in load)
            if vertical or horizontal or moment:
                # Signed, so that the moment is vertical × arm, or −horizontal × arm.
                force = math.copysign(math.hypot(vertical, horizontal), vertical or -horizontal)
                rows.append(
                    LoadRow(
                        key, names[key], vertical, horizontal, moment / force + 0.0 if force else 0.0, moment
                    )
                )
        return tuple(rows)


def either(condition: Flags, chosen: Margin, other: Margin) -> Margin:
    return Margin(*(np.where(condition, one, two)[()] for one, two in zip(chosen, other, strict=True)))


def _by_sign(parts: Iterable[Real], net: Real) -> Margin:
    """The positive parts against the negative ones. `net` is their sum."""
    against = -total(np.minimum(part, 0.0) for part in parts) + 0.0
    return Margin(net + against, against)


def own_loads(rows: Iterable[Mapping[str, Any]], x: Values, toe: float, elevation: float) -> dict[str, Load]:
    """The engineer's rows. The toe is `toe` from the heel, at `elevation`."""
    loads = {}
    for row in rows:
        loads[row["vertical"]] = weight(x[row["vertical"]], toe - row["position"])
        loads[row["horizontal"]] = push(x[row["horizontal"]], row["elevation"] - elevation)
    return loads


def own_load_names(rows: Iterable[Mapping[str, Any]]) -> dict[str, Message]:
    return {row[part]: verbatim(row["name"]) for row in rows for part in ("vertical", "horizontal")}


def explain_sums(sheet: Sheet, body: Body, unit: str) -> None:
    down, up = body.flotation()
    sheet.add(msg("Sum of the downward forces"), "V", "ΣV↓", down, unit, "published")
    sheet.add(msg("Sum of the upward forces"), "W", "ΣV↑", up, unit, "published")
    sheet.add(
        msg("Sum of the horizontal forces"),
        "F",
        "ΣH",
        body.still.horizontal + body.sway.horizontal,
        unit,
        "published",
    )
    sheet.known["F_e"] = body.sway.horizontal


def explain_sliding(sheet: Sheet, body: Body, sliding: Sliding, unit: str, *, bonded: bool) -> None:
    """The sheet knows `tan φ`, and `c` and `A` if the plane is `bonded`."""
    sheet.known["α"] = math.degrees(body.angle)
    force = "({F} − 2·{F_e})" if sliding.backwards and body.sway.horizontal else "{F}"
    normal, shear = "{V} − {W}", force
    if body.angle:
        normal = "({V} − {W})·cos({α}°) + " + force + "·sin({α}°)"
        shear = force + "·cos({α}°) − ({V} − {W})·sin({α}°)"
    if sliding.backwards:
        shear = f"−({shear})"
        sheet.warn(msg("The shear acts towards the heel, so sliding is checked that way."))
    resistance = "{N}·{tan φ}" + (" + {c}·{A}" if bonded else "")
    if sliding.normal <= 0:
        resistance = "{N}"
        sheet.warn(msg("The uplift outweighs the structure, so nothing resists sliding."))
    elif sliding.margin.resistance == sliding.normal * _FADE:
        resistance = f"min({resistance}; {_FADE:g}·{{N}})"
    sheet.add(msg("Normal force"), "N", normal, sliding.normal, unit, "published")
    sheet.add(msg("Shear force"), "S", shear, sliding.margin.load, unit, "published", "sliding")
    sheet.add(
        msg("Resistance to sliding"), "R", resistance, sliding.margin.resistance, unit, "published", "sliding"
    )


def explain_overturning(sheet: Sheet, overturning: Overturning, unit: str) -> None:
    restoring, tipping = overturning.margin
    if overturning.backwards:
        sheet.warn(msg("The structure leans on its heel, so overturning is checked about the heel."))
    if restoring < tipping:
        sheet.warn(msg("The resultant lies outside the base."))
    sheet.add(msg("Restoring moment"), "M_r", "ΣM₊", restoring, unit, "published", "overturning")
    sheet.add(msg("Overturning moment"), "M_o", "ΣM₋", tipping, unit, "published", "overturning")
