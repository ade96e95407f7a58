"""The value of one input that just meets the allowable risk, and the value that just meets k_n."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from scipy import special

from core.assessment import search
from core.assessment.checks import check_structure
from core.assessment.doubts import doubts_about
from core.assessment.fingerprint import sizing_fingerprint
from core.assessment.influence import typical_reserve
from core.assessment.results import Side, Sizing, SizingPoint, Volumes
from core.assessment.running import Progress, Recorder, Runner, sampler_settings
from core.assessment.solving import System, solve
from core.errors import InputError
from core.i18n import Message, msg
from core.probability.laws import Law
from core.project.json_data import Edits
from core.project.model import RunSettings
from core.project.structure import Structure
from core.project.variables import Variable

# Far from the answer, the side that a value is on is all that matters.
_ROUGH = 0.25
# The change in reliability index over which the final slope is taken.
_SLOPE_SPAN = 0.2
_EXPECTED_RUNS = 12
_VERY_SAFE = 1e-4
_ATTEMPTS = 6  # at a round value that passes


def size_of(variable: Variable) -> float | None:
    """What sizing moves: a number, or the mean of a law. None where the input has neither."""
    value = variable.value
    if isinstance(value, Law):
        return None if value.curve else value.mean
    return value if isinstance(value, float) else None


def sizable(structure: Structure) -> list[Variable]:
    """What a designer would change comes first: the type's main size, its other sizes, then its other remedies."""

    def rank(variable: Variable) -> tuple[bool, ...]:
        declared = variable.declared
        is_main = variable.name == structure.type.main_size
        return not is_main, not declared.sizing, not (declared.sizing and declared.fixed), bool(variable.site)

    return sorted((each for each in structure.variables.values() if size_of(each) is not None), key=rank)


def sized_value(variable: Variable, size: float) -> float | dict[str, Any]:
    """As JSON data. A law keeps its sd or cv, whichever was entered. Its design value and bounds move with it."""
    if (law := variable.law) is None:
        return float(size)
    mean, data = law.mean or 0.0, law.dump()
    for key in {"design", "lower", "upper"} & set(data):
        if not isinstance(data[key], dict):  # a design rule follows the law by itself
            data[key] = float(f"{data[key] * size / mean if law.cv else data[key] + size - mean:.12g}")
    return data | {"mean": size}


def resized(structure: Structure, name: str, size: float) -> Structure:
    """Raises `InputError` for a size that is impossible, by itself or beside the others."""
    variable = structure.variable(name)
    value = sized_value(variable, size)
    if isinstance(value, dict):
        return structure.with_variable(replace(variable, value=Law.read(value)))
    if problem := variable.declared.out_of_range(value):
        raise InputError(problem)
    return structure.with_variable(replace(variable, value=value))


def applying(structure: Structure, study: Sizing) -> Edits:
    """The edits of the structure that give it the answer. None for a quantity of the site, which is shared."""
    variable = structure.variable(study.input)
    if study.answer is None or variable.site:
        return {}
    # A size is now the design's. Any other value is a demand on the ground or the works, and yet to be shown.
    source = "design" if variable.declared.sizing and not variable.law else "assumed"
    return {variable.path: sized_value(variable, study.answer), ("sources", variable.name): source}


