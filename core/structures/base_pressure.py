"""Where the resultant crosses a base, and the pressures under its heel and toe."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from core.i18n import N_, msg
from core.loads.forces import positive
from core.probability.arrays import Real
from core.structures import stability
from core.structures.base import Formula
from core.structures.common import KPA, M
from core.structures.stability import Body, Resultant
from core.structures.working import BasePressure, StepSheet

# fmt: off
FORMULA = Formula(N_("Pressure under the base"), "e = b/2 − M/N;  σ = N/A·(1 ± 6·e/b);  σ_max = 2·N·b/(3·A·(b/2 − e))", "derived")
# fmt: on
LEAST_SHARE = 4e-3 / 3  # the effective length over the whole at which the pressure is 1000 times its mean
_TINY = 1e-9


def eccentricity(resultant: Resultant, span: float) -> Real:
    """Towards the toe. Once the body has lifted off, it lies far outside the base."""
    return (resultant.normal * (span / 2) - resultant.moment) / np.maximum(resultant.normal, _TINY)


def effective_length(resultant: Resultant, span: float) -> Real:
    """b − 2e: twice the way from the resultant to the nearer edge, and 0 when it is outside the base."""
    nearer = np.minimum(resultant.moment, resultant.normal * span - resultant.moment)
    return positive(nearer) / np.maximum(resultant.normal, _TINY) * 2


def greatest(resultant: Resultant, span: float, breadth: float) -> Real:
    """The greater edge pressure of a base that takes no tension. It is cut off at 1000 times the mean."""
    share = effective_length(resultant, span) * (1 / span)
    ratio = np.where(share < 2 / 3, (4 / 3) / np.maximum(share, LEAST_SHARE), 4 - 3 * share)[()]
    return np.abs(resultant.normal) * ratio * (1 / (span * breadth))


def most_eccentric(resultants: Iterable[Resultant], span: float) -> Resultant:
    """For one set of values. Of equals it is the first."""
    return min(resultants, key=lambda each: round(float(effective_length(each, span)), 9))


def of(resultant: Resultant, span: float, breadth: float = 1.0, *, tension: bool = False) -> BasePressure:
    """For one set of values. Without `tension`, a base that the resultant misses has no pressures."""
    normal = float(resultant.normal)
    offset = float(eccentricity(resultant, span)) if normal > 0 else math.nan
    if tension or abs(offset) <= span / 6:
        mean, bending = normal / span, 6 * (normal * span / 2 - float(resultant.moment)) / span**2
        return BasePressure(offset, (mean - bending) / breadth, (mean + bending) / breadth)
    if not abs(offset) < span / 2:
        return BasePressure(offset, math.nan, math.nan)
    peak = 2 * normal / (3 * breadth * (span / 2 - abs(offset)))
    return BasePressure(offset, *((0.0, peak) if offset > 0 else (peak, 0.0)))


def explain(
    sheet: StepSheet, body: Body, resultant: Resultant, breadth: float, units: tuple[str, str]
) -> BasePressure:
    """The steps to `of` without tension. It follows `explain_sums`. `units` are of a force and a moment."""
    base, span = of(resultant, body.span, breadth), body.span
    sheet.known |= {"b": span, "A": span * breadth}
    if sheet.known.get("N") != resultant.normal:
        formula = stability.force_formulas(sheet, body, resultant.way, resultant.heave)[0]
        sheet.add(msg("Normal force"), "N", formula, resultant.normal, units[0], "published")
    if resultant.normal <= 0:
        return base
    label = msg("Moment of all loads about the toe")
    if resultant.way < 0 and body.sway.horizontal:
        label = msg("Moment of all loads about the toe, with the earthquake reversed")
    sheet.add(label, "M", "ΣM", resultant.moment, units[1])
    sheet.add(msg("Eccentricity"), "e", "{b}/2 − {M}/{N}", base.eccentricity, M, FORMULA)
    if math.isnan(base.toe):
        return base
    edges = (
        (msg("Pressure under the heel"), "σ_1", "−", base.heel),
        (msg("Pressure under the toe"), "σ_2", "+", base.toe),
    )
    for label, symbol, sign, pressure in edges:
        formula = f"{{N}}/{{A}}·(1 {sign} 6·{{e}}/{{b}})"
        if abs(base.eccentricity) > span / 6:
            formula = "2·{N}·{b}/(3·{A}·({b}/2 − |{e}|))" if pressure else "0"
        sheet.add(label, symbol, formula, pressure, KPA, FORMULA)
    return base
