"""The laws that are stated outright and never fitted: by two bounds, by a list of values, or by a curve."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import N_, msg
from core.probability import families
from core.probability.derived_families import Mapped, Polyline
from core.probability.families import Family
from core.probability.kinds.base import Given, LawKind, PointTable, tidy

_USUAL_EXCEEDANCES = (0.999, 0.9, 0.5, 0.1, 0.01, 0.001, 0.0001)


class UniformKind(LawKind):
    name, label = "uniform", N_("Uniform")
    parameter_sets = (("lower", "upper"),)
    applies_bounds = True

    def build(self, given: Given) -> Family:
        return families.Uniform(given["lower"], given["upper"])

    def resembling(self, other: Family, mean: float, sd: float) -> dict[str, Any]:
        return {"lower": tidy(mean - math.sqrt(3) * sd, sd), "upper": tidy(mean + math.sqrt(3) * sd, sd)}


class DiscreteKind(LawKind):
    name, label = "discrete", N_("Discrete")
    parameter_sets = (("values",),)
    points = PointTable("values", N_("Probability"), probability_first=False)
    applies_bounds = True

    def build(self, given: Given) -> Family:
        pairs = given["values"]
        for row, (_value, probability) in enumerate(pairs):
            if not 0 <= probability <= 1:
                raise InputError(
                    msg("The probability {value} must lie between 0 and 1.", value=probability),
                    "values",
                    row,
                    1,
                )
        total = math.fsum(probability for _value, probability in pairs)
        if abs(total - 1) > 1e-6:
            raise InputError(msg("The probabilities add up to {total:.7g}, not to 1.", total=total), "values")
        lower, upper = given.get("lower", -math.inf), given.get("upper", math.inf)
        kept = [pair for pair in pairs if pair[1] > 0 and lower <= pair[0] <= upper]
        if not kept:
            raise InputError(msg("The law has no values between these bounds."), "values")
        return families.Discrete(kept)

    def resembling(self, other: Family, mean: float, sd: float) -> dict[str, Any]:
        return {"values": [[tidy(mean - sd, sd), 0.5], [tidy(mean + sd, sd), 0.5]]}


class ExceedanceCurveKind(LawKind):
    """Straight on normal probability paper between its points."""

    name, label = "table", N_("Exceedance curve")
    parameter_sets = (("exceedance",),)
    points = PointTable(
        "exceedance",
        N_("Probability of a higher value"),
        probability_first=True,
        help=N_(
            "Type 0.01 or 1 %. The curve is extended past the rarest point. Before the most frequent point it is level, unless you extend it there too."
        ),
        can_extend=True,
    )

    def build(self, given: Given) -> Family:
        pairs = given["exceedance"]
        if len(pairs) < 2:
            raise InputError(msg("An exceedance curve needs at least two points."), "exceedance")
        for row, (probability, _value) in enumerate(pairs):
            if not 0 < probability < 1:
                raise InputError(
                    msg(
                        "The probability {value} must be above 0 and below 1. Write 1 % as 0.01.",
                        value=probability,
                    ),
                    *("exceedance", row, 0),
                )
        ordered = sorted(pairs, reverse=True)
        for frequent, rare in pairwise(ordered):
            if rare[0] == frequent[0]:
                raise InputError(msg("The probability {value} is given twice.", value=rare[0]), "exceedance")
            if rare[1] < frequent[1]:
                raise InputError(
                    msg(
                        "The table is out of order: {rare} is exceeded less often than {frequent}, so it must be higher.",
                        rare=rare[1],
                        frequent=frequent[1],
                    ),
                    *("exceedance", pairs.index(rare), 1),
                )
        points = [(-special.ndtri(probability), value) for probability, value in ordered]
        return Mapped(families.Normal(0.0, 1.0), Polyline(points, both_ends="extend" in given))

    def resembling(self, other: Family, mean: float, sd: float) -> dict[str, Any]:
        values = other.value(-special.ndtri(np.array(_USUAL_EXCEEDANCES)))
        return {"exceedance": [[p, tidy(x, sd)] for p, x in zip(_USUAL_EXCEEDANCES, values, strict=True)]}
