"""Failure statistics of low-head earth dams, and their forecast."""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.i18n import Message, msg
from core.observations.bands import Bands, compare_bands, indicator_bands
from core.observations.poisson_trend import Range, Trend, capped_exp, fit_trend, log_integral
from core.observations.records import EarthDam

_ADVISED_INTERVALS = 5
_FEW_EVENTS = 10
_MOST_AHEAD = 200  # of very short intervals, only every few are followed


@dataclass(frozen=True)
class ObservedInterval:
    start: float  # year
    at_risk: int  # N − n
    events: int
    intensity: float  # λ, per year
    frequency: float  # f, per year
    intensity_growth: float | None  # α and γ since the interval before; None next to an empty one
    frequency_growth: float | None
    trend: Range | None  # None before the recent intervals


@dataclass(frozen=True)
class Growth:
    """The published forecast: the last value, grown at the mean rate for one interval."""

    rate: float
    forecast: float


@dataclass(frozen=True)
class IntervalForecast:
    """The forecast for one interval ahead. `intensity` and `frequency` are by the mean growth."""

    start: float
    trend: Range
    intensity: float | None
    frequency: float | None


@dataclass(frozen=True)
class Survival:
    years: int
    by_growth: float | None
    by_trend: Range


@dataclass(frozen=True)
class Forecast:
    record: EarthDam
    intervals: tuple[ObservedInterval, ...]
    next_start: float
    remaining: int
    intensity: Growth | None  # None when a recent interval has no events
    frequency: Growth | None
    trend: Trend
    trend_next: Range
    ahead: tuple[IntervalForecast, ...]  # up to the record's horizon
    bands: Bands
    survival: tuple[Survival, ...]
    indicators: tuple[Bands, ...]
    warnings: tuple[Message, ...]

    @property
    def highest_intensity(self) -> float:
        """The top of a chart: every estimate, and the upper bounds as far as they leave the estimates legible."""
        estimates = [row.intensity for row in self.intervals]
        estimates += [max(each.trend.value, each.intensity or 0) for each in self.ahead]
        bound = max(each.trend.high for each in self.ahead)
        return min(max(*estimates, bound), 2 * max(estimates) or bound)


def forecast(record: EarthDam) -> Forecast:
    step, events = record.interval, np.array(record.events, dtype=float)
    at_risk = record.dams - record.earlier_events - (np.cumsum(events) - events)
    intensities, frequencies = (events / (at_risk * step)).tolist(), (events / (record.dams * step)).tolist()
    alphas, gammas = _growths(intensities, step), _growths(frequencies, step)
    starts = record.first_year + step * np.arange(len(events))
    end = record.first_year + step * len(events)

    first = max(len(events) - record.recent, 0)
    trend = fit_trend(starts[first:] + step / 2, events[first:], at_risk[first:] * step)
    intensity = _grown(intensities[-1], alphas[first + 1 :], step)
    recent = intensities[first:]
    bands = compare_bands(statistics.fmean(recent), statistics.stdev(recent), record.bands, least=0)

    def by_growth(years: int) -> float | None:
        if intensity is None:
            return None
        at_end = math.log(intensities[-1]) + intensity.rate * step / 2  # λ belongs to mid-interval
        return math.exp(-capped_exp(at_end + log_integral(intensity.rate, years)))

    intervals = tuple(
        ObservedInterval(
            start,
            int(at_risk[row]),
            record.events[row],
            intensities[row],
            frequencies[row],
            alphas[row],
            gammas[row],
            trend.intensity(start + step / 2) if row >= first else None,
        )
        for row, start in enumerate(starts.tolist())
    )
    remaining = int(at_risk[-1] - events[-1])
    trend_next = trend.intensity(end + step / 2)
    frequency = _grown(frequencies[-1], gammas[first + 1 :], step)
    count = math.ceil(round(record.horizon / step, 9))
    ahead = tuple(
        IntervalForecast(
            end + years,
            trend.intensity(end + years + step / 2),
            _later(intensity, years),
            _later(frequency, years),
        )
        for years in (step * np.linspace(0, count - 1, min(count, _MOST_AHEAD)).round()).tolist()
    )
    return Forecast(
        record,
        intervals,
        end,
        remaining,
        intensity,
        frequency,
        trend,
        trend_next,
        ahead,
        bands,
        tuple(Survival(t, by_growth(t), trend.survival(end, t)) for t in range(1, record.horizon + 1)),
        tuple(indicator_bands(indicator) for indicator in record.indicators),
        (
            *_about_the_counts(record, len(recent), trend, remaining),
            *_about_the_forecast(intensity, trend, trend_next, bands, step),
        ),
    )


