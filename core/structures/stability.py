"""Sliding, overturning and flotation of a rigid body on a plane, from its loads."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.i18n import N_, Message, msg, verbatim
from core.loads.forces import Load, combined, positive, push, scaled, total, weight
from core.probability.arrays import Real
from core.structures.base import Formula, Margin, Values
from core.structures.working import LoadRow, StepSheet

Flags = bool | NDArray[np.bool_]
Loads = Mapping[str, Load]

# Cohesion needs contact. It fades out over the last hundredth of its own size in normal force,
# so that the margin has no jump at lift-off.
_FADE = 100.0
_NOTHING = 1e-8  # kN: what rounding leaves of a load that is the difference of two others

SLIDING = msg("Sliding")
OVERTURNING = msg("Overturning")
# fmt: off
SLIDING_FORMULA = Formula(N_("Sliding"), "k_c = (N·tan φ + c·A)/S;  N = (V − W)·cos α + F·sin α;  S = F·cos α − (V − W)·sin α", "published", "lock_study")
OVERTURNING_FORMULA = Formula(N_("Overturning"), "k = M_r/M_o", "published", "lock_study")
# fmt: on


class Resultant(NamedTuple):
    """All the loads together, under one of the ways that an earthquake can act."""

    way: int  # 1 towards the toe, −1 towards the heel
    heave: int  # 1 upwards, −1 downwards
    normal: Real
    shear: Real  # towards the toe
    moment: Real  # about the toe, restoring


class Sliding(NamedTuple):
    normal: Real
    backwards: Flags  # true where the body would slide towards its heel
    margin: Margin
    downwards: Flags = False  # true where a vertical earthquake does more harm downwards


class Overturning(NamedTuple):
    backwards: Flags  # true where the body would tip over its heel
    margin: Margin


class Body:
    """The loads on a plane that is `length` long in plan, and rises by `angle` radians to the toe.

    The `seismic` loads are given towards the toe, and those of a vertical earthquake, `heave`, upwards.
    An earthquake shakes both ways, so each check turns them the way that does more harm. Where the loads
    of a move towards the heel differ by more than that, as those of a fill do, `turned` holds them.

    `factors` are γ_f, by row. The sums and the load table have them, and the rows as given do not.
    """

    def __init__(
        self,
        static: Loads,
        seismic: Loads,
        length: Any,  # a number, or a column of them for several planes at once
        angle: float = 0.0,
        *,
        heave: Loads | None = None,
        factors: Mapping[str, float] | None = None,
        turned: Body | None = None,
    ) -> None:
        self.static, self.seismic, self.heave = static, seismic, heave or {}
        self.loads = {**static, **seismic, **self.heave}
        self.factors, self.turned = factors or {}, turned
        self.angle, self._sin, self._cos = angle, math.sin(angle), math.cos(angle)
        self.length, self.span = length, length / self._cos
        self.still, self.sway, self.lift = (
            combined(self._factored(loads)) for loads in (static, seismic, self.heave)
        )

    def with_static(self, more: Loads) -> Body:
        static = {**self.static, **more}
        return Body(static, self.seismic, self.length, self.angle, heave=self.heave, factors=self.factors)

    def normal(self, load: Load) -> Real:
        return load.vertical * self._cos + load.horizontal * self._sin if self.angle else load.vertical

    def moving(self, way: int) -> Body:
        """The body whose loads act when it moves that way."""
        return self.turned if self.turned and way < 0 else self

    def resultant(self, way: int = 1, heave: int = 1) -> Resultant:
        body = self.moving(way)
        load = combined((body.still, scaled(body.sway, way), scaled(body.lift, heave)))
        shear = load.horizontal * self._cos - load.vertical * self._sin if self.angle else load.horizontal
        return Resultant(way, heave, self.normal(load), shear, load.moment)

    def resultants(self) -> list[Resultant]:
        """Under every way that an earthquake can act. The first is towards the toe and upwards."""
        return [self.resultant(way, heave) for way in (1, -1) for heave in (1, -1)[: 1 + bool(self.heave)]]

    def sliding(self, friction: Real, bond: Real, support: Real = 0.0) -> Sliding:
        """The way with the least k. `bond` resists both ways, as cohesion does, and `support` at the toe."""
        return reduce(_weaker_slide, self._slides(friction, bond, support))

    def sliding_margin(self, friction: Real, bond: Real, support: Real = 0.0) -> Margin:
        """For trials: it fails where `sliding` does, and has no jump where another way takes over."""
        return least_margin([slide.margin for slide in self._slides(friction, bond, support)])

    def overturning(self) -> Overturning:
        """About the toe, or about the heel where that is the weaker.

        The heel counts in any earthquake, and otherwise when the resultant lies in its third of the base.
        """
        toe, back = self._about(1), self.resultant(-1)
        counts = (self.sway.horizontal != 0) | (self._about_heel(back) * 2 < back.moment)
        if not np.any(counts):
            return Overturning(counts, toe)
        heel = self._about(-1)
        backwards = counts & (heel.resistance * toe.load < toe.resistance * heel.load)
        return Overturning(backwards, either(backwards, heel, toe))

    def overturning_margin(self) -> Margin:
        """For trials, like `sliding_margin`. The heel takes over once the resultant is in its third."""
        toe = self._about(1)
        return least_margin([toe, Margin(self._about_heel(self.resultant(-1)) * 2, 0.0)])

    def flotation(self) -> Margin:
        forces = (load.vertical for load in self._factored({**self.static, **self.heave}))
        return _by_sign(forces, self.still.vertical + self.lift.vertical)

    def rows(self, names: Mapping[str, Message]) -> tuple[LoadRow, ...]:
        """The load table, without the loads that are nothing."""
        rows = []
        for key, load in zip(self.loads, self._factored(self.loads), strict=True):
            vertical, horizontal, moment = (float(part) + 0.0 for part in load)
            if not abs(vertical) + abs(horizontal) + abs(moment) < _NOTHING:
                # Signed, so that the moment is vertical × arm, or −horizontal × arm.
                force = math.copysign(math.hypot(vertical, horizontal), vertical or -horizontal)
                arm = moment / force + 0.0 if force else 0.0
                rows.append(
                    LoadRow(key, names[key], vertical, horizontal, arm, moment, self.factors.get(key, 1.0))
                )
        return tuple(rows)

    def _factored(self, loads: Loads) -> list[Load]:
        return [scaled(load, self.factors.get(key, 1.0)) for key, load in loads.items()]

    def _about_heel(self, resultant: Resultant) -> Real:
        return resultant.normal * self.span - resultant.moment

    def _about(self, way: int) -> Margin:
        """The moments about the edge that the body tips over when it moves that way."""
        body, net = self.moving(way), self.resultant(way)
        shaken = (scaled(load, way) for load in body._factored(body.seismic))
        loads = (*body._factored({**body.static, **body.heave}), *shaken)
        if way > 0:
            return _by_sign((load.moment for load in loads), net.moment)
        return _by_sign(
            (self.normal(load) * self.span - load.moment for load in loads), self._about_heel(net)
        )

    def _slides(self, friction: Real, bond: Real, support: Real) -> list[Sliding]:
        friction, bond, slides = positive(friction), positive(bond), []
        for way, heave, normal, shear, _moment in self.resultants():
            held = np.minimum(total((normal * friction, bond, support if way > 0 else 0.0)), normal * _FADE)
            # A body that has lifted off has its net uplift as a negative resistance.
            margin = Margin(np.maximum(held, np.minimum(normal, 0.0)), shear * way)
            slides.append(Sliding(normal, way < 0, margin, heave < 0))
        return slides


def _weaker_slide(first: Sliding, second: Sliding) -> Sliding:
    (r_1, s_1), (r_2, s_2) = first.margin, second.margin
    has_k = (np.minimum(r_1, r_2) > 0) & (np.minimum(s_1, s_2) > 0)
    weaker = np.where(
        has_k, r_2 * s_1 < r_1 * s_2, np.where(s_1 > 0, (s_2 > 0) & (r_2 - s_2 < r_1 - s_1), s_2 > s_1)
    )

    def chosen(one: Any, other: Any) -> Any:
        return np.where(weaker, other, one)[()]

    return Sliding(
        chosen(first.normal, second.normal),
        chosen(first.backwards, second.backwards),
        either(weaker, second.margin, first.margin),
        chosen(first.downwards, second.downwards),
    )


def either(condition: Flags, chosen: Margin, other: Margin) -> Margin:
    return Margin(*(np.where(condition, one, two)[()] for one, two in zip(chosen, other, strict=True)))


def least_margin(margins: Sequence[Margin]) -> Margin:
    """The first resistance, against a load that leaves the least margin of them all."""
    resistance = margins[0].resistance
    return Margin(resistance, resistance - reduce(np.minimum, (r - f for r, f in margins)))


def _by_sign(parts: Iterable[Real], net: Real) -> Margin:
    """The positive parts against the negative ones. `net` is their sum."""
    against = -total(np.minimum(part, 0.0) for part in parts) + 0.0
    return Margin(net + against, against)


def own_loads(rows: Iterable[Mapping[str, Any]], x: Values, toe: Real, elevation: Real) -> dict[str, Load]:
    """The engineer's rows. The toe is `toe` from the heel, at `elevation`."""
    loads = {}
    for row in rows:
        loads[row["vertical"]] = weight(x[row["vertical"]], toe - row["position"])
        loads[row["horizontal"]] = push(x[row["horizontal"]], row["elevation"] - elevation)
    return loads


