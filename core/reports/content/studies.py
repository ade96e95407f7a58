"""The studies of one input: its fragility curve, and its sizing."""

from __future__ import annotations

from collections.abc import Iterator

from core.assessment.outcome import State, StructureOutcome
from core.assessment.results import Fragility, FragilityPoint, Sizing
from core.i18n import _
from core.project.structure import Structure
from core.reports import wording
from core.reports.content import cells
from core.reports.content.risks import MISSING, estimate_series, limit_series, probability_axis
from core.reports.document import (
    PROBABILITY,
    Block,
    Cell,
    ChartAxis,
    ChartSeries,
    Column,
    Entry,
    Interval,
    LineChart,
    Paragraph,
    Section,
    Table,
)


def studies_of(outcome: StructureOutcome) -> Iterator[tuple[str, Fragility | Sizing, State]]:
    """Each with its title."""
    variables = outcome.structure.variables
    studies: list[tuple[Fragility | Sizing, State]] = [*outcome.fragilities, *outcome.sizings]
    for study, state in studies:
        kind = _("Fragility") if isinstance(study, Fragility) else _("Sizing")
        yield (
            f"{kind}: {variables[study.input].label if study.input in variables else study.input}",
            study,
            state,
        )


def study_sections(outcome: StructureOutcome) -> Iterator[Section]:
    for title, study, state in studies_of(outcome):
        if state != "current":
            yield Section(title, [Paragraph(_(MISSING[state]), "alert")])
            continue
        blocks = (
            _fragility(outcome.structure, study) if isinstance(study, Fragility) else _sizing(outcome, study)
        )
        yield Section(title, [*blocks, *(Paragraph(str(warning), "alert") for warning in study.warnings)])


def fragility_table(structure: Structure, curve: Fragility) -> Table:
    title = _("Probability of failure with the input held at each value")
    return Table(title, _point_columns(structure, curve.input), list(map(_point, curve.points)))


def _point_columns(structure: Structure, name: str) -> list[Column]:
    variable = structure.variables[name]
    return [
        Column(variable.label, ".6g", variable.unit),
        Column(_("Lifetime probability"), PROBABILITY),
        cells.interval_column(),
        Column(_("Annual probability"), PROBABILITY),
        cells.interval_column(extra=True),
    ]


def _point(point: FragilityPoint) -> list[Entry]:
    lifetime, annual, interval = cells.odds(point)
    return [point.value, lifetime, cells.interval(point.lifetime), annual, interval]


def _fragility(structure: Structure, curve: Fragility) -> Iterator[Block]:
    table = fragility_table(structure, curve)
    yearly = curve.basis != "lifetime"
    points = [(point.value, point.annual if yearly else point.lifetime) for point in curve.points]
    axis = probability_axis(_("Annual probability") if yearly else _("Lifetime probability"), points, 1e-10)
    yield LineChart(table.title, ChartAxis(table.columns[0].title), axis, estimate_series(points))
    yield table


def _sizing(outcome: StructureOutcome, sizing: Sizing) -> Iterator[Block]:
    name = wording.input_name(outcome.structure.variables[sizing.input])
    headings = (_("Now"), _("k meets k_n"), _("Risk meets the allowable value"))
    columns = [Column(_("Input")), *(Column(each, ".5g") for each in headings), cells.interval_column(".5g")]
    columns.append(Column(_("Passes both"), ".5g"))
    for_k = Cell(sizing.for_k, prefix=wording.SIDE_SIGNS[sizing.k_holds])
    for_risk = Cell(sizing.for_risk, prefix=wording.SIDE_SIGNS[sizing.risk_holds])
    rows: list[list[Entry]] = [
        [name, sizing.current, for_k, for_risk, Interval(sizing.low, sizing.high), sizing.answer]
    ]
    if volumes := sizing.volumes:
        title = wording.with_unit(_("Volume of concrete"), _(volumes.unit))
        rows.append([title, volumes.current, volumes.for_k, volumes.for_risk, None, volumes.answer])
    yield Table(_("Values that just meet each criterion"), columns, rows)
    if not sizing.points:
        return
    points = [(point.value, point.annual) for point in sizing.points]
    xs = [point.value for point in sizing.points]
    axis = probability_axis(_("Annual probability"), points, outcome.allowable / 1e5)
    risks = [*estimate_series(points), limit_series(outcome.allowable, xs)]
    yield LineChart(_("Probabilistic check"), ChartAxis(name), axis, risks)
    reserves = ChartSeries("", [(point.value, point.reserve) for point in sizing.points], "marked")
    yield LineChart(
        _("Deterministic check"), ChartAxis(name), ChartAxis("k/k_n"), [reserves, limit_series(1, xs)]
    )
    columns = [*_point_columns(outcome.structure, sizing.input), Column("k/k_n", ".3f")]
    yield Table(_("Values tried"), columns, [[*_point(point), point.reserve] for point in sizing.points])
