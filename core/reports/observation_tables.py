"""The tables of fits and earth dam forecasts, shared by the console, the window and the workbook."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core.i18n import _, number
from core.observations.annual import Year
from core.observations.appraisal import PROBABILITIES, Appraisal
from core.observations.bands import Bands
from core.observations.earth_dams import Forecast
from core.observations.fitting import Ranking
from core.observations.poisson_trend import Range
from core.probability.kinds.base import METHOD_LABELS
from core.probability.laws import Law
from core.probability.wording import parameters_text

Entry = str | float | None
TEXT, PERCENT = "", "%"


@dataclass(frozen=True)
class Listing:
    title: str
    columns: Sequence[tuple[str, str]]  # a heading, and `TEXT`, `PERCENT` or a format such as ".4g"
    rows: Sequence[Sequence[Entry]]

    def texts(self) -> list[list[str]]:
        specs = [spec for _heading, spec in self.columns]
        return [[_text(entry, spec) for entry, spec in zip(row, specs, strict=True)] for row in self.rows]


def fits_listing(ranking: Ranking) -> Listing:
    columns = [
        (_("Law"), TEXT),
        (_("Method"), TEXT),
        ("AIC", ".1f"),
        ("A²", ".3f"),
        ("D", ".3f"),
        (_("Parameters"), TEXT),
    ]
    rows = [
        (
            _(fit.kind.label),
            _(METHOD_LABELS[fit.method]),
            finite(fit.aic),
            finite(fit.anderson_darling),
            fit.kolmogorov,
            parameters_text(fit.law),
        )
        for fit in ranking.fits
    ]
    return Listing(_("Fits, best first"), columns, rows)


def fits_legend() -> str:
    return _(
        "Lower is better: AIC is Akaike’s criterion, A² the Anderson–Darling and D the Kolmogorov statistic. A dash marks a law under which an observed value is impossible."
    )


def rare_listing(appraisal: Appraisal) -> Listing:
    columns = [(_("Probability"), TEXT), (_("Value"), ".5g"), *_bounds(".5g")]
    rows = [(rare.label, rare.value, rare.low, rare.high) for rare in appraisal.rare]
    return Listing(_("Rare values"), columns, rows)


def law_listing(law: Law) -> Listing:
    """The rare values of a law that was not fitted to a series."""
    columns = [(_("Probability"), PERCENT), (_("Not reached"), ".5g"), (_("Exceeded"), ".5g")]
    return Listing(
        _("Rare values"), columns, [(p, law.exceeded(1 - p), law.exceeded(p)) for p in PROBABILITIES]
    )


def years_listing(title: str, years: Sequence[Year]) -> Listing:
    columns = [(_("Year"), ".0f"), (_("Value"), ".6g"), (_("Completeness"), PERCENT), ("", TEXT)]
    rows = [
        (year.year, year.value, year.coverage, "" if year.complete else _("incomplete")) for year in years
    ]
    return Listing(title, columns, rows)


def history_listing(forecast: Forecast) -> Listing:
    columns = [
        (_("Year"), ".6g"),
        (_("Dams at risk"), ".0f"),
        (_("Events"), ".0f"),
        (_("Intensity λ"), ".4g"),
        (_("Growth α"), ".3f"),
        (_("Frequency f"), ".4g"),
        (_("Growth γ"), ".3f"),
    ]
    rows = [
        (
            row.start,
            row.at_risk,
            row.events,
            row.intensity,
            row.intensity_growth,
            row.frequency,
            row.frequency_growth,
        )
        for row in forecast.intervals
    ]
    return Listing(_("History, with rates per year"), columns, rows)


def forecast_listing(forecast: Forecast) -> Listing:
    intensity, frequency, ahead = forecast.intensity, forecast.frequency, forecast.trend_next
    exposure = forecast.remaining * forecast.record.interval
    columns = [("", TEXT), (_("Mean growth"), ".4g"), (_("Poisson trend"), ".4g"), *_bounds(".4g")]
    rows = [
        (_("Intensity λ"), intensity.forecast if intensity else None, *_spread(ahead)),
        (_("Growth α"), intensity.rate if intensity else None, *_spread(forecast.trend.growth)),
        (
            _("Frequency f"),
            frequency.forecast if frequency else None,
            *_spread(ahead, forecast.remaining / forecast.record.dams),
        ),
        (_("Growth γ"), frequency.rate if frequency else None, *_spread(None)),
        (
            _("Expected events"),
            intensity.forecast * exposure if intensity else None,
            *_spread(ahead, exposure),
        ),
    ]
    return Listing(_("Forecast for {year}", year=forecast.next_start), columns, rows)


def survival_listing(forecast: Forecast) -> Listing:
    columns = [
        (_("Years"), ".0f"),
        (_("Mean growth"), PERCENT),
        (_("Poisson trend"), PERCENT),
        *_bounds(PERCENT),
    ]
    rows = [(row.years, row.by_growth, *_spread(row.by_trend)) for row in forecast.survival]
    return Listing(_("Chance that a dam runs on without failure"), columns, rows)


def bands_listing(title: str, bands: Bands) -> Listing:
    columns = [(_("From"), ".6g"), (_("To"), ".6g"), (_("Probability"), PERCENT), ("", TEXT)]
    rows = [
        (band.low, band.high, band.probability, _("likeliest") if band.likeliest else "")
        for band in bands.bands
    ]
    return Listing(title, columns, rows)


def all_bands(forecast: Forecast) -> list[tuple[str, Bands]]:
    """The bands of the intensity, then those of each indicator, with their titles."""
    names = [f"{each.name}, {each.unit}" if each.unit else each.name for each in forecast.record.indicators]
    return [(_("Bands of intensity λ"), forecast.bands), *zip(names, forecast.indicators, strict=True)]


def forecast_basis(forecast: Forecast) -> str:
    return _(
        "Dams: {dams}, of which {remaining} have not failed. Intervals behind the forecast and the bands: {count}. The mean growth and the bands are published methods; the Poisson trend is derived.",
        dams=forecast.record.dams,
        remaining=forecast.remaining,
        count=min(forecast.record.recent, len(forecast.intervals)),
    )


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _bounds(spec: str) -> list[tuple[str, str]]:
    return [(_("95 % low"), spec), (_("95 % high"), spec)]


def _spread(estimate: Range | None, factor: float = 1) -> tuple[Entry, Entry, Entry]:
    if estimate is None:
        return None, None, None
    return factor * estimate.value, factor * estimate.low, factor * estimate.high


def _text(entry: Entry, spec: str) -> str:
    if entry is None or isinstance(entry, str):
        return "–" if entry is None else entry
    if spec == PERCENT:
        # Rounding must not turn a small chance into none.
        nearest = min(entry, 1 - entry)
        if 0 < nearest < 1e-6:
            return f"< {number(1e-4, '.4f')} %" if entry < 0.5 else f"> {number(100 - 1e-4, '.4f')} %"
        digits = min(max(1, -math.floor(math.log10(nearest)) - 1), 4) if nearest > 0 else 1
        return number(100 * entry, f".{digits}f") + " %"
    return number(entry, ".0f" if spec.endswith("g") and 9999 < abs(entry) < 1e9 else spec)
