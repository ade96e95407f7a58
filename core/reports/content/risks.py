"""The probabilistic check of a structure: its modes, its convergence and what drives it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from core.assessment.outcome import StructureOutcome
from core.assessment.partial_factors import implied_factor
from core.assessment.results import Chance, Odds, Risk
from core.i18n import N_, _
from core.probability.lifetime import annual_probability
from core.project.structure import Structure
from core.reports import wording
from core.reports.content import cells
from core.reports.content.scope import ReportScope
from core.reports.content.years import comparison_table, year_blocks
from core.reports.document import (
    COUNT,
    PROBABILITY,
    SHARE,
    BarChart,
    Block,
    Cell,
    ChartAxis,
    ChartSeries,
    Column,
    CurveStyle,
    Entry,
    LineChart,
    Live,
    Paragraph,
    Row,
    Table,
)

MISSING: dict[str, str] = {
    "not_run": N_("This has not been run."),
    "stale": N_("The inputs have changed since this was run, so its figures are left out. Run it again."),
    "cancelled": N_("The run was cancelled, so its figures are left out. Run it again."),
}
_MOST_BARS = 8
_LEAST_SHARE = 0.001


def risk_blocks(outcome: StructureOutcome, scope: ReportScope) -> Iterator[Block]:
    structure = outcome.structure
    # Ctrl+C on the console still prints what was found so far, under a conclusion that gives no verdict.
    risk = outcome.risk if scope.brief and outcome.status == "cancelled" else outcome.current_risk
    if risk is None:
        yield Paragraph(_(MISSING[outcome.status]), "alert")
        return
    yield mode_table(structure, risk)
    yield Paragraph(wording.how(risk))
    yield from year_blocks(risk, outcome.allowable, _("Risk year by year"))
    yield comparison_table(risk)
    if scope.influence or scope.brief:
        yield design_point_table(structure, risk)
    yield _convergence(risk, outcome.allowable)
    if scope.influence:
        yield _shares(structure, risk)
        yield influence_table(structure, risk)
        yield assumption_table(outcome)
        if not risk.influences and risk.stop != "exact":
            yield Paragraph(_("Too few failures were seen to tell what drives them."))


def mode_table(structure: Structure, risk: Risk) -> Table:
    is_form, years = risk.method == "form", len(risk.by_year) or risk.years
    columns = [
        Column(_("Mode")),
        Column(_("T, years"), ".5g", key="T", extra=True),
        Column(_("Lifetime probability"), PROBABILITY, key="P"),
        cells.interval_column(extra=True),
        Column(_("Annual probability"), PROBABILITY),
        cells.live_column(PROBABILITY),
        Column("β", ".3f") if is_form else cells.interval_column(),
    ]

    def entries(name: str, odds: Odds, beta: float | None) -> list[Entry]:
        lifetime, annual, interval = cells.odds(odds)
        live = _conversion(odds, years)
        return [
            name,
            years,
            lifetime,
            cells.interval(odds.lifetime),
            annual,
            live,
            beta if is_form else interval,
        ]

    labels = {mode.id: str(mode.label) for mode in structure.equations.modes}
    rows = [Row(entries(labels.get(mode.id, mode.id), mode, mode.beta)) for mode in risk.modes]
    if len(rows) > 1:
        rows.append(Row(entries(_("Any mode"), risk, None), "total"))
    return Table(_("Risk by mode"), columns, rows)


def influence_table(structure: Structure, risk: Risk) -> Table:
    columns = [
        Column(_("Input")),
        Column(_("Share"), SHARE),
        Column(_("Typical value"), ".5g"),
        Column(_("At failure"), ".5g"),
        Column(_("Design value"), ".5g"),
        Column(_("Implied factor"), ".2f"),
    ]
    rows = [
        (
            wording.input_name(structure.variables[each.name]),
            each.share,
            each.typical,
            each.at_failure,
            *implied_factor(structure, each),
        )
        for each in risk.influences
        if each.name in structure.variables
    ]
    note = _(
        "The implied factor is the value at failure over the most unfavourable design value: the partial factor that this risk implies. Levels and temperatures have none."
    )
    return Table(_("Most likely values at failure"), columns, rows, note)


def assumption_table(outcome: StructureOutcome) -> Table:
    columns = [
        Column(_("Assumed input")),
        Column(_("If it is off by"), ".3g"),
        Column(_("The risk grows about"), ".3g"),
    ]
    rows = [
        (
            wording.input_name(outcome.structure.variables[each.name]),
            Cell(float(f"{each.error:.2g}"), prefix="+" if each.error > 0 else ""),
            Cell(float(f"{each.growth:.2g}"), prefix="× "),
        )
        for each in outcome.assumptions[:_MOST_BARS]
    ]
    note = _(
        "Find these out first. The error is one deviation for a law, and up to a tenth for a number. The growth is a linear estimate at the values at failure; sizes are not varied."
    )
    return Table(_("Assumed inputs that the risk depends on most"), columns, rows, note)


def design_point_table(structure: Structure, risk: Risk) -> Table:
    """It has rows only after FORM."""
    columns = [Column(_("Input")), *(Column(str(mode.label), ".5g") for mode in structure.equations.modes)]
    points = [mode.design_point or {} for mode in risk.modes]
    rows = [
        Row([wording.input_name(variable), *(point.get(name) for point in points)])
        for name, variable in structure.variables.items()
        if any(name in point for point in points)
    ]
    betas = Row(["β", *(Cell(mode.beta, ".3f") for mode in risk.modes)], "strong")
    return Table(_("Design points"), columns, [betas, *rows] if rows else [])


def estimate_series(
    points: Sequence[tuple[float, Chance]], style: CurveStyle = "marked"
) -> list[ChartSeries]:
    return [
        ChartSeries(_("Estimate"), [(x, chance.p or None) for x, chance in points], style),
        ChartSeries(_("95 % interval"), [(x, chance.high) for x, chance in points], "bound"),
        ChartSeries("", [(x, chance.low) for x, chance in points], "bound"),
    ]


def limit_series(allowable: float, xs: Sequence[float]) -> ChartSeries:
    return ChartSeries(_("Allowable"), [(min(xs), allowable), (max(xs), allowable)], "limit")


def probability_axis(title: str, points: Sequence[tuple[float, Chance]], floor: float) -> ChartAxis:
    """Chances far below `floor` would squeeze the part of the curve that matters."""
    shown = [value for _x, chance in points for value in (chance.p, chance.low, chance.high) if value]
    return ChartAxis(title, log=True, low=floor if shown and min(shown) < floor < max(shown) else None)


def _conversion(odds: Odds, years: float) -> Cell | None:
    """None where Excel's 15 digits cannot tell P from 1, or where p was not converted from P."""
    shown, annual = cells.chance(odds.lifetime), cells.chance(odds.annual).value
    if not isinstance(shown.value, float) or not isinstance(annual, float) or shown.value > 1 - 1e-9:
        return None
    if not math.isclose(annual_probability(shown.value, years), annual, rel_tol=1e-7):
        return None
    # For so small a P, 1 − P has too few digits left, and P/T is right to seven.
    return Cell(Live("{P}/{T}" if shown.value < 1e-7 else "1-(1-{P})^(1/{T})"), prefix=shown.prefix)


def _convergence(risk: Risk, allowable: float) -> LineChart:
    points = [(step.trials, step.annual) for step in risk.history if step.annual.high]
    series = estimate_series(points, "marked" if len(points) < 15 else "line")
    floor = min(risk.annual.p or risk.annual.high or 1, allowable) / 10
    return LineChart(
        _("Convergence"),
        ChartAxis(_("Trials"), spec=COUNT),
        probability_axis(_("Annual probability"), points, floor),
        [*series, limit_series(allowable, [0, risk.trials])] if points else [],
    )


def _shares(structure: Structure, risk: Risk) -> BarChart:
    bars = [(structure.variables[each.name].label, each.share) for each in risk.influences if each.share]
    return BarChart(_("What drives the risk"), [bar for bar in bars[:_MOST_BARS] if bar[1] >= _LEAST_SHARE])
