"""Laws fitted to a series, stated laws, and the correlation of two series."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import Message, _, number
from core.observations import records
from core.observations.annual import STATISTIC_LABELS, Year
from core.observations.appraisal import MOST_CORRECTION, PROBABILITIES, Appraisal, appraise
from core.observations.bootstrap import RESAMPLES
from core.observations.correlation import Correlation
from core.observations.fitting import Fit, Ranking, rank_series
from core.observations.reading import Sample
from core.probability.kinds.base import METHOD_LABELS
from core.probability.laws import BASIS_LABELS, Law
from core.probability.wording import parameters_text
from core.reports.content import cells
from core.reports.document import (
    CENTRED,
    PERCENT,
    Block,
    ChartAxis,
    ChartSeries,
    Column,
    LineChart,
    Paragraph,
    Row,
    Section,
    Table,
)
from core.reports.wording import with_unit

_MOST_VALUES = 1000  # a longer series would fill the report, and stays in the project file
_ACROSS = 4


def series_chapter(chapter: str, series: records.Series) -> Section:
    blocks: list[Block] = [Paragraph(series.source, "typed")]
    try:
        ranking = rank_series(series)
    except InputError as error:
        blocks.append(Paragraph(str(error), "alert"))
    else:
        blocks += fit_blocks(ranking, ranking.choose(series.law, series.method), unit=series.unit)
    values = value_blocks(_("Observations"), series.values, series.labels)
    blocks.append(Section(_("Observations"), list(values), appendix=True))
    return Section(series.name or series.id, blocks, chapter, _("Series of observations"))


def sample_blocks(
    sample: Sample, annual: str | None, ranking: Ranking, appraisal: Appraisal
) -> Iterator[Block]:
    """What `hydrorisk fit` prints."""
    yield from (Paragraph(str(text)) for text in (sample.name, *sample.notes))
    if annual:
        yield year_table(_(STATISTIC_LABELS[annual]), sample.years)
    yield from fit_blocks(ranking, ranking.fits[0], appraisal)
    yield _as_input(ranking.input(ranking.fits[0]))


def fit_blocks(
    ranking: Ranking, fit: Fit, appraisal: Appraisal | None = None, unit: str = ""
) -> Iterator[Block]:
    appraisal = appraisal or appraise(ranking, fit)
    yield from map(Paragraph, (ranking.record.description, *ranking.record.notes))
    yield from _given_tables(ranking.record.options, unit)
    yield fit_table(ranking, fit)
    yield Paragraph(fits_legend(), "note")
    yield from (Paragraph(str(refusal.message), "note") for refusal in ranking.refusals)
    facts = [
        (_("Unit"), unit),
        (_("Each value is"), _(BASIS_LABELS[fit.law.basis])),
        (_("Best fit") if fit is ranking.fits[0] else _("Law"), fit.label),
        (_("Parameters"), parameters_text(fit.law)),
    ]
    yield cells.facts(fact for fact in facts if fact[1])
    yield from _alerts(appraisal.warnings)
    yield from filter(None, (rare_table(appraisal), level_table(ranking.input(fit), appraisal)))
    yield from map(Paragraph, remarks(ranking, appraisal))
    yield from _charts(ranking, fit, appraisal, unit)


def stated_law_blocks(law: Law, warnings: Iterable[Message]) -> Iterator[Block]:
    """A law that was not fitted to a series."""
    yield Paragraph(f"{_(law.kind.label)}: {parameters_text(law)}")
    yield _as_input(law)
    yield law_table(law)
    yield from _alerts(warnings)


def correlation_blocks(first: Sample, second: Sample, found: Correlation) -> Iterator[Block]:
    yield Paragraph(_("Correlation of “{a}” and “{b}”", a=first.name, b=second.name))
    yield Paragraph(found.description)
    yield from map(Paragraph, dict.fromkeys(map(str, (*first.notes, *second.notes))))
    yield from _alerts(found.warnings)


def fit_table(ranking: Ranking, chosen: Fit | None = None) -> Table:
    statistics = [Column("AIC", ".1f"), Column("A²", ".3f"), Column("D", ".3f")]
    columns = [Column(_("Law")), Column(_("Method")), *statistics, Column(_("Parameters"))]
    rows = [
        Row(
            (
                _(fit.kind.label),
                _(METHOD_LABELS[fit.method]),
                fit.aic,
                fit.anderson_darling,
                fit.kolmogorov,
                parameters_text(fit.law),
            ),
            "strong" if fit is chosen else "plain",
        )
        for fit in ranking.fits
    ]
    return Table(_("Fits, best first"), columns, rows)


def fits_legend() -> str:
    return _(
        "Lower is better: AIC is Akaike’s criterion, A² the Anderson–Darling and D the Kolmogorov statistic. A dash marks a law under which an observed value is impossible."
    )


def remarks(ranking: Ranking, appraisal: Appraisal) -> list[str]:
    """The test of the fit, and what the options add to its rare values."""
    found = []
    if appraisal.p_value is not None:
        found.append(_("Anderson–Darling test: p = {p:.2g}.", p=appraisal.p_value))
    if guarantee := appraisal.guarantee:
        found.append(
            _(
                "The guarantee correction is {correction:.4g}: the standard error {error:.4g} times {factor}, but at most {most} % of the value. This rule is unconfirmed: check it against the design code.",
                correction=guarantee.correction,
                error=guarantee.standard_error,
                factor=guarantee.factor,
                most=100 * MOST_CORRECTION,
            )
        )
    if appraisal.real_probability is not None:
        found.append(
            _(
                "With the errors of a fit to {count} values, the 0.01 % value is passed with the probability {percent:.2g} %. Trials count that.",
                count=len(ranking.record.values),
                percent=100 * appraisal.real_probability,
            )
        )
    return found


def rare_table(appraisal: Appraisal) -> Table:
    columns = [Column(_("Probability")), Column(_("Value"), ".5g"), *bound_columns(".5g")]
    note = _(
        "The intervals come from {count} series drawn from the fitted law, with seed 1.", count=RESAMPLES
    )
    return Table(
        _("Rare values"), columns, [(label, *values) for label, values in _rare_rows(appraisal)], note
    )


def level_table(law: Law, appraisal: Appraisal) -> Table | None:
    """The rare values read through the rating table of `law`, if it has one."""
    if not law.curve:
        return None
    columns = [Column(_("Probability")), Column(_("Level, m"), ".2f"), *bound_columns(".2f")]
    rows = [
        (label, *(None if value is None else float(law.on_curve(np.asarray(value))) for value in values))
        for label, values in _rare_rows(appraisal)
    ]
    return Table(_("Rare levels"), columns, rows)


def _rare_rows(appraisal: Appraisal) -> Iterator[tuple[str, tuple[float | None, ...]]]:
    yield from ((rare.label, (rare.value, rare.low, rare.high)) for rare in appraisal.rare)
    if appraisal.guarantee:
        yield _("0.01 %, corrected"), (appraisal.guarantee.corrected, None, None)


def law_table(law: Law) -> Table:
    """The rare values of a law that was not fitted to a series."""
    columns = [
        Column(_("Probability"), PERCENT),
        Column(_("Not reached"), ".5g"),
        Column(_("Exceeded"), ".5g"),
    ]
    return Table(
        _("Rare values"), columns, [(p, law.exceeded(1 - p), law.exceeded(p)) for p in PROBABILITIES]
    )


def year_table(title: str, years: Sequence[Year]) -> Table:
    columns = [
        Column(_("Year"), ".0f"),
        Column(_("Value"), ".6g"),
        Column(_("Completeness"), PERCENT),
        Column(""),
    ]
    rows = [
        (year.year, year.value, year.coverage, "" if year.complete else _("incomplete")) for year in years
    ]
    return Table(title, columns, rows)


def bound_columns(spec: str) -> list[Column]:
    return [Column(_("95 % low"), spec), Column(_("95 % high"), spec)]


def value_blocks(title: str, values: Sequence[float], labels: Sequence[str]) -> Iterator[Block]:
    """The values of a series, in several columns."""
    names = labels or [str(place) for place in range(1, len(values) + 1)]
    pairs = list(zip(names, values, strict=True))[:_MOST_VALUES]
    if not pairs:
        return
    height = math.ceil(len(pairs) / _ACROSS)
    strips = [pairs[start : start + height] for start in range(0, len(pairs), height)]
    columns = [Column(_("Year or label")) if labels else Column("№", CENTRED), Column(_("Value"), ".8g")]
    rows = [[entry for strip in strips if row < len(strip) for entry in strip[row]] for row in range(height)]
    cut = _("Only the first {count} values are listed. The project file holds them all.", count=_MOST_VALUES)
    yield Table(title, columns * len(strips), rows, cut if len(values) > _MOST_VALUES else "")


def _given_tables(options: records.FitOptions, unit: str) -> Iterator[Block]:
    if options.historical:
        floods = "; ".join(number(value) for value in options.historical.values)
        yield cells.facts([(with_unit(_("Historical floods"), unit), floods or _("none"))])
    columns = [Column(_("Discharge"), ".6g", unit), Column(_("Level, m"), ".6g")]
    yield from [Table(_("Rating table"), columns, options.curve)] if options.curve else []


def _as_input(law: Law) -> Paragraph:
    return Paragraph(_("As an input of a project: {law}", law=json.dumps(law.dump())), "typed")


def _alerts(warnings: Iterable[Message]) -> Iterator[Paragraph]:
    return (Paragraph(str(warning), "alert") for warning in warnings)


def _charts(ranking: Ranking, fit: Fit, appraisal: Appraisal, unit: str) -> Iterator[LineChart]:
    """Probability paper, and the rare side on a logarithmic axis, where an Excel chart can show the odds."""
    value = ChartAxis(with_unit(_("Value"), unit))
    exceedances, observed = ranking.record.plotted()
    z = np.linspace(-3.719, 3.719, 61)
    law = fit.law.family.value(z)
    paper = [
        ChartSeries(_("Observed"), list(zip(special.ndtri(exceedances), observed, strict=True)), "points"),
        ChartSeries(_("Law"), list(zip(-z, law, strict=True))),
    ]
    quantile = ChartAxis(_("Normal quantile of the probability of exceedance"))
    yield LineChart(_("Probability paper"), quantile, value, paper)
    upper = fit.law.basis != "annual_min"
    rare = [each for each in appraisal.rare if each.upper == upper]
    tail = [
        ChartSeries(
            _("Observed"),
            list(zip(exceedances if upper else 1 - exceedances, observed, strict=True)),
            "points",
        ),
        ChartSeries(_("Law"), list(zip(special.ndtr(-z if upper else z), law, strict=True))),
        ChartSeries(_("95 % interval"), [(each.probability, each.low) for each in rare], "bound"),
        ChartSeries("", [(each.probability, each.high) for each in rare], "bound"),
    ]
    odds = _("Probability of exceedance") if upper else _("Probability of a lower value")
    yield LineChart(_("Rare values"), ChartAxis(odds, log=True, spec=PERCENT), value, tail)
