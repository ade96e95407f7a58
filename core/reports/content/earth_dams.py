"""The forecast of an earth dam record: its conclusion, tables and charts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from core.i18n import N_, _
from core.observations.bands import Bands
from core.observations.earth_dams import Forecast
from core.observations.poisson_trend import Range
from core.reports.cell_text import figure
from core.reports.content import cells
from core.reports.content.fits import bound_columns, value_blocks
from core.reports.document import (
    PERCENT,
    BarChart,
    Block,
    ChartAxis,
    ChartSeries,
    Column,
    Entry,
    LineChart,
    Live,
    Paragraph,
    Row,
    Section,
    Table,
)
from core.reports.wording import with_unit


def earth_dam_chapter(number: str, found: Forecast, cited: str = "", *, concluded: bool = False) -> Section:
    """`cited` is the mark of the method's source. `concluded` tells that the report opens with the conclusion."""
    record = found.record
    forecast: list[Block] = [
        Paragraph(record.source, "typed"),
        Paragraph(forecast_basis(found) + cited),
        history_table(found),
        forecast_table(found),
        Paragraph(meanings(), "note"),
        _history_chart(found),
        _survival_chart(found),
        survival_table(found),
    ]
    blocks = [
        Section(_("Conclusion"), conclusion_blocks(found), extra=concluded),
        Section(_("Forecast"), forecast),
        Section(
            _("Bands of intensity λ"),
            [Paragraph(bands_meaning(found)), *_bands(_("Bands of intensity λ"), found.bands, past_mark())],
        ),
    ]
    for indicator, bands in zip(record.indicators, found.indicators, strict=True):
        title = with_unit(indicator.name, indicator.unit)
        readings = Section(_("Readings"), list(value_blocks(title, indicator.values, ())), appendix=True)
        blocks.append(Section(title, [*_bands(title, bands, _("likeliest")), readings]))
    return Section(record.name or record.id, blocks, number, _("Failure statistics of low-head earth dams"))


def conclusion(found: Forecast) -> list[Paragraph]:
    ahead, growth = found.trend_next, found.trend.growth
    exposure = found.remaining * found.record.interval
    if found.trend.events:
        headline = _(
            "In the interval that starts in {year}, about {events:.2g} of the {dams} remaining dams are expected to fail (95 % interval {low:.2g} to {high:.2g}).",
            year=found.next_start,
            events=ahead.value * exposure,
            dams=found.remaining,
            low=ahead.low * exposure,
            high=ahead.high * exposure,
        )
    else:
        headline = _(
            "No dam has failed lately. In the interval that starts in {year}, at most {high:.2g} of the {dams} remaining dams are expected to fail (the upper 95 % bound).",
            year=found.next_start,
            dams=found.remaining,
            high=ahead.high * exposure,
        )
    sentences = []
    if found.intensity:
        sentences.append(
            _(
                "The forecast intensity of failures is {trend:.3g} a year by the Poisson trend, and {growth:.3g} by the mean growth.",
                trend=ahead.value,
                growth=found.intensity.forecast,
            )
        )
    if growth and growth.low > 0:
        sentences.append(_("The intensity is rising."))
    elif growth and growth.high < 0:
        sentences.append(_("The intensity is falling."))
    if found.survival:
        last = found.survival[-1]
        sentences.append(
            _(
                "The chance that a dam runs without failure to the end of year {years} from now is {chance}, and the lower end of its 95 % interval is {low}.",
                years=last.years,
                chance=figure(last.by_trend.value, PERCENT),
                low=figure(last.by_trend.low, PERCENT),
            )
        )
    sentences.append(_("This is a forecast for the whole group. It checks no single dam against the code."))
    return [Paragraph(headline, "strong"), *(Paragraph(each, "sentence") for each in sentences)]


def conclusion_blocks(found: Forecast) -> list[Paragraph]:
    return [*conclusion(found), *(Paragraph(str(warning), "alert") for warning in found.warnings)]


def forecast_basis(found: Forecast) -> str:
    return _(
        "Dams: {dams}, of which {remaining} have not failed. Intervals behind the forecast and the bands: {count}. The mean growth and the bands are published methods; the Poisson trend is derived.",
        dams=found.record.dams,
        remaining=found.remaining,
        count=min(found.record.recent, len(found.intervals)),
    )


def meanings() -> str:
    return _(
        "The intensity λ is the share of the dams still standing that fail in a year. The frequency f is the same failures as a share of all the dams. The growths α and γ say how fast each rises: at 0.1 it doubles in seven years. The mean growth carries the last interval forward. The Poisson trend is a line through all the recent intervals, and its 95 % interval shows how well they fix that line."
    )


def past_mark() -> str:
    """The published method names the likeliest band. It knows no trend, so for intensities it tells of the past."""
    return _("most usual so far")


def bands_meaning(found: Forecast) -> str:
    sentences = [
        _(
            "The bands show how the intensity has scattered in the recent intervals. They ignore the trend, so they are not a forecast."
        )
    ]
    usual, coming = [band for band in found.bands.bands if band.likeliest], found.trend_next.value
    if usual and not usual[0].low <= coming <= usual[-1].high:
        text = (
            N_("The forecast for {year} is {value:.3g}, above the most usual band. Plan on the forecast.")
            if coming > usual[-1].high
            else N_("The forecast for {year} is {value:.3g}, below the most usual band.")
        )
        sentences.append(_(text, year=found.next_start, value=coming))
    return " ".join(sentences)


