"""What a value that is out of range was probably meant to be."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from core.assessment.doubts.entries import TypedValue
from core.doubts import Correction
from core.i18n import N_, Message, msg
from core.norms import GRAVITY
from core.probability.laws import Law
from core.project.json_data import as_dict, is_number
from core.structures.declarations import Input

_PER_CENT = N_("per cent")
_FORCES = {N_("N"): 1e-3, N_("MN"): 1e3, N_("tonnes-force"): GRAVITY}
# By an input's unit: the units that people type in its place, each with its factor.
_OTHER_UNITS: dict[str, dict[str, float]] = {
    "MPa": {N_("kPa"): 1e-3, N_("kgf/cm²"): GRAVITY / 100, N_("Pa"): 1e-6, N_("GPa"): 1e3},
    "kPa": {N_("MPa"): 1e3, N_("kgf/cm²"): 10 * GRAVITY, N_("Pa"): 1e-3},
    "kN/m³": {N_("t/m³"): GRAVITY, N_("kg/m³"): GRAVITY / 1e3, N_("N/m³"): 1e-3, N_("MN/m³"): 1e3},
    "kN": _FORCES,
    "kN/m": _FORCES,
    "cm²/m": {N_("mm²/m"): 1e-2, N_("m²/m"): 1e4},
    "mm": {N_("m"): 1e3, N_("cm"): 10},
    "m": {N_("mm"): 1e-3, N_("cm"): 1e-2},
    "km": {N_("m"): 1e-3},
    "m/s": {N_("km/h"): 1 / 3.6, N_("km/s"): 1e3},
    "g": {N_("m/s²"): 1 / GRAVITY, _PER_CENT: 1e-2},
    "°": {N_("radians"): 180 / math.pi},
    "": {_PER_CENT: 1e-2},
}
# A shifted decimal mark explains any value, so a unit that explains it nearly as well comes first.
_SHIFT_PENALTY = 0.35
_USUAL_CV = 0.1


class Slip(NamedTuple):
    factor: float
    meant: float
    guess: Message  # a sentence


def likely_slips(entry: TypedValue, value: float, low: float, high: float) -> list[Slip]:
    """At most two ways to bring `value` between `low` and `high`, the likelier first."""
    typical = _typical(entry.declared, low, high)
    found: list[tuple[float, Slip]] = []

    def consider(factor: float, penalty: float, guess: Callable[[Message], Message]) -> None:
        meant = _rounded(value * factor, 12 if math.log10(abs(factor)).is_integer() else 3)
        if meant and low <= meant <= high and not entry.declared.out_of_range(meant):
            distance = abs(math.log10(abs(meant / typical))) if typical else abs(math.log10(abs(factor)))
            found.append((distance + penalty, Slip(factor, meant, guess(entry.amount(meant)))))

    consider(-1, -1, lambda meant: msg("With the other sign, it is {meant}.", meant=meant))
    for unit, factor in _OTHER_UNITS.get(entry.declared.unit, {}).items():
        if entry.declared.label or entry.declared.unit:
            consider(factor, 0, _typed_in(unit))
    for power in (1, -1, 2, -2, 3, -3, 6, -6):
        consider(
            10.0**power,
            _SHIFT_PENALTY,
            lambda meant: msg("If the decimal mark has slipped, it is {meant}.", meant=meant),
        )
    found.sort(key=lambda each: each[0])
    near = [slip for distance, slip in found if distance < found[0][0] + 0.6]
    return list({slip.meant: slip for slip in reversed(near)}.values())[::-1][:2]


def correction(entry: TypedValue, slip: Slip, low: float, high: float) -> Correction | None:
    """For a law, all its values move, except a design value or a deviation that is right as it is."""
    if (law := entry.law) is None:
        return entry.number(slip.meant)
    keys = scaled(law, slip.factor)
    if is_number(law.design) and low <= law.design_value <= high:
        keys.pop("design")
    if law.sd and keys.get("mean") and keys.get("sd"):
        start = as_dict(entry.declared.start)
        usual = start.get("cv") or abs(start.get("sd", 0) / (start.get("mean") or 1)) or _USUAL_CV
        keys["sd"] = min(law.sd, keys["sd"], key=lambda sd: abs(math.log(sd / abs(keys["mean"]) / usual)))
    return entry.changed_law(msg("Use {value}", value=entry.amount(slip.meant)), **keys)


def scaled(law: Law, factor: float) -> dict[str, Any]:
    """The keys that change when every value of the law is multiplied by `factor`."""
    digits = 12 if math.log10(abs(factor)).is_integer() else 3

    def times(value: float) -> float:
        return _rounded(value * factor, digits)

    data = law.dump()
    keys: dict[str, Any] = {"design": times(data["design"])} if is_number(data.get("design")) else {}
    if "curve" in data:
        return keys | {"curve": [[x, times(y)] for x, y in data["curve"]]}
    keys |= {key: times(data[key]) for key in ("mean", "location", "lower", "upper") if key in data}
    keys |= {key: abs(times(data[key])) for key in ("sd", "scale") if key in data}
    if "log_mean" in data:
        keys["log_mean"] = data["log_mean"] + math.log10(abs(factor))
    if "values" in data:
        keys["values"] = [[times(value), chance] for value, chance in data["values"]]
    if "exceedance" in data:
        keys["exceedance"] = [[chance, times(value)] for chance, value in data["exceedance"]]
    return keys


def _typed_in(unit: str) -> Callable[[Message], Message]:
    return lambda meant: msg("If it was typed in {unit}, it is {meant}.", unit=msg(unit), meant=meant)


def _typical(declared: Input, low: float, high: float) -> float | None:
    start = as_dict(declared.start).get("mean", declared.start)
    for value in (start, declared.default):
        if is_number(value) and value and low <= value <= high:
            return float(value)
    if not math.isfinite(high - low):
        return None
    return math.sqrt(low * high) if low > 0 else (low + high) / 2


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
