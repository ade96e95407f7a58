"""Earthquakes as a zoning map gives them: an intensity or an acceleration at one or two return periods.

The annual maximum of the acceleration is the Weibull law through those points.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from core.errors import InputError
from core.i18n import N_, Message, msg
from core.loads import attenuation
from core.probability.laws import Law
from core.structures import common
from core.structures.base import Formula
from core.structures.declarations import Input, InputTable

# With one return period, the shaking is taken to double, which is one point, from 500 to 5000 years.
USUAL_SHAPE = math.log(math.log(5000) / math.log(500)) / math.log(2)
# A shape below this makes the earthquake of 5000 years over five times that of 500.
_LEAST_SHAPE = USUAL_SHAPE / 2.5
_MOST_SHAPE = 20

# fmt: off
_PERIOD = Input("return_period", "T_r", N_("years"), N_("Return period"), start=500, low=10, high=1e6, fixed=True, usual=(50, 20_000))
_ABOUT = N_("At the site, with any increment for its soil. The first row is the design earthquake. A second row, best at 5000 years, sets how rare the stronger ones are.")
BY_INTENSITY = InputTable(
    "zoning_intensity", N_("Intensity on the zoning map"),
    (_PERIOD, Input("intensity", "I", N_("points"), N_("Intensity"), start=6, low=1, high=12, fixed=True, usual=(4, 10.5))),
    _ABOUT, common.EARTHQUAKE, named=False, max_rows=2,
)
BY_ACCELERATION = InputTable(
    "zoning_acceleration", N_("Acceleration on the zoning map"),
    (_PERIOD, Input("acceleration", "a", common.G, N_("Peak ground acceleration"), start=0.05, above=0, high=5, fixed=True, usual=(0.005, 1))),
    _ABOUT, common.EARTHQUAKE, named=False, max_rows=2,
)
TABLES = (BY_INTENSITY, BY_ACCELERATION)
INTENSITY_FORMULA = Formula(N_("Peak ground acceleration"), "a/g = 0.1·2^(I − 7)", "unconfirmed", "dbn_seismic", "site_acceleration")
_THROUGH_POINTS = Formula(N_("Law of the earthquakes, through the return periods of the map"), "1/T_r = exp(−(a/a_0)^s)", "derived")
_ONE_POINT = Formula(N_("Rarer earthquakes, where one return period is given"), "a_5000 = 2·a_500", "unconfirmed", "dbn_seismic", "zoning_growth")
# fmt: on


class Earthquakes(NamedTuple):
    law: Law
    design: float  # the acceleration of the earthquake combination, in g
    formulas: tuple[Formula, ...]


def starting_rows(table: InputTable) -> list[dict[str, Any]]:
    return [{column.name: column.start for column in table.columns}]


def earthquakes(table: InputTable, rows: Sequence[Mapping[str, float]]) -> Earthquakes:
    """Raises `InputError`, placed in the table, if no law of earthquakes passes through the rows."""
    measure = table.columns[1].name
    by_intensity = table is BY_INTENSITY
    shaking = [
        float(attenuation.acceleration(row[measure])) if by_intensity else row[measure] for row in rows
    ]
    rarity = [math.log(row["return_period"]) for row in rows]
    shape = USUAL_SHAPE if len(rows) == 1 else _shape(rarity, shaking, measure)
    law = {"law": "weibull", "scale": shaking[0] / rarity[0] ** (1 / shape), "shape": shape}
    return Earthquakes(
        # Only a combination that names an earthquake has one.
        Law.read({**law, "basis": "annual_max", "design": 0}),
        shaking[0],
        (*[INTENSITY_FORMULA] * by_intensity, _THROUGH_POINTS, *[_ONE_POINT] * (len(rows) == 1)),
    )


def _shape(rarity: list[float], shaking: list[float], measure: str) -> float:
    rarer, stronger = math.log(rarity[1] / rarity[0]), math.log(shaking[1] / shaking[0])
    if rarer == 0:
        raise InputError(msg("The two return periods must differ."), 1, "return_period")
    if not stronger / rarer >= 1 / _MOST_SHAPE:
        raise InputError(
            msg(
                "The rarer earthquake must be the stronger. Where two maps show the same intensity, keep only the shorter period."
            ),
            1,
            measure,
        )
    if rarer / stronger < _LEAST_SHAPE:
        raise InputError(
            msg(
                "The shaking grows too fast between these periods to be continued to rarer earthquakes. Maps round to whole points, so take periods further apart, such as 500 and 5000 years."
            ),
            1,
            measure,
        )
    return rarer / stronger


def describe(table: InputTable, rows: Sequence[Mapping[str, float]]) -> Message:
    law, design, _formulas = earthquakes(table, rows)
    return msg(
        "Design acceleration {design:.3g} g. Once in 5000 years: {rare:.2g} g. Once in 100 000 years: {rarest:.2g} g.",
        design=design,
        rare=law.exceeded(1 / 5000),
        rarest=law.exceeded(1e-5),
    )