def history_table(found: Forecast) -> Table:
    record = found.record
    columns = [
        Column(_("Year"), ".6g"),
        Column(_("Dams at risk"), ".0f", key="N"),
        Column(_("Events"), ".0f", key="n"),
        Column(_("Intensity λ"), ".4g"),
        cells.live_column(".4g"),
        Column(_("Growth α"), ".3f"),
        Column(_("Frequency f"), ".4g"),
        cells.live_column(".4g"),
        Column(_("Growth γ"), ".3f"),
    ]
    per_dam = f"{{n}}/({{N}}*{record.interval!r})", f"{{n}}/({record.dams}*{record.interval!r})"
    rows = [
        (
            row.start,
            row.at_risk,
            row.events,
            row.intensity,
            Live(per_dam[0], row.intensity),
            row.intensity_growth,
            row.frequency,
            Live(per_dam[1], row.frequency),
            row.frequency_growth,
        )
        for row in found.intervals
    ]
    note = _(
        "λ = Δn/((N − n)·Δτ) and f = Δn/(N·Δτ), with N = {dams} and Δτ = {interval} in years. α = ln(λ_next/λ)/Δτ, and γ likewise for f.",
        dams=record.dams,
        interval=record.interval,
    )
    return Table(_("History, with rates per year"), columns, rows, note)


def forecast_table(found: Forecast) -> Table:
    intensity, frequency, ahead = found.intensity, found.frequency, found.trend_next
    exposure, left = found.remaining * found.record.interval, found.remaining / found.record.dams
    columns = [
        Column(""),
        Column(_("Mean growth"), ".4g"),
        Column(_("Poisson trend"), ".4g"),
        *bound_columns(".4g"),
    ]
    rows = [
        (_("Intensity λ"), intensity.forecast if intensity else None, *_spread(ahead)),
        (_("Growth α"), intensity.rate if intensity else None, *_spread(found.trend.growth)),
        (_("Frequency f"), frequency.forecast if frequency else None, *_spread(ahead, left)),
        (_("Growth γ"), frequency.rate if frequency else None, *_spread(None)),
        (
            _("Expected events"),
            intensity.forecast * exposure if intensity else None,
            *_spread(ahead, exposure),
        ),
    ]
    note = _(
        "Mean growth: λ_next = λ_last·exp(mean α·Δτ), and likewise for f. Poisson trend: λ = λ_0·exp(α·τ), by maximum likelihood. The bounds belong to the trend."
    )
    return Table(_("Forecast for {year}", year=found.next_start), columns, rows, note)


def survival_table(found: Forecast) -> Table:
    methods = [Column(_("Mean growth"), PERCENT), Column(_("Poisson trend"), PERCENT)]
    columns = [Column(_("Years"), ".0f"), *methods, *bound_columns(PERCENT)]
    rows = [(row.years, row.by_growth, *_spread(row.by_trend)) for row in found.survival]
    return Table(_("Chance that a dam runs on without failure"), columns, rows, "P(t) = exp(−∫λ dτ)")


def band_table(title: str, bands: Bands, mark: str) -> Table:
    """`mark` stands beside the likeliest band."""
    columns = [
        Column(_("From"), ".6g", key="low"),
        Column(_("To"), ".6g", key="high"),
        Column(_("Probability"), PERCENT),
        cells.live_column(PERCENT),
        Column(""),
    ]
    law = f"{bands.mean!r},{bands.sd!r},TRUE"
    live = Live(f"NORMDIST({{high}},{law})-NORMDIST({{low}},{law})")
    rows = [
        Row(
            (band.low, band.high, band.probability, live, mark if band.likeliest else ""),
            "strong" if band.likeliest else "plain",
        )
        for band in bands.bands
    ]
    return Table(title, columns, rows)


def _bands(title: str, bands: Bands, mark: str) -> Iterator[Block]:
    yield Paragraph(bands.description)
    yield band_table(title, bands, mark)
    yield BarChart(title, [(band.label, band.probability) for band in bands.bands])


def _spread(estimate: Range | None, factor: float = 1) -> tuple[Entry, Entry, Entry]:
    if estimate is None:
        return None, None, None
    return factor * estimate.value, factor * estimate.low, factor * estimate.high


def _history_chart(found: Forecast) -> LineChart:
    rows, last = found.intervals, found.intervals[-1]
    trend = [(row.start, row.trend) for row in rows if row.trend]
    trend += [(each.start, each.trend) for each in found.ahead]
    grown = [(last.start, last.intensity), *((each.start, each.intensity) for each in found.ahead)]
    series = [
        ChartSeries(_("Observed"), [(row.start, row.intensity) for row in rows], "points"),
        *_trend_series(trend, grown if found.intensity else []),
    ]
    intensity = ChartAxis(_("Intensity λ, per year"), low=0, high=found.highest_intensity)
    return LineChart(_("History and forecast"), ChartAxis(_("Year")), intensity, series)


def _survival_chart(found: Forecast) -> LineChart:
    trend = [(0.0, Range(1.0, 1.0, 1.0)), *((row.years, row.by_trend) for row in found.survival)]
    grown = [(0.0, 1.0), *((row.years, row.by_growth) for row in found.survival)] if found.intensity else []
    chance = ChartAxis(_("Probability"), spec=PERCENT)
    return LineChart(_("Years without failure"), ChartAxis(_("Years")), chance, _trend_series(trend, grown))


def _trend_series(
    trend: Sequence[tuple[float, Range]], grown: Sequence[tuple[float, float | None]]
) -> list[ChartSeries]:
    return [
        ChartSeries(_("Poisson trend"), [(x, each.value) for x, each in trend]),
        ChartSeries(_("Mean growth"), grown, "second"),
        ChartSeries(_("95 % interval"), [(x, each.low) for x, each in trend], "bound"),
        ChartSeries("", [(x, each.high) for x, each in trend], "bound"),
    ]