def own_load_names(rows: Iterable[Mapping[str, Any]]) -> dict[str, Message]:
    return {row[part]: verbatim(row["name"]) for row in rows for part in ("vertical", "horizontal")}


def explain_sums(sheet: StepSheet, body: Body, unit: str) -> None:
    """The sums of the load table, where an earthquake acts towards the toe and upwards."""
    down, up = _by_sign((load.vertical for load in body._factored(body.loads)), _vertical(body, 1, 1))
    shear = body.still.horizontal + body.sway.horizontal
    sheet.add(msg("Sum of the downward forces"), "V", "ΣV↓", down, unit, "published")
    sheet.add(msg("Sum of the upward forces"), "W", "ΣV↑", up, unit, "published")
    sheet.add(msg("Sum of the horizontal forces"), "F", "ΣH", shear, unit, "published")
    sheet.known |= {"F_e": body.sway.horizontal, "α": math.degrees(body.angle)}


def _vertical(body: Body, way: int, heave: int) -> Real:
    return body.still.vertical + body.sway.vertical * way + body.lift.vertical * heave


def force_formulas(sheet: StepSheet, body: Body, way: int, heave: int) -> tuple[str, str]:
    """The normal force and the shear in terms of the sums, less twice what the earthquake reverses."""
    body = body.moving(way)
    sheet.known["V_e"] = reversed_part = (_vertical(body, 1, 1) - _vertical(body, way, heave)) / 2
    vertical = "{V} − {W}" + (" − 2·{V_e}" if reversed_part else "")
    force = "({F} − 2·{F_e})" if way < 0 and body.sway.horizontal else "{F}"
    if not body.angle:
        return vertical, force
    return (
        f"({vertical})·cos({{α}}°) + {force}·sin({{α}}°)",
        f"{force}·cos({{α}}°) − ({vertical})·sin({{α}}°)",
    )