def _growths(values: Sequence[float], step: float) -> list[float | None]:
    pairs = zip([0.0, *values], values, strict=False)
    return [math.log(after / before) / step if before and after else None for before, after in pairs]


def _grown(last: float, growths: Sequence[float | None], step: float) -> Growth | None:
    known = [growth for growth in growths if growth is not None]
    if len(known) < len(growths):
        return None
    rate = statistics.fmean(known)
    return Growth(rate, last * math.exp(rate * step))


def _later(growth: Growth | None, years: float) -> float | None:
    return growth.forecast * capped_exp(growth.rate * years) if growth else None


def _about_the_counts(record: EarthDam, used: int, trend: Trend, remaining: int) -> list[Message]:
    warnings = []
    if used < _ADVISED_INTERVALS:
        warnings.append(
            msg("Intervals behind the forecast: {count}. The method asks for 5 to 7.", count=used)
        )
    if not trend.events:
        warnings.append(
            msg(
                "The recent intervals have no events. That does not make the intensity 0: use its upper bound."
            )
        )
    elif trend.growth is None:
        warnings.append(
            msg(
                "All recent events fall in the first or the last interval, so no trend can be fitted. The intensity is taken as constant, which understates it if failures have just begun."
            )
        )
    elif trend.events < _FEW_EVENTS:
        warnings.append(msg("Events behind the trend: {count}. Its interval is rough.", count=trend.events))
    if not remaining:
        warnings.append(msg("Every dam has failed, so the forecast applies to none of them."))
    elif any(events > record.dams / 5 for events in record.events[-used:]):
        warnings.append(
            msg(
                "Over a fifth of the dams failed in one interval. The method then understates the intensity: use shorter intervals."
            )
        )
    if record.horizon > 2 * used * record.interval:
        warnings.append(msg("The forecast looks more than twice as far ahead as the intervals behind it."))
    return warnings


def _about_the_forecast(
    growth: Growth | None, trend: Trend, ahead: Range, bands: Bands, step: float
) -> list[Message]:
    warnings = []
    if growth is None and trend.events:
        warnings.append(
            msg("An interval with no events leaves the mean growth undefined. Use the Poisson trend.")
        )
    if growth and not ahead.low <= growth.forecast <= ahead.high:
        warnings.append(
            msg("The two forecasts disagree. The mean growth rests on the first and last intervals alone.")
        )
    if max(ahead.value, growth.forecast if growth else 0) * step > 1:
        warnings.append(msg("The forecast has more events than there are dams left. It cannot be trusted."))
    if trend.growth and trend.growth.low < 0 < trend.growth.high:
        warnings.append(msg("The interval of the growth includes 0: these counts do not prove a trend."))
    if trend.p_value is not None and trend.p_value < 0.05:
        warnings.append(
            msg(
                "The counts scatter more than independent failures would, as after a flood. The intervals are too narrow."
            )
        )
    if bands.bands and bands.mean < 1.645 * bands.sd:
        warnings.append(
            msg("The normal law behind the bands puts over 5 % on intensities below 0, so they are rough.")
        )
    return warnings
