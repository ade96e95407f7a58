"""The probabilistic check of a structure, with its fragility and sizing where they were run."""

from __future__ import annotations

from collections.abc import Sequence

from core.assessment.outcome import State, StructureOutcome
from core.assessment.results import (
    Chance,
    Fragility,
    FragilityPoint,
    Odds,
    Risk,
    Sizing,
)
from core.i18n import N_, _
from core.project.structure import Structure
from core.reports import wording
from core.reports.workbook import cells, figures
from core.reports.workbook.cells import CENTRED, PROBABILITY, SHARE, SYMBOLS, Cell, Column, Entry, Live, Row
from core.reports.workbook.charts import Axis, Bars, Curve, Plot, Style
from core.reports.workbook.checks import live_heading
from core.reports.workbook.sheet import Sheet

_MISSING: dict[str, str] = {
    "not_run": N_("This has not been run."),
    "stale": N_("The inputs have changed since this was run, so its figures are left out. Run it again."),
    "cancelled": N_("The run was cancelled, so its figures are left out. Run it again."),
}
_MOST_BARS = 8
_LEAST_SHARE = 0.001


def write(sheet: Sheet, outcome: StructureOutcome) -> None:
    structure = outcome.structure
    sheet.heading(_("Probabilistic check"))
    if risk := outcome.current_risk:
        _modes(sheet, structure, risk)
        sheet.charts(_convergence(risk, outcome.allowable), _shares(structure, risk))
        _influences(sheet, structure, risk)
    else:
        sheet.alert(_(_MISSING[outcome.status]))
    for curve, state in outcome.fragilities:
        if _opened(sheet, _("Fragility"), structure, curve.input, state):
            _fragility(sheet, structure, curve)
    for sizing, state in outcome.sizings:
        if _opened(sheet, _("Sizing"), structure, sizing.input, state):
            _sizing(sheet, outcome, sizing)


def _opened(sheet: Sheet, title: str, structure: Structure, name: str, state: State) -> bool:
    """Start a study's section, and tell whether its figures may be shown."""
    sheet.heading(f"{title}: {structure.variables[name].label if name in structure.variables else name}")
    if state != "current":
        sheet.alert(_(_MISSING[state]))
    return state == "current"


def _modes(sheet: Sheet, structure: Structure, risk: Risk) -> None:
    lifetime, annual = (_("Lifetime probability"),), (_("Annual probability"),)
    has_index = risk.method == "form"
    columns = [
        Column(_("Mode"), 8, SYMBOLS),
        Column("T", 2, ".5g", "T"),
        Column("P_T", 4, PROBABILITY, "P", lifetime),
        *(
            [Column("β", 6, ".3f", groups=lifetime if risk.basis == "lifetime" else ())]
            if has_index
            else figures.interval_columns(3, lifetime)
        ),
        Column("p", 4, PROBABILITY, groups=annual),
        Column(live_heading(), 4, PROBABILITY, groups=annual),
        *figures.interval_columns(4, annual),
    ]

    def entries(name: str, odds: Odds, beta: float | None) -> list[Entry]:
        spread = [beta] if has_index else [odds.lifetime.low, odds.lifetime.high]
        yearly, *bounds = figures.with_interval(odds.annual)
        return [
            name,
            risk.years,
            figures.chance(odds.lifetime),
            *spread,
            yearly,
            _conversion(odds.lifetime),
            *bounds,
        ]

    labels = {mode.id: str(mode.label) for mode in structure.equations.modes}
    rows = [Row(entries(labels.get(mode.id, mode.id), mode, mode.beta)) for mode in risk.modes]
    sheet.table(columns, [*rows, Row(entries(_("Any mode"), risk, None), cells.TOTAL)])
    sheet.note(f"p = 1 − (1 − P_T)^(1/T). {wording.how(risk)}")


def _conversion(lifetime: Chance) -> Cell | None:
    """None where Excel's 15 digits cannot tell P from 1."""
    shown = figures.chance(lifetime)
    if not isinstance(shown.value, float) or shown.value > 1 - 1e-9:
        return None
    # For so small a P, 1 − P has too few digits left, and P/T is right to seven.
    return Cell(Live("{P}/{T}" if shown.value < 1e-7 else "1-(1-{P})^(1/{T})"), prefix=shown.prefix)


def _curves(points: Sequence[tuple[float, Chance]], style: Style = "marked") -> list[Curve]:
    return [
        Curve(_("Estimate"), [(x, chance.p or None) for x, chance in points], style),
        Curve(_("95 % interval"), [(x, chance.high) for x, chance in points], "bound"),
        Curve("", [(x, chance.low) for x, chance in points], "bound"),
    ]


def _limit(allowable: float, xs: Sequence[float]) -> Curve:
    return Curve(_("Allowable"), [(min(xs), allowable), (max(xs), allowable)], "limit")


