"""The risk year by year, and the figures that a result is compared with."""

from __future__ import annotations

from collections.abc import Iterator

from core.assessment.exceedance import exceedance
from core.assessment.outcome import StructureOutcome
from core.assessment.results import Odds, Risk, Run
from core.i18n import _
from core.project.model import RUN_BASIS_LABELS
from core.reports import wording
from core.reports.content import cells
from core.reports.document import PROBABILITY, Block, ChartAxis, ChartSeries, Column, LineChart, Row, Table

_MOST_ROWS = 10
_ROUND_STEPS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


def year_blocks(run: Run, allowable: float | None, title: str) -> Iterator[Block]:
    """A total has no allowable value."""
    if run.by_year:
        yield _chart(run, allowable, title)
        yield _table(run, allowable, title)


def comparison_table(risk: Risk) -> Table:
    """It has rows only where there is something to compare."""
    others: list[tuple[str, Odds | None]] = [
        (_("Without the uncertainty of the laws fitted to few values"), risk.without_uncertainty),
        (_("Published basis: a new structure over its whole service life"), risk.published),
    ]
    rows = [Row([name, *cells.odds(odds)]) for name, odds in others if odds]
    own = Row(
        [_("This result: {basis}", basis=_(RUN_BASIS_LABELS[risk.basis]).lower()), *cells.odds(risk)],
        "strong",
    )
    columns = [
        Column(_("Estimate")),
        Column(_("Lifetime probability"), PROBABILITY),
        Column(_("Annual probability"), PROBABILITY),
        cells.interval_column(),
    ]
    return Table(_("The risk on other assumptions"), columns, [own, *rows] if rows else [])


def year_sentences(outcome: StructureOutcome) -> Iterator[str]:
    if (risk := outcome.current_risk) is None:
        return
    if risk.by_year:
        yield _(
            "That is the worst of the remaining years, {first} to {last} from the building: year {year}. The probability of failing in any of them is {p}.",
            first=str(risk.age + 1),
            last=str(risk.by_year[-1].year),
            year=str(risk.worst_year),
            p=wording.chance(risk.lifetime),
        )
        yield _passing(risk, outcome.allowable)
    if risk.published:
        yield _(
            "The published basis, which knows no age, gives {p} a year.",
            p=wording.chance(risk.published.annual),
        )
    if risk.without_uncertainty:
        yield _(
            "The risk counts the uncertainty of the laws that were fitted to few values. Without it, the annual probability would be {p}.",
            p=wording.chance(risk.without_uncertainty.annual),
        )


def _passing(risk: Risk, allowable: float) -> str:
    year, earliest, latest, until = exceedance(risk.by_year, allowable)
    if year is None:
        if earliest is None:
            return _("The annual risk stays within the allowable value to the end of the service life.")
        return _("The annual risk may pass the allowable value as early as year {year}.", year=str(earliest))
    if year == risk.age + 1:
        if until == risk.by_year[-1].year:
            return _("The annual risk is above the allowable value already in the coming year.")
        return _(
            "The annual risk is above the allowable value already in the coming year, and comes within it after year {year}, if the structure stands until then.",
            year=str(until),
        )
    told = {"year": str(year), "ahead": str(year - risk.age), "earliest": str(earliest)}
    if latest is None:
        return _(
            "The annual risk passes the allowable value in year {year}, {ahead} years from now. Its 95 % interval runs from year {earliest} to beyond the service life.",
            **told,
        )
    return _(
        "The annual risk passes the allowable value in year {year}, {ahead} years from now (95 % interval: years {earliest} to {latest}).",
        latest=str(latest),
        **told,
    )


def risk_range(run: Run, allowable: float | None) -> tuple[float, float]:
    """The probabilities that a chart must show. Years far safer than the worst would squeeze the rest."""
    chances = [each.annual for each in run.by_year]
    marks = [mark for mark in (allowable, run.published and run.published.annual.p) if mark]
    highest = max(*marks, run.annual.p, *(c.high or 0 for c in chances if c.high != 1), 1e-30)
    lowest = min((c.low or c.p or c.high or highest for c in chances), default=highest)
    return min([max(lowest, (run.annual.p or lowest) * 1e-5), *marks]) / 2, min(2 * highest, 1.0)


def _chart(run: Run, allowable: float | None, title: str) -> LineChart:
    years, last = [(each.year, each.annual) for each in run.by_year], run.by_year[-1].year
    low, high = risk_range(run, allowable)
    series = [
        ChartSeries(_("Estimate"), [(year, None if wording.is_bound(c) else c.p) for year, c in years]),
        ChartSeries(_("95 % interval"), [(year, c.high) for year, c in years], "bound"),
        ChartSeries("", [(year, c.low) for year, c in years], "bound"),
    ]
    if allowable:
        series.append(ChartSeries(_("Allowable"), [(0, allowable), (last, allowable)], "limit"))
    if run.published and not wording.is_bound(published := run.published.annual):
        series.append(ChartSeries(_("Published basis"), [(0, published.p), (last, published.p)], "second"))
    if run.age:
        series.append(ChartSeries(_("Today"), [(run.age, low), (run.age, high)], "mark"))
    return LineChart(
        title,
        ChartAxis(_("Year from the building"), low=0, high=last),
        ChartAxis(_("Annual probability"), log=True, low=low, high=high),
        series,
    )


def _table(run: Run, allowable: float | None, title: str) -> Table:
    """The workbook lists every year, and a page the round ones and those that matter."""
    step = next(step for step in _ROUND_STEPS if len(run.by_year) <= _MOST_ROWS * step)
    passing = exceedance(run.by_year, allowable).year if allowable else None
    notable = {run.age + 1, run.by_year[-1].year, run.worst_year, passing}
    columns = [
        Column(_("Year from the building"), ".0f"),
        Column(_("Annual probability"), PROBABILITY),
        cells.interval_column(),
        Column(_("From today to its end"), PROBABILITY),
        cells.interval_column(),
    ]
    rows = [
        Row(
            [
                each.year,
                cells.chance(each.annual),
                cells.interval(each.annual),
                cells.chance(each.cumulative),
                cells.interval(each.cumulative),
            ],
            "strong" if each.year == run.worst_year else "plain",
            extra=each.year not in notable and each.year % step != 0,
        )
        for each in run.by_year
    ]
    note = _(
        "The annual probability is that of failing in the year, having stood until it. The worst year is in bold."
    )
    return Table(title, columns, rows, note)
