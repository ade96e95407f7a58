"""The value of one input that just meets the allowable risk, and the value that just meets k_n."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from scipy import special

from core.assessment import search
from core.assessment.checks import check_structure
from core.assessment.fingerprint import sizing_fingerprint
from core.assessment.influence import typical_reserve
from core.assessment.results import Side, Sizing, SizingPoint
from core.assessment.running import Progress, Recorder, Runner, sampler_settings
from core.assessment.solving import System, solve
from core.errors import InputError
from core.i18n import Message, msg
from core.probability.laws import Law
from core.project.model import RunSettings
from core.project.structure import Structure
from core.project.variables import Variable

# Far from the answer, the side that a value is on is all that matters.
_ROUGH = 0.25
# The change in reliability index over which the final slope is taken.
_SLOPE_SPAN = 0.2
_EXPECTED_RUNS = 12
_VERY_SAFE = 1e-4


def size_of(variable: Variable) -> float | None:
    """What sizing moves: a number, or the mean of a law. None where the input has neither."""
    value = variable.value
    if isinstance(value, Law):
        return None if value.curve else value.mean
    return value if isinstance(value, float) else None


def resized(structure: Structure, name: str, size: float) -> Structure:
    """A law keeps its sd or cv, whichever was entered. Its design value and bounds move with it."""
    variable = structure.variable(name)
    if (law := variable.law) is None:
        if problem := variable.declared.out_of_range(size):
            raise InputError(problem)
        return structure.with_variable(replace(variable, value=float(size)))
    mean, data = law.mean or 0.0, law.dump()
    for key in {"mean", "design", "lower", "upper"} & set(data):
        if not isinstance(data[key], dict):  # a design rule follows the law by itself
            data[key] = data[key] * size / mean if law.cv else data[key] + size - mean
    return structure.with_variable(replace(variable, value=Law.read(data)))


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
    try:
        for_risk, low, high, risk_holds = study.meet_risk(current, step)
    except _Cancelled:
        for_risk, low, high, risk_holds = _Met()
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

        self._case = case

    def k_excess(self, size: float) -> float | None:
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
            if abs(miss) < 1e-3:
                return size, _safe_side(span)
        return None, None

    def meet_risk(self, start: float, step: float) -> _Met:
        rough, fine = cache(lambda size: self._excess(size, _ROUGH)), cache(self._excess)
        span = search.bracket(rough, start, step, strides=10, growth=2.5)
        if span is None:
            return _Met()
        size, miss, span = search.root(rough, span, 0.03, 24)
        if abs(miss) > 0.5:  # the risk jumps past the allowable value
            safe = span.a if span.at_a >= 0 else span.b
            return _Met(safe, min(span.a, span.b), max(span.a, span.b), _safe_side(span))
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