def _convergence(risk: Risk, allowable: float) -> Plot:
    points = [(step.trials, step.annual) for step in risk.history if step.annual.high]
    curves = (
        [*_curves(points, "marked" if len(points) < 15 else "line"), _limit(allowable, [0, risk.trials])]
        if points
        else []
    )
    trials = Axis(_("Trials"), number_format="#\\ ##0" if risk.trials < 5e5 else "0.0E+00")
    floor = min(risk.annual.p or risk.annual.high or 1, allowable) / 10
    return Plot(_("Convergence"), trials, _probability_axis(_("Annual probability"), points, floor), curves)


def _shares(structure: Structure, risk: Risk) -> Bars:
    bars = [(structure.variables[each.name].label, each.share) for each in risk.influences if each.share]
    return Bars(_("What drives the risk"), [bar for bar in bars[:_MOST_BARS] if bar[1] >= _LEAST_SHARE])


def _influences(sheet: Sheet, structure: Structure, risk: Risk) -> None:
    if not risk.influences:
        if risk.stop != "exact":
            sheet.note(_("Too few failures were seen to tell what drives them."))
        return
    columns = [
        Column(_("Input"), 16),
        Column(_("Unit"), 4, CENTRED),
        Column(_("Share"), 4, SHARE),
        Column(_("Typical value"), 6, ".5g"),
        Column(_("At failure"), 6, ".5g"),
    ]
    rows = [
        (variable.label, variable.unit, each.share, each.typical, each.at_failure)
        for each in risk.influences
        for variable in [structure.variables[each.name]]
    ]
    sheet.subheading(_("What drives the risk"))
    sheet.table(columns, rows)


def _point_columns(name: str) -> list[Column]:
    lifetime, annual = (_("Lifetime probability"),), (_("Annual probability"),)
    return [
        Column(name, 2, ".6g"),
        Column("P_T", 1, PROBABILITY, groups=lifetime),
        *figures.interval_columns(1, lifetime),
        Column("p", 1, PROBABILITY, groups=annual),
        *figures.interval_columns(1, annual),
    ]


def _point(point: FragilityPoint) -> list[Entry]:
    return [point.value, *figures.with_interval(point.lifetime), *figures.with_interval(point.annual)]


def _probability_axis(title: str, points: Sequence[tuple[float, Chance]], floor: float) -> Axis:
    """Chances far below `floor` would squeeze the part of the curve that matters."""
    shown = [value for _x, chance in points for value in (chance.p, chance.low, chance.high) if value]
    return Axis(title, log=True, low=floor if shown and min(shown) < floor < max(shown) else None)


def _fragility(sheet: Sheet, structure: Structure, curve: Fragility) -> None:
    name = wording.input_name(structure.variables[curve.input])
    yearly = curve.basis == "single_year"
    points = [(point.value, point.annual if yearly else point.lifetime) for point in curve.points]
    axis = _probability_axis(_("Annual probability") if yearly else _("Lifetime probability"), points, 1e-10)
    sheet.charts(
        Plot(_("Probability of failure with the input held at each value"), Axis(name), axis, _curves(points))
    )
    sheet.table(_point_columns(name), map(_point, curve.points))
    for warning in curve.warnings:
        sheet.alert(str(warning))


def _sizing(sheet: Sheet, outcome: StructureOutcome, sizing: Sizing) -> None:
    name = wording.input_name(outcome.structure.variables[sizing.input])
    by_risk = (_("Risk meets the allowable value"),)
    columns = [
        Column(_("Input"), 2),
        Column(_("Now"), 1, ".5g"),
        Column(_("k meets k_n"), 1, ".5g"),
        *(
            Column(heading, 1, ".5g", groups=by_risk)
            for heading in (_("Value"), _("95 % low"), _("95 % high"))
        ),
    ]
    for_k = Cell(sizing.for_k, prefix=wording.SIDE_SIGNS[sizing.k_holds])
    for_risk = Cell(sizing.for_risk, prefix=wording.SIDE_SIGNS[sizing.risk_holds])
    sheet.table(columns, [(name, sizing.current, for_k, for_risk, sizing.low, sizing.high)])
    for warning in sizing.warnings:
        sheet.alert(str(warning))
    if not sizing.points:
        return
    points = [(point.value, point.annual) for point in sizing.points]
    xs = [point.value for point in sizing.points]
    axis = _probability_axis(_("Annual probability"), points, outcome.allowable / 1e5)
    reserves = Curve("", [(point.value, point.reserve) for point in sizing.points], "marked")
    sheet.charts(
        Plot(_("Probabilistic check"), Axis(name), axis, [*_curves(points), _limit(outcome.allowable, xs)]),
        Plot(_("Deterministic check"), Axis(name), Axis("k/k_n"), [reserves, _limit(1, xs)]),
    )
    rows = [[*_point(point), point.reserve] for point in sizing.points]
    sheet.table([*_point_columns(name), Column("k/k_n", 1, ".3f")], rows)