def sizing(structure: Structure, name: str, settings: RunSettings, runner: Runner | None = None) -> Sizing:
    """Where several values meet a criterion, the search returns one near the present value."""
    variable = structure.variable(name)
    if (current := size_of(variable)) is None:
        raise InputError(msg("Only a number, or a law entered by its mean, can be sized."), *variable.path)
    study = _Study(structure, name, settings, runner or Runner())
    step = search.natural_step(variable, current, study.typical_excess)
    for_k, k_holds = study.meet_k(current, step)
    if for_k is not None:  # the two criteria seldom lie far apart
        step = math.copysign(max(abs(for_k - current) / 4, step), for_k - current)
    met, answer = _Met(), None
    with suppress(_Cancelled):
        met = study.meet_risk(current, step)
        answer = study.meet_both(_Met(for_k, holds=k_holds), met, variable.declared.is_elevation)
    for_risk, low, high, risk_holds = met
    cancelled = study.runner.cancel.is_set()
    warnings: list[Message] = []
    if for_risk is None and not cancelled:
        safe = bool(study.points) and all(
            point.annual.p <= study.allowable for point in study.points.values()
        )
        warnings.append(
            msg("The risk is within the allowable value at every value tried.")
            if safe
            else msg("No value that was tried brings the risk to the allowable value.")
        )
    if for_k is None:
        warnings.append(
            msg("k reaches k_n at every value tried.")
            if (study.k_excess(current) or 0) >= 0
            else msg("No value that was tried brings k to k_n.")
        )
    if answer is None and not cancelled and for_k is not None and for_risk is not None:
        warnings.append(msg("No value that was tried meets both criteria at once."))
    if answer is not None:
        known = {doubt.key for doubt in doubts_about(structure)}
        warnings += [
            msg("At {value} a new doubt arises. {text}", value=answer, text=doubt.message)
            for doubt in doubts_about(resized(structure, name, answer))
            if doubt.key not in known
        ]
    if any(name in combination.overrides for combination in structure.combinations):
        warnings.append(msg("A load combination that sets this input keeps its own value."))
    return Sizing(
        input=name,
        current=current,
        for_risk=for_risk,
        low=low,
        high=high,
        for_k=for_k,
        risk_holds=risk_holds,
        k_holds=k_holds,
        points=tuple(study.points[size] for size in sorted(study.points)),
        answer=answer,
        volumes=study.volumes(current=current, for_k=for_k, for_risk=for_risk, answer=answer),
        warnings=tuple(warnings),
        **study.recorder.record(
            sizing_fingerprint(structure, settings.basis),
            study.trials,
            "cancelled" if cancelled else "precision",
        ),
    )


class _Cancelled(Exception):
    pass


class _Met(NamedTuple):
    value: float | None = None
    low: float | None = None
    high: float | None = None
    holds: Side | None = None


def _safe_side(span: search.Bracket) -> Side:
    return "above" if span.slope > 0 else "below"


