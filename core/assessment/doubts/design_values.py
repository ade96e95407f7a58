"""A design value and its law that tell different stories, so that k and the risk describe two structures."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from core.assessment.doubts import slips
from core.assessment.doubts.entries import TypedValue, combination_entry, input_entry, site_design_entries
from core.assessment.doubts.sensitivity import Move, Sensitivity
from core.doubts import Correction, Doubt
from core.i18n import Message, msg
from core.probability.arrays import Real
from core.probability.laws import Law
from core.project.json_data import is_number
from core.project.structure import Structure
from core.project.variables import Derived, Variable
from core.structures.base import Numbers
from core.structures.common import M_PER_S, G

# Return periods in years. Codes go up to 10,000 for both the maximum earthquake and the check flood.
_RAREST_EARTHQUAKE = 12_000
_RAREST_DESIGN_EARTHQUAKE = 5500
_COMMONEST_EARTHQUAKE = 30
_DESIGN_EARTHQUAKE = 500
_MAXIMUM_EARTHQUAKE = 5000
_RAREST_NORMAL_LEVEL = 200
_RAREST_EVENT = 110_000
_CHECK_EVENT = 10_000
# A design strength lies up to about 4 deviations under the mean.
_FARTHEST = 5
_SAME_STORY = 0.3  # a smaller relative difference is a partial factor, however narrow the law
_UNSAFE_SIDE = 0.5  # deviations
_RAISED = 1.5  # a strength under a short load is taken up to this many times higher

_CODE = "design_against_law"


def contradictions(
    structure: Structure, states: Sequence[Numbers], sensitivity: Sensitivity
) -> Iterator[Doubt]:
    """`states` holds the values of each combination."""
    for name, variable in structure.variables.items():
        entry, law = input_entry(structure, variable), variable.law
        stated = [
            combination_entry(structure, index, name)
            for index, combination in enumerate(structure.combinations)
            if name in combination.overrides
        ]
        in_combinations = len(stated)
        stated += [each for each in site_design_entries(structure, variable) if each not in stated]
        if law and law.basis == "lifetime":
            if entry.declared.basis == "lifetime":  # otherwise the basis is the doubt
                yield from _of_lifetime_law(
                    variable, entry, law, stated, in_combinations == len(states), sensitivity
                )
        elif _is_shaking(variable, entry):
            yield from _of_earthquakes(structure, variable, entry, stated)
        elif law:
            yield from _of_annual_law(entry, law, stated, [float(x[name]) for x in states])
        elif isinstance(variable.value, float) and entry.declared.basis != "lifetime":
            yield from _of_number(entry, variable.value, stated[:in_combinations])


def _is_shaking(variable: Variable, entry: TypedValue) -> bool:
    if isinstance(variable.value, Derived):
        return variable.site == "acceleration"
    return bool(variable.law) and (
        entry.declared.unit == G or "acceleration" in (variable.name, variable.site)
    )


def _value(entry: TypedValue) -> float:
    return entry.value if isinstance(entry.value, float) else entry.law.design_value if entry.law else 0.0


def _title(entry: TypedValue) -> Message:
    return msg("{name}, design value", name=entry.title) if entry.law else entry.title


def _use(entry: TypedValue, value: float) -> Correction | None:
    value = float(f"{value:.6g}" if entry.declared.is_elevation else f"{value:.3g}")
    if entry.law is None:
        return entry.number(value)
    return entry.changed_law(msg("Use {value}", value=entry.amount(value)), design=value)


def _of_lifetime_law(
    variable: Variable,
    entry: TypedValue,
    law: Law,
    stated: list[TypedValue],
    is_always_set: bool,
    sensitivity: Sensitivity,
) -> Iterator[Doubt]:
    if law.design is None and not stated:
        return
    low, median, high = law.family.value(np.array([-2.0, 0, 2])).tolist()
    for each in (*([entry] if law.design is not None else []), *stated):
        value = _value(each)
        side: Move = "low" if value < median else "high"
        other: Move = "high" if value < median else "low"
        beyond = _beyond(law, value, 1 if side == "high" else -1)
        deviations = abs(value - median) / (max(median - low, high - median) / 2 or math.inf)
        differs = entry.declared.is_elevation or abs(value - median) > _SAME_STORY * abs(median)
        # One of several combinations may lighten a load, as before the reservoir has silted up. A 0 is always meant.
        is_raised = not entry.declared.is_elevation and abs(value) > _RAISED * abs(median)
        is_general = each is entry or (is_always_set and len({_value(one) < median for one in stated}) == 1)
        matters = (each is not entry and sensitivity.harms(variable, side)) or (
            value != 0 and (is_general or is_raised)
        )
        values = {"name": _title(each), "value": entry.amount(value), "median": entry.amount(median)}
        if beyond < special.ndtr(-_FARTHEST) and differs and matters and deviations > 2:
            text = msg(
                "“{name}” is {value}, but its law lies around {median} and all but never gets there. If one of them was changed, change the other too.",
                **values,
            )
            yield each.doubt(_CODE, text, *_reconciling(entry, law, each, median), rests_on=law.dump())
        elif (
            each is entry
            and beyond < special.ndtr(-_UNSAFE_SIDE)
            and deviations > _UNSAFE_SIDE
            and not math.isclose(value, law.family.moments()[0], rel_tol=0.01)
            and sensitivity.harms(variable, other)
            and not sensitivity.harms(variable, side)
        ):
            text = msg(
                "“{name}” is {value}, which is more favourable than the middle of its law, {median}. So k comes out too high.",
                **values,
            )
            fractile = 0.05 if other == "low" else 0.95
            label = msg("Use the {percent:.0f} % value of the law", percent=100 * fractile)
            yield each.doubt(_CODE, text, entry.changed_law(label, design={"fractile": fractile}))


def _reconciling(
    entry: TypedValue, law: Law, stated: TypedValue, median: float
) -> Iterator[Correction | None]:
    """One of the two was changed, and nothing says which."""
    if stated is not entry:
        return
    fractile = 0.05 if law.design_value < median else 0.95
    label = msg("Use the {percent:.0f} % value of the law", percent=100 * fractile)
    yield entry.changed_law(label, design={"fractile": fractile})
    at_fractile = law.exceeded(1 - fractile)
    if is_number(law.design) and at_fractile * law.design_value > 0 and not entry.declared.is_elevation:
        keys = slips.scaled(law, law.design_value / at_fractile) | {"design": law.design_value}
        yield entry.changed_law(msg("Move the law to the design value"), **keys)


def _beyond(law: Law, value: float, sign: int) -> float:
    """The chance of this value or a more extreme one."""
    nudged = value - sign * 1e-9 * max(abs(value), 1e-9)
    if (bound := law.upper if sign > 0 else law.lower) is not None and math.isclose(value, bound):
        return 0.01  # the engineer designs for the bound itself
    return float(special.ndtr(-sign * law.family.score(np.array([nudged]))[0]))


def _of_earthquakes(
    structure: Structure, variable: Variable, entry: TypedValue, stated: list[TypedValue]
) -> Iterator[Doubt]:
    """The weakest is the design earthquake, unless its combination has a γ_n of its own, as a maximum one does."""
    law, name = variable.law, variable.name
    shaking = sorted((each for each in _with_design(entry, stated) if _value(each) > 0), key=_value)
    maximal = {each.overrides.get(name) for each in structure.combinations if each.spec.gamma_n}
    rests_on = [each.law.dump() for each in (variable, *_sources(structure, variable)) if each.law]
    for each in (each for each in shaking if each.is_typed):
        value = _value(each)
        chance = _beyond(law, value, 1) if law else _shaking_beyond(structure, variable, value)
        is_design = each is shaking[0] and value not in maximal
        if chance < 1 / (_RAREST_DESIGN_EARTHQUAKE if is_design else _RAREST_EARTHQUAKE):
            text = _too_rare(each, chance)
        elif each is shaking[-1] and chance > 1 / _COMMONEST_EARTHQUAKE:
            text = msg(
                "“{name}” is {value}, but by its law that happens once in {years} years, far too often for a design earthquake. So k comes out too high.",
                name=_title(each),
                value=each.amount(value),
                years=round(1 / chance),
            )
        else:
            continue
        period = _DESIGN_EARTHQUAKE if each is shaking[0] else _MAXIMUM_EARTHQUAKE
        offered = []
        if law and (by_law := law.exceeded(1 / period)) > 0:
            keys = slips.scaled(law, value / by_law) | {"design": law.dump().get("design")}
            label = msg("Scale the law to give it once in {years} years", years=period)
            scaling = entry.changed_law(label, **keys) if each.at_site == entry.at_site else None
            offered = [scaling, _use(each, by_law)]
        yield each.doubt(_CODE, text, *offered, rests_on=rests_on)


def _of_annual_law(
    entry: TypedValue, law: Law, stated: list[TypedValue], used: list[float]
) -> Iterator[Doubt]:
    sign = -1 if law.basis == "annual_min" else 1
    worst = max(_with_design(entry, stated), key=lambda each: sign * _value(each), default=None)
    if worst is None:
        return
    checked = _use(worst, law.exceeded(1 / _CHECK_EVENT if sign > 0 else 1 - 1 / _CHECK_EVENT))
    if (chance := _beyond(law, _value(worst), sign)) < 1 / _RAREST_EVENT:
        yield worst.doubt(_CODE, _too_rare(worst, chance), checked, rests_on=law.dump())
    # A wind, like an earthquake, may be left at an everyday value beside the flood.
    elif entry.declared.unit != M_PER_S and _never_reached(law, used, sign):
        text = msg(
            "“{name}” is {value}, but its law passes that in every year, and no combination goes further. So k comes out too high.",
            name=_title(worst),
            value=worst.amount(_value(worst)),
        )
        yield worst.doubt(_CODE, text, checked, rests_on=law.dump())
    for normal in (each for each in stated if each.at_site and each.path == ("inputs", "normal_level")):
        if (chance := _beyond(law, _value(normal), sign)) < 1 / _RAREST_NORMAL_LEVEL:
            yield normal.doubt(_CODE, _too_rare(normal, chance), rests_on=law.dump())


def _with_design(entry: TypedValue, stated: list[TypedValue]) -> list[TypedValue]:
    return [*stated, entry] if entry.law and entry.law.design is not None else stated


def _too_rare(entry: TypedValue, chance: float) -> Message:
    values = {"name": _title(entry), "value": entry.amount(_value(entry))}
    if chance < 1e-9:
        return msg(
            "“{name}” is {value}, but by its law that never happens. The trials then miss the event that the structure is designed for. If one of them was changed, change the other too.",
            **values,
        )
    return msg(
        "“{name}” is {value}, but by its law that happens once in {years} years. The trials then hardly meet the event that the structure is designed for. If one of them was changed, change the other too.",
        years=int(float(f"{1 / chance:.2g}")),
        **values,
    )


def _never_reached(law: Law, used: list[float], sign: int) -> bool:
    common, median, rare = law.family.value(sign * np.array([-3.0, 0, 3])).tolist()
    limit = min(sign * common, sign * median - abs(rare - median) / 3)
    return all(sign * value < limit for value in used)


def _sources(structure: Structure, variable: Variable) -> list[Variable]:
    needs = variable.value.needs if isinstance(variable.value, Derived) else ()
    return [structure.variables[need] for need in needs]


def _shaking_beyond(structure: Structure, variable: Variable, value: float) -> float:
    """The annual chance that any of the seismic sources, which are independent, shakes the site so hard."""
    sources, derived = _sources(structure, variable), variable.value
    if not isinstance(derived, Derived) or not any(each.law for each in sources):
        return 1 / _DESIGN_EARTHQUAKE  # nothing to compare with
    z = np.linspace(-3, 7, 201)
    calm: list[Real] = [each.law.exceeded(0.5) if each.law else each.value for each in sources]  # type: ignore[misc]
    chance = 0.0
    for index, source in enumerate(sources):
        if source.law:
            shaking = derived.function(*calm[:index], source.law.family.value(z), *calm[index + 1 :])
            reached = z[np.broadcast_to(shaking, z.shape) >= value]
            if reached.size and (source.law.basis != "lifetime" or not chance):
                chance += (1 - chance) * float(special.ndtr(-reached[0]))
    return chance


def _of_number(entry: TypedValue, number: float, stated: list[TypedValue]) -> Iterator[Doubt]:
    sign = 1 if entry.declared.basis == "annual_max" else -1
    worst = max(stated, key=lambda each: sign * _value(each), default=None)
    if worst and sign * _value(worst) > sign * number:
        text = msg(
            "“{name}” is {number} in every trial, although a combination takes it as {value}. So the risk leaves that event out. Give the input a law of its annual extreme.",
            name=entry.title,
            number=entry.amount(number),
            value=entry.amount(_value(worst)),
        )
        yield entry.doubt("event_not_drawn", text, rests_on=_value(worst))
