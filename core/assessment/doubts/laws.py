"""Laws that hide the danger: by their basis, an end, the wrong tail, or a scatter typed in the wrong way."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from core.assessment.doubts.entries import TypedValue, input_entry
from core.assessment.doubts.sensitivity import Move, Sensitivity
from core.assessment.flood import POOL
from core.doubts import Correction, Doubt
from core.i18n import N_, msg
from core.probability.families import Z_LIMIT
from core.probability.kinds import EXTREME_KINDS
from core.probability.kinds.base import RARE_SIDE
from core.probability.laws import BASIS_LABELS, Basis, Law
from core.project.structure import Structure
from core.project.variables import Variable

_OPPOSITE: dict[Basis, Basis] = {"annual_max": "annual_min", "annual_min": "annual_max"}
_MOVES: dict[int, Move] = {-1: "low", 1: "high"}
_END_WITHIN = 6  # deviations from the median
_LEAST_GEV_SHAPE = 0.02  # under it the law is all but Gumbel's, with either sign
_LENGTHS_AND_TEMPERATURES = ("m", "mm", "km", "°C")
_LEAST_CV = 0.003
_FASTEST_CHANGE = 0.05  # per year


def doubtful_laws(structure: Structure, sensitivity: Sensitivity) -> Iterator[Doubt]:
    life = structure.criteria.service_life
    for variable in structure.variables.values():
        if (law := variable.law) is None:
            continue
        entry = input_entry(structure, variable)
        # Each of these distorts the law so much that the next ones would only echo it.
        doubt = (
            _scatter(entry, law)
            or _drawn_once(entry, law)
            or _helpful_extreme(structure, variable, entry, law, sensitivity)
            or _wrong_tail(variable, entry, law, sensitivity)
            or _unasked_end(variable, entry, law, sensitivity)
        )
        yield from filter(None, (doubt, _change(entry, law, life)))


def _with_basis(entry: TypedValue, basis: Basis) -> Correction | None:
    return entry.changed_law(msg("Make it: {kind}", kind=msg(BASIS_LABELS[basis])), basis=basis)


def _drawn_once(entry: TypedValue, law: Law) -> Doubt | None:
    if entry.declared.basis == "lifetime" or law.basis != "lifetime":
        return None
    text = msg(
        "The law of “{name}” is drawn once per service life, as if every year were the same. If it describes one year, mark it as an annual extreme, or the risk comes out far too low.",
        name=entry.title,
    )
    return entry.doubt("drawn_once", text, _with_basis(entry, entry.declared.basis))


def _helpful_extreme(
    structure: Structure, variable: Variable, entry: TypedValue, law: Law, sensitivity: Sensitivity
) -> Doubt | None:
    if law.basis == "lifetime":
        return None
    pools = [each for each in structure.variables.values() if POOL in (each.name, each.site) and each.law]
    if law.basis == "annual_max" and any(pool.stream == variable.stream for pool in pools):
        return None  # trials pass through the lower levels of a flood
    is_asked = law.basis == entry.declared.basis
    if is_asked and sensitivity.helps(variable, "ordinary"):
        return None  # the type asks for this extreme, and some mode suffers from it
    is_reversed = entry.declared.basis == _OPPOSITE[law.basis] and sensitivity.harms(variable, "ordinary")
    if not (is_reversed or sensitivity.weakens(variable, "ordinary")):
        return None
    text = msg(
        N_(
            "Trials take the highest “{name}” of the whole service life, but a lower value is the dangerous one. The structure must also stand in the other years."
        )
        if law.basis == "annual_max"
        else N_(
            "Trials take the lowest “{name}” of the whole service life, but a higher value is the dangerous one. The structure must also stand in the other years."
        ),
        name=entry.title,
    )
    return entry.doubt(
        "helpful_extreme", text, None if is_asked else _with_basis(entry, _OPPOSITE[law.basis])
    )


def _wrong_tail(variable: Variable, entry: TypedValue, law: Law, sensitivity: Sensitivity) -> Doubt | None:
    """The laws of extremes have one long tail and one very short one."""
    if not (side := law.kind.long_side(law.given)):
        return None
    long, short, mirror = _MOVES[side], _MOVES[-side], EXTREME_KINDS[-side].name
    if (
        RARE_SIDE.get(law.basis) == side
        or not sensitivity.is_dangerous(variable, short)
        or sensitivity.index(variable, long) <= sensitivity.index(variable, short)
    ):
        return None
    text = msg(
        N_(
            "Low values of “{name}” are the dangerous ones, but its law is one of maxima, with almost no low tail."
        )
        if short == "low"
        else N_(
            "High values of “{name}” are the dangerous ones, but its law is one of minima, with almost no high tail."
        ),
        name=entry.title,
    )
    label = msg("Make it: {kind}", kind=msg(EXTREME_KINDS[-side].label))
    if law.mean is not None:
        return entry.doubt("wrong_tail", text, entry.changed_law(label, law=mirror))
    mean, sd = (float(f"{moment:.5g}") for moment in _bare(law).family.moments())
    same = entry.changed_law(label, law=mirror, mean=mean, sd=sd, location=None, scale=None, shape=None)
    return entry.doubt("wrong_tail", text, same)


def _unasked_end(variable: Variable, entry: TypedValue, law: Law, sensitivity: Sensitivity) -> Doubt | None:
    if law.kind.applies_bounds:  # its ends are what the engineer typed
        return None
    for sign, side in _MOVES.items():
        # An annual maximum starts from its ordinary value, and an annual minimum ends at it.
        if law.basis == ("annual_max" if side == "low" else "annual_min"):
            continue
        if not sensitivity.is_dangerous(variable, side) or not _ends(law, sign):
            continue
        end = float(law.family.value(np.asarray(sign * Z_LIMIT)))
        if end <= max(entry.declared.low, entry.declared.above) or end >= entry.declared.high:
            continue
        values = {"name": entry.title, "end": entry.amount(end)}
        if law.exceedance:
            text = msg(
                "The table of “{name}” stays level at {end}, so no trial is lower, although low values are the dangerous ones. Extend the table, or give it a lower bound if that is meant.",
                **values,
            )
            return entry.doubt("law_end", text, entry.changed_law(msg("Extend the table"), extend="both"))
        if law.kind.shape_has_two_signs and side == "high":
            text = msg(
                "The law of “{name}” ends at {end}, so no trial is higher. Here a positive GEV shape gives an upper end; most books write the shape with the other sign.",
                **values,
            )
            flipped = entry.changed_law(msg("Change the sign of the shape"), shape=-(law.shape or 0))
            return entry.doubt("law_end", text, flipped)
        text = msg(
            "The law of “{name}” ends at {end}, on its dangerous side, so no trial goes beyond. Check its skew, or choose a law without an end.",
            **values,
        )
        return entry.doubt("law_end", text)
    return None


def _ends(law: Law, sign: int) -> bool:
    """Whether the law has an end on this side that is near, not 0, and not the engineer's own bound."""
    z = sign * np.array([-2.0, 0, 2, 30, Z_LIMIT])
    other, median, near, far, end = _bare(law).family.value(z).tolist()
    deviation = max(abs(near - median), abs(other - median)) / 2
    if (bound := law.upper if sign > 0 else law.lower) is not None and sign * (end - bound) >= 0:
        return False
    if law.exceedance:
        (chance, first), (_chance, second) = sorted(law.exceedance, reverse=True)[:2]
        return sign < 0 and not law.extend and second > first and chance < 1 - 1e-6
    if law.kind.shape_has_two_signs and sign > 0:
        return (law.shape or 0) >= _LEAST_GEV_SHAPE
    is_near = abs(end - far) < 0.01 * deviation and abs(end - median) < _END_WITHIN * deviation
    return bool(is_near and abs(end) > 0.01 * deviation)


