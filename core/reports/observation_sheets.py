"""The workbook's sheets for earth dam records and fitted series."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import _
from core.observations.appraisal import Appraisal, appraise
from core.observations.bands import Bands
from core.observations.bootstrap import RESAMPLES
from core.observations.earth_dams import Forecast, forecast
from core.observations.fitting import Fit, Ranking, rank_series
from core.observations.records import EarthDam, Series
from core.probability.laws import BASIS_LABELS
from core.probability.wording import parameters_text
from core.project.project import Project
from core.reports import observation_tables as tables
from core.reports.observation_tables import Listing
from core.reports.workbook.cells import STRONG, Column, Entry, Live, Row
from core.reports.workbook.charts import Axis, Bars, Curve, Plot
from core.reports.workbook.sheet import Book, Sheet

_MOST_VALUES = 1000  # a longer series would fill the report, and stays in the project file
_ACROSS = 4


def add_sheets(book: Book, project: Project) -> None:
    for record in filter(None, project.earth_dams):
        _earth_dam(book.sheet(record.name or record.id), record)
    for series in filter(None, project.series):
        _series(book.sheet(series.name or series.id), series)


def _earth_dam(sheet: Sheet, record: EarthDam) -> None:
    found = forecast(record)
    sheet.title(record.name or record.id, _("Failure statistics of low-head earth dams"))
    sheet.paragraph(record.source)
    sheet.paragraph(tables.forecast_basis(found))
    for warning in found.warnings:
        sheet.alert(str(warning))
    _listing(sheet, tables.forecast_listing(found))
    sheet.note(
        _(
            "Mean growth: λ_next = λ_last·exp(mean α·Δτ), and likewise for f. Poisson trend: λ = λ_0·exp(α·τ), by maximum likelihood. The bounds belong to the trend."
        )
    )
    sheet.charts(_history_plot(found), _survival_plot(found))
    _history(sheet, found)
    _listing(sheet, tables.survival_listing(found))
    sheet.note("P(t) = exp(−∫λ dτ)")
    readings = [(), *(indicator.values for indicator in record.indicators)]
    for (title, bands), values in zip(tables.all_bands(found), readings, strict=True):
        _bands(sheet, title, bands)
        if values:
            sheet.subheading(_("Readings"))
            _values(sheet, values, ())


def _history(sheet: Sheet, found: Forecast) -> None:
    listing, record = tables.history_listing(found), found.record
    columns = [Column(heading, 1, spec, f"c{at}") for at, (heading, spec) in enumerate(listing.columns)]
    rows: list[list[Entry]] = [list(row) for row in listing.rows]
    # A formula has no stored value to choose its format by.
    digits = (
        f".{min(max(3 - math.floor(math.log10(max(row.frequency for row in found.intervals) or 1)), 2), 9)}f"
    )
    # The checks stand to the right of f and of λ.
    for place, dams in ((6, str(record.dams)), (4, "{c1}")):
        columns[place - 1] = replace(columns[place - 1], spec=digits)
        columns.insert(place, Column(_("Check"), 1, digits))
        for row in rows:
            row.insert(place, Live(f"{{c2}}/({dams}*{record.interval!r})"))
    sheet.heading(listing.title)
    sheet.table(columns, rows)
    sheet.note(
        _(
            "λ = Δn/((N − n)·Δτ) and f = Δn/(N·Δτ), with N = {dams} and Δτ = {interval} in years. α = ln(λ_next/λ)/Δτ, and γ likewise for f.",
            dams=record.dams,
            interval=record.interval,
        )
    )


def _bands(sheet: Sheet, title: str, bands: Bands) -> None:
    listing = tables.bands_listing(title, bands)
    sheet.heading(title)
    sheet.paragraph(bands.description)
    columns = [Column(heading, 1, spec, f"c{at}") for at, (heading, spec) in enumerate(listing.columns)]
    columns.insert(3, Column(_("Check"), 1, columns[2].spec))
    law = f"{bands.mean!r},{bands.sd!r},TRUE"
    check = Live(f"NORMDIST({{c1}},{law})-NORMDIST({{c0}},{law})")
    rows = [(*row[:3], check, row[3]) for row in listing.rows]
    sheet.table(columns, [Row(row, STRONG) if row[-1] else row for row in rows])
    bars = [(band.label, band.probability) for band in bands.bands]
    sheet.charts(Bars(title, bars), height=70 + 16 * min(len(bars), 30))


def _history_plot(found: Forecast) -> Plot:
    rows, last = found.intervals, found.intervals[-1]
    trend = [*((row.start, row.trend) for row in rows if row.trend), (found.next_start, found.trend_next)]
    grown = (
        [(last.start, last.intensity), (found.next_start, found.intensity.forecast)]
        if found.intensity
        else []
    )
    curves = [
        Curve(_("Observed"), [(row.start, row.intensity) for row in rows], "points"),
        Curve(_("Poisson trend"), [(year, each.value) for year, each in trend]),
        Curve(_("Mean growth"), grown, "second"),
        Curve(_("95 % interval"), [(year, each.low) for year, each in trend], "bound"),
        Curve("", [(year, each.high) for year, each in trend], "bound"),
    ]
    return Plot(_("History and forecast"), Axis(_("Year")), Axis(_("Intensity λ, per year"), low=0), curves)


def _survival_plot(found: Forecast) -> Plot:
    rows, start = found.survival, (0, 1.0)
    grown = [start, *((row.years, row.by_growth) for row in rows)] if found.intensity else []
    curves = [
        Curve(_("Poisson trend"), [start, *((row.years, row.by_trend.value) for row in rows)]),
        Curve(_("Mean growth"), grown, "second"),
        Curve(_("95 % interval"), [start, *((row.years, row.by_trend.low) for row in rows)], "bound"),
        Curve("", [start, *((row.years, row.by_trend.high) for row in rows)], "bound"),
    ]
    return Plot(
        _("Years without failure"), Axis(_("Years")), Axis(_("Probability"), number_format="0%"), curves
    )


def _series(sheet: Sheet, series: Series) -> None:
    sheet.title(series.name or series.id, _("Series of observations"))
    sheet.paragraph(series.source)
    try:
        ranking = rank_series(series)
    except InputError as error:
        sheet.alert(str(error))
    else:
        _fits(sheet, series, ranking)
    sheet.heading(_("Observations"))
    _values(sheet, series.values, series.labels)


def _values(sheet: Sheet, values: tuple[float, ...], labels: tuple[str, ...]) -> None:
    names = labels or [str(number) for number in range(1, len(values) + 1)]
    pairs: list[tuple[Entry, Entry]] = list(zip(names, values, strict=True))
    if len(pairs) > _MOST_VALUES:
        sheet.note(
            _(
                "Only the first {count} values are listed. The project file holds them all.",
                count=_MOST_VALUES,
            )
        )
        del pairs[_MOST_VALUES:]
    height = math.ceil(len(pairs) / _ACROSS)
    blocks = [pairs[start : start + height] for start in range(0, len(pairs), height)]
    columns = [Column(_("Year or label") if labels else "№", 1, divider=True), Column(_("Value"), 1, ".8g")]
    rows = [[cell for block in blocks if row < len(block) for cell in block[row]] for row in range(height)]
    sheet.table(columns * len(blocks), rows)


def _fits(sheet: Sheet, series: Series, ranking: Ranking) -> None:
    fit = ranking.choose(series.law, series.method)
    appraisal = appraise(ranking, fit)
    facts = [
        (_("Unit"), series.unit),
        (_("Each value is"), _(BASIS_LABELS[series.basis])),
        (_("Law"), fit.label),
        (_("Parameters"), parameters_text(fit.law)),
    ]
    sheet.facts(fact for fact in facts if fact[1])
    sheet.paragraph(ranking.record.description)
    if appraisal.p_value is not None:
        sheet.paragraph(_("Anderson–Darling test: p = {p:.2g}.", p=appraisal.p_value))
    for warning in appraisal.warnings:
        sheet.alert(str(warning))
    _listing(sheet, tables.rare_listing(appraisal))
    sheet.note(
        _("The intervals come from {count} series drawn from the fitted law, with seed 1.", count=RESAMPLES)
    )
    sheet.charts(*_series_plots(series, ranking, fit, appraisal), height=240)
    listing = tables.fits_listing(ranking)
    sheet.heading(listing.title)
    sheet.note(tables.fits_legend())
    rows = zip(ranking.fits, listing.rows, strict=True)
    shares = (1.8, 2.6, 0.9, 0.8, 0.8, 4.5)
    sheet.table(
        [
            Column(heading, share, spec)
            for (heading, spec), share in zip(listing.columns, shares, strict=True)
        ],
        [Row(row, STRONG) if each is fit else row for each, row in rows],
    )
    for refusal in ranking.refusals:
        sheet.note(str(refusal.message))


def _series_plots(series: Series, ranking: Ranking, fit: Fit, appraisal: Appraisal) -> tuple[Plot, Plot]:
    """Probability paper, and the rare side on a logarithmic axis, where an Excel chart can show the odds."""
    value = Axis(f"{_('Value')}, {series.unit}" if series.unit else _("Value"))
    exceedances, observed = ranking.record.plotted()
    z = np.linspace(-3.719, 3.719, 61)
    law = fit.law.family.value(z)
    paper = [
        Curve(_("Observed"), list(zip(special.ndtri(exceedances), observed, strict=True)), "points"),
        Curve(_("Law"), list(zip(-z, law, strict=True))),
    ]
    upper = series.basis != "annual_min"
    rare = [each for each in appraisal.rare if each.upper == upper]
    tail = [
        Curve(
            _("Observed"),
            list(zip(exceedances if upper else 1 - exceedances, observed, strict=True)),
            "points",
        ),
        Curve(_("Law"), list(zip(special.ndtr(-z if upper else z), law, strict=True))),
        Curve(_("95 % interval"), [(each.probability, each.low) for each in rare], "bound"),
        Curve("", [(each.probability, each.high) for each in rare], "bound"),
    ]
    odds = _("Probability of exceedance") if upper else _("Probability of a lower value")
    return (
        Plot(
            _("Probability paper"), Axis(_("Normal quantile of the probability of exceedance")), value, paper
        ),
        Plot(_("Rare values"), Axis(odds, log=True, number_format="0.00%"), value, tail),
    )


def _listing(sheet: Sheet, listing: Listing) -> None:
    sheet.heading(listing.title)
    sheet.table([Column(heading, 1, spec) for heading, spec in listing.columns], listing.rows)
