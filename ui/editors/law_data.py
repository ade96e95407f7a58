"""Laws as JSON data: their names for parameters, and one law turned into another."""

from __future__ import annotations

import math
from typing import Any

from core.errors import InputError
from core.i18n import N_
from core.probability.families import Weibull
from core.probability.laws import PARAMETERS, Law
from core.project.storage import Data
from core.structures.declarations import Input
from ui.editors.scope import as_dict
from ui.widgets.values import is_number, shown

PARAMETER_LABELS = {
    "mean": N_("Mean"),
    "sd": N_("Standard deviation"),
    "cv": N_("Coefficient of variation"),
    "skew": N_("Skewness"),
    "location": N_("Location"),
    "scale": N_("Scale"),
    "shape": N_("Shape"),
    "lower": N_("Lower bound"),
    "upper": N_("Upper bound"),
    "design": N_("Design value"),
}
PAIRS = ("values", "exceedance")
_CURVE_POINTS = (0.999, 0.9, 0.5, 0.1, 0.01, 0.001, 0.0001)
_EULER = 0.5772156649


def is_law(value: Any) -> bool:
    return isinstance(value, dict) and "site" not in value


def read(data: Any) -> Law | None:
    try:
        return Law.read(data)
    except InputError:
        return None


def parameter_set(data: Data) -> tuple[str, ...]:
    """The parameters that the law is being given by. An emptied one is kept as "", and so counts."""
    sets = PARAMETERS.get(shown(data.get("law")), ((),))
    return max(sets, key=lambda names: len(set(names) & set(data)))


def with_parameter(data: Data, name: str, value: Any) -> Data:
    if value is None and name not in parameter_set(data):
        return {key: item for key, item in data.items() if key != name}
    return {**data, name: "" if value is None else value}


def around(value: Any, declared: Input) -> Data:
    """A law for an input that was fixed at `value`. Unless its spread is known, the engineer must give it."""
    start = as_dict(declared.start)
    usual = read(start)
    if usual and (not is_number(value) or usual.design_value == value):
        return start
    spread = {"cv": start["cv"]} if "cv" in start and value else {"sd": ""}
    basis = {} if declared.basis == "lifetime" else {"basis": declared.basis}
    return {"law": "normal", "mean": value if is_number(value) else "", **spread, **basis}


def converted(data: Data, law: str, names: tuple[str, ...] | None = None) -> Data:
    """`law` given by `names`, with the mean and the deviation of `data` as far as they are known."""
    if names is None:
        names = max(PARAMETERS[law], key=lambda names: len(set(names) & set(data) & {"mean", "sd", "cv"}))
    bounds = () if data.get("law") == "uniform" else ("lower", "upper")
    kept = {
        key: data[key] for key in (*bounds, "design", "change_per_year", "basis", "driver") if key in data
    }
    if law == "table" and data.get("basis") != "annual_max":
        kept["extend"] = "both"
    old = read({key: data[key] for key in ("law", *parameter_set(data)) if key in data})
    values = _equivalents(old, law) if old else {}
    values |= {key: data[key] for key in ("mean", "sd", "cv", "skew") if key in data}
    return {"law": law, **kept, **{name: values.get(name, [] if name in PAIRS else "") for name in names}}


def _equivalents(old: Law, law: str) -> Data:
    mean, sd = old.family.moments()
    if not (math.isfinite(mean) and math.isfinite(sd) and sd > 0):
        return {}
    # The mean of a level of 640.02 m needs the digits that its deviation of 0.1 m calls for.
    digits = 3 - math.floor(math.log10(sd))

    def tidy(value: float) -> float:
        return round(value, digits)

    values: Data = {"mean": tidy(mean), "sd": tidy(sd), "skew": 0}
    if mean:
        values["cv"] = float(f"{sd / abs(mean):.6g}")
    if law == "uniform":
        values |= {"lower": tidy(mean - math.sqrt(3) * sd), "upper": tidy(mean + math.sqrt(3) * sd)}
    elif law == "gev":
        scale = sd * math.sqrt(6) / math.pi
        values |= {"location": tidy(mean - _EULER * scale), "scale": tidy(scale), "shape": 0}
    elif law == "weibull" and 1e-6 * mean <= sd <= 1000 * mean:
        family = Weibull.with_moments(mean, sd)
        values |= {"scale": float(f"{family.scale:.6g}"), "shape": float(f"{family.shape:.6g}")}
    elif law == "discrete":
        values["values"] = [[tidy(mean - sd), 0.5], [tidy(mean + sd), 0.5]]
    elif law == "table":
        values["exceedance"] = [[chance, tidy(old.exceeded(chance))] for chance in _CURVE_POINTS]
    return values