class _Study:
    def __init__(self, structure: Structure, name: str, settings: RunSettings, runner: Runner) -> None:
        self.settings, self.runner = settings, runner
        self.allowable = structure.criteria.allowable.value
        self.recorder = Recorder(settings, structure.criteria.service_life, runner)
        self.points: dict[float, SizingPoint] = {}
        self.trials = 0

        @cache
        def case(size: float) -> Structure | None:
            try:
                return resized(structure, name, size)
            except InputError:
                return None

        self._case, self.k_excess = case, cache(self._k_excess)

    def volumes(self, **sizes: float | None) -> Volumes | None:
        found = {
            key: volume
            for key, size in sizes.items()
            if size is not None
            and (case := self._case(size))
            and (volume := case.equations.concrete_volume(case.values(case.combinations[0])))
        }
        if "current" not in found or len({volume.value for volume in found.values()}) < 2:
            return None
        return Volumes(unit=found["current"].unit, **{key: float(each.value) for key, each in found.items()})

    def _k_excess(self, size: float) -> float | None:
        if (case := self._case(size)) is None:
            return None
        least = min(check.reserve for result in check_structure(case) for check in result.checks)
        return min(max(least, -100), 100) - 1

    def typical_excess(self, size: float) -> float | None:
        case = self._case(size)
        return None if case is None else typical_reserve(case, self.settings.basis)

    def meet_k(self, start: float, step: float) -> tuple[float | None, Side | None]:
        if span := search.bracket(self.k_excess, start, step, strides=30):
            size, miss, span = search.root(self.k_excess, span, 1e-9, 100)
            # k jumps where a crack runs through, or where another section or mode comes in.
            return size if abs(miss) < 1e-3 else span.safe_end, _safe_side(span)
        return None, None

    def meet_both(self, for_k: _Met, for_risk: _Met, is_elevation: bool) -> float | None:
        """The nearest round value, on the safe side of the stricter criterion, at which the structure passes."""
        limits = [
            (met.value, 1 if met.holds == "above" else -1, met)
            for met in (for_k, for_risk)
            if met.value is not None
        ]
        # Where the criteria pull opposite ways, either may be the way into the room between them.
        for sign in dict.fromkeys(sign for _value, sign, _met in limits):
            # A pass needs the whole interval within the allowable value, so the risk's limit is its safe end.
            start = sign * max(
                sign * end
                for value, side, met in limits
                for end in (value, met.low, met.high)
                if side == sign and end is not None
            )
            grain = 0.1 if is_elevation else 10.0 ** math.floor(math.log10(abs(start) / 30 or 1e-3))
            first = sign * math.ceil(sign * start / grain - 1e-6)
            for attempt in range(_ATTEMPTS):
                size = float(f"{(first + sign * (2**attempt - 1)) * grain:.12g}")
                if self._passes(size):
                    return size
        return None

    def _passes(self, size: float) -> bool:
        if (case := self._case(size)) is None:
            return False
        if not all(check.ok for result in check_structure(case) for check in result.checks):
            return False
        # A rough run is enough to rule a value out.
        for precision in (_ROUGH, 0):
            if self._excess(size, precision) is None:
                return False
            annual = self.points[size].annual
            if (annual.low or 0) > self.allowable:
                return False
        return (annual.p if annual.high is None else annual.high) <= self.allowable

    def meet_risk(self, start: float, step: float) -> _Met:
        rough, fine = cache(lambda size: self._excess(size, _ROUGH)), cache(self._excess)
        span = search.bracket(rough, start, step, strides=10, growth=2.5)
        if span is None:
            return _Met()
        size, miss, span = search.root(rough, span, 0.03, 24)
        if abs(miss) > 0.5:  # the risk jumps past the allowable value
            return _Met(span.safe_end, min(span.a, span.b), max(span.a, span.b), _safe_side(span))
        # The bracket may span plateaus, so its slope is only a first guess at the local one.
        slope = span.slope
        for _attempt in range(4):
            reach = abs(_SLOPE_SPAN / slope)
            sides = [(x, at_x) for x in (size - reach, size, size + reach) if (at_x := fine(x)) is not None]
            guess, slope = slope, search.Bracket(*sides[0], *sides[-1]).slope if len(sides) > 1 else slope
            if slope / guess < 2:
                break
        chance = self.points[size].annual
        if slope * span.slope <= 0 or not chance.p:
            return _Met()
        value, *bounds = (
            size - self._index_excess(p) / slope for p in (chance.p, chance.low, chance.high) if p
        )
        low, high = (min(bounds), max(bounds)) if len(bounds) == 2 else (None, None)
        return _Met(value, low, high, _safe_side(span))

    def _index_excess(self, annual: float) -> float:
        """In reliability index, which is nearly linear in most inputs."""
        return float(special.ndtri(self.allowable) - special.ndtri(min(annual, 1 - 1e-12)))

    def _excess(self, size: float, precision: float = 0) -> float | None:
        if (case := self._case(size)) is None:
            return None
        settings = replace(sampler_settings(self.settings), precision=max(precision, self.settings.precision))
        try:
            found = solve(
                System.of(case), self.settings.basis, settings, self.runner.control(), every_year=False
            )
        except InputError:
            if self.points:
                return None
            raise
        self.trials += found.estimate.trials
        if self.runner.cancel.is_set():
            raise _Cancelled
        odds, excess = found.odds, self.k_excess(size)
        reserve = excess + 1 if excess is not None and abs(excess + 1) < 100 else None
        self.points[size] = SizingPoint(value=size, reserve=reserve, **dict(odds))
        self.runner.tell(Progress(min(len(self.points) / _EXPECTED_RUNS, 0.95), self.trials))
        # All that is very safe counts alike, since a run there may give no more than an upper bound.
        return self._index_excess(max(odds.annual.p, _VERY_SAFE * self.allowable))
