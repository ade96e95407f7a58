"""Laws as JSON data that may be unfinished: changing a parameter, and turning one law into another."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy import special

from core.errors import InputError
from core.probability.kinds import FITTED_KINDS, LAW_KINDS
from core.probability.kinds.base import BOUNDS, LawKind, significant, tidy
from core.probability.laws import SHAPING, DesignRule, Law
from core.project.json_data import as_dict, is_number
from core.project.storage import Data
from core.structures.declarations import Input

# What one law hands to another as it was typed.
_MOMENTS = ("mean", "sd", "cv", "skew")
# What tells of a fit, and is not true of another law.
_OF_A_FIT = ("fitted_to", "fitted_by")


def is_law(value: Any) -> bool:
    return isinstance(value, dict) and "site" not in value


def read(data: Any) -> Law | None:
    try:
        return Law.read(data)
    except InputError:
        return None


def kind_of(data: Data) -> LawKind | None:
    return LAW_KINDS.get(str(data.get("law")))


def parameter_set(data: Data) -> tuple[str, ...]:
    """The parameters that the law is being given by. An emptied one is kept as "", and so counts."""
    kind = kind_of(data)
    return kind.closest_set(data) if kind else ()


def with_parameter(data: Data, name: str, value: Any) -> Data:
    if name in SHAPING:
        data = _without(data, "fitted_to")  # it keeps its method, whose errors `sample_size` stands for
    if value is None and name not in parameter_set(data):
        return _without(data, name)
    return {**data, name: "" if value is None else value}


def design_of(data: Data) -> tuple[str, Any]:
    """How the design value is given, "value" or a key of `DesignRule`, and its number."""
    design = data.get("design")
    ways = [way for way in DesignRule.model_fields if way in as_dict(design)]
    return (ways[0], as_dict(design)[ways[0]]) if ways else ("value", design)


def with_design(data: Data, way: str, value: Any) -> Data:
    return with_parameter(data, "design", value if way == "value" else {way: "" if value is None else value})


def with_design_given_by(data: Data, way: str) -> Data:
    """The same design value, given another way. In place of the mean, a fractile starts as 5 %."""
    if way == design_of(data)[0]:
        return data
    law = read(data)
    if law is None or law.design is None:
        return with_design(data, way, {"factor": 1, "fractile": 0.05}.get(way))
    mean = law.family.moments()[0]
    same = {
        "value": law.design_value,
        "factor": law.design_value / mean if mean else 1,
        "fractile": float(special.ndtr(law.family.score(np.asarray(law.design_value)))),
    }
    return with_design(data, way, significant(same[way]))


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
    kind, old_names = LAW_KINDS[law], parameter_set(data)
    names = names or kind.closest_set(set(data) & set(_MOMENTS))
    kept = _without(data, "law", "extend", *SHAPING, *(set(BOUNDS) & set(old_names)), *_OF_A_FIT)
    if law not in FITTED_KINDS:
        kept = _without(kept, "sample_size")
    if kind.points and kind.points.can_extend and data.get("basis") != "annual_max":
        kept["extend"] = "both"
    old = read({key: data[key] for key in ("law", *old_names) if key in data})
    values = _equivalents(old, kind) if old else {}
    values |= {key: data[key] for key in (old_names if law == data.get("law") else _MOMENTS) if key in data}
    return {"law": law, **kept, **{name: values.get(name, [] if kind.points else "") for name in names}}


def _equivalents(old: Law, kind: LawKind) -> Data:
    mean, sd = old.family.moments()
    if not (math.isfinite(mean) and math.isfinite(sd) and sd > 0):
        return {}
    cv = {"cv": significant(sd / abs(mean))} if mean else {}
    return {"mean": tidy(mean, sd), "sd": tidy(sd, sd), **cv, **kind.resembling(old.family, mean, sd)}


def _without(data: Data, *keys: str) -> Data:
    return {key: item for key, item in data.items() if key not in keys}