def _bare(law: Law) -> Law:
    """Without its bounds and its curve."""
    data = law.dump()
    added = {"lower", "upper", "curve", "design"}
    return Law.read({key: data[key] for key in data.keys() - added}) if added & data.keys() else law


def _scatter(entry: TypedValue, law: Law) -> Doubt | None:
    declared = entry.declared
    # The shaking of a year does scatter by several times its mean, and an own formula may hold anything.
    largest = 5 if declared.unit == "g" or entry.name == "acceleration" else 1.2 if declared.label else 2
    if law.cv is not None and law.cv >= largest:
        text = msg(
            "The coefficient of variation of “{name}” is {cv}, a deviation of {cv} times the mean. If {cv} % was meant, it is {meant}.",
            name=entry.title,
            cv=law.cv,
            meant=law.cv / 100,
        )
        return entry.doubt("scatter", text, _with_cv(entry, law.cv / 100))
    if not (law.mean and declared.usual) or declared.unit == "g" or law.curve:
        return None
    low, high = declared.usual
    if not low <= law.mean <= high:
        return None
    sd = law.sd or (law.cv or 0) * abs(law.mean)
    is_positive = max(declared.low, declared.above) >= 0
    if sd > (high - low) / 3 or (is_positive and sd > 1.2 * law.mean):
        text = msg(
            "The deviation of “{name}” is {sd}, unusually large for a mean of {mean}.",
            name=entry.title,
            sd=entry.amount(sd),
            mean=entry.amount(law.mean),
        )
        return entry.doubt("scatter", text, _with_cv(entry, sd / 100) if law.sd and 1 <= sd <= 50 else None)
    if low > 0 and declared.unit not in _LENGTHS_AND_TEMPERATURES and 0 < sd < _LEAST_CV * law.mean:
        text = msg(
            "The deviation of “{name}” is {sd}, next to nothing for a mean of {mean}. A coefficient of variation is a share, and has a field of its own.",
            name=entry.title,
            sd=entry.amount(sd),
            mean=entry.amount(law.mean),
        )
        meant = law.sd or 100 * (law.cv or 0)
        return entry.doubt("scatter", text, _with_cv(entry, meant) if 0.01 <= meant <= 0.6 else None)
    return None


def _with_cv(entry: TypedValue, cv: float) -> Correction | None:
    cv = float(f"{cv:.12g}")
    return entry.changed_law(msg("Use a coefficient of variation of {cv}", cv=cv), cv=cv, sd=None)


def _change(entry: TypedValue, law: Law, life: float) -> Doubt | None:
    rate = law.change_per_year
    if abs(rate) <= _FASTEST_CHANGE and rate * (life - 1) > -1:
        return None
    text = msg(
        "“{name}” changes by {percent} % a year, to {times:.3g} times its value in the last year. If {rate} % was meant, it is {meant}.",
        name=entry.title,
        percent=100 * rate,
        times=1 + rate * (life - 1),
        rate=rate,
        meant=rate / 100,
    )
    label = msg("Use {value}", value=rate / 100)
    return entry.doubt(
        "fast_change", text, entry.changed_law(label, change_per_year=float(f"{rate / 100:.12g}"))
    )