def explain_sliding(
    sheet: StepSheet,
    body: Body,
    sliding: Sliding,
    unit: str,
    *,
    bonded: bool,
    supports: Iterable[str] = (),
    warns: bool = True,
) -> None:
    """The sheet knows `tan φ`, `c` and `A` if the plane is `bonded`, and the symbols of the `supports`."""
    normal, shear = force_formulas(
        sheet, body, -1 if sliding.backwards else 1, -1 if sliding.downwards else 1
    )
    label = msg("Shear force")
    if sliding.backwards:
        label, shear = msg("Shear force towards the heel"), f"−({shear})"
    if sliding.backwards and warns:
        sheet.warn(msg("The shear acts towards the heel, so sliding is checked that way."))
    resistance = "{N}·{tan φ}" + (" + {c}·{A}" if bonded else "") + "".join(f" + {{{s}}}" for s in supports)
    if sliding.normal <= 0:
        resistance = "{N}"
        sheet.warn(msg("The uplift outweighs the structure, so nothing resists sliding."))
    elif sliding.margin.resistance == sliding.normal * _FADE:
        resistance = f"min({resistance}; {_FADE:g}·{{N}})"
    sheet.add(msg("Normal force"), "N", normal, sliding.normal, unit, "published")
    sheet.add(label, "S", shear, sliding.margin.load, unit, "published", "sliding")
    sheet.add(
        msg("Resistance to sliding"), "R", resistance, sliding.margin.resistance, unit, "published", "sliding"
    )


def explain_overturning(sheet: StepSheet, overturning: Overturning, unit: str) -> None:
    """It follows `explain_sums`."""
    restoring, tipping = overturning.margin
    labels = msg("Restoring moment"), msg("Overturning moment")
    if overturning.backwards:
        labels = msg("Restoring moment about the heel"), msg("Overturning moment about the heel")
        if not sheet.known["F_e"]:
            sheet.warn(msg("The structure leans on its heel, so overturning is checked about the heel."))
    if restoring < tipping:
        sheet.warn(msg("The resultant lies outside the base."))
    sheet.add(labels[0], "M_r", "ΣM₊", restoring, unit, "published", "overturning")
    sheet.add(labels[1], "M_o", "ΣM₋", tipping, unit, "published", "overturning")
