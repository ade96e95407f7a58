"""The last sheet: what the results rest on, and what it takes to repeat them."""

from __future__ import annotations

from collections.abc import Iterator

from core.assessment.outcome import StructureOutcome
from core.assessment.results import METHOD_LABELS, Fragility, Record, Run, Sizing
from core.i18n import N_, Message, _, msg
from core.norms import STANDING_LABELS
from core.project.criteria import Factor
from core.project.model import CascadeSpec
from core.project.structure import Structure
from core.reports import wording
from core.reports.workbook import cells
from core.reports.workbook.cells import BAND, CENTRED, COUNT, SYMBOLS, Cell, Column, Entry, Row
from core.reports.workbook.contents import Contents
from core.reports.workbook.sheet import Sheet
from core.structures.base import Formula
from core.structures.declarations import Table

_BASES = {
    "lifetime": N_(
        "Service life. Laws of annual extremes are reduced to the service life T: F(x)^T for maxima, and 1 − (1 − F(x))^T for minima. Other inputs are drawn once per life. The trials give the lifetime probability P_T, and the annual one is p = 1 − (1 − P_T)^(1/T). This lets the worst flood and the worst earthquake of the whole life coincide."
    ),
    "single_year": N_(
        "Single year. All laws are taken as entered, and the trials give the annual probability p. The lifetime figure is P_T = 1 − (1 − p)^T, as if the years were independent."
    ),
}
_METHODS = {
    "mc": N_(
        "Every trial is drawn from the laws themselves, and the probability is the share of trials that fail."
    ),
    "importance": N_(
        "A search finds the ways in which the structure fails. Fresh trials are then drawn mostly there, and each failure is weighted back to its true probability. The interval comes from the scatter of the weights."
    ),
    "form": N_(
        "Each mode is replaced by a plane at its most likely point of failure. This approximation has no interval, so it gives no verdict."
    ),
}
_LONGEST_SEED = 10**9


def write(sheet: Sheet, contents: Contents) -> None:
    sheet.title(_("Method and assumptions"), contents.head.name)
    sheet.heading(_("Method"))
    columns = [Column("", 1), Column("", 4, SYMBOLS)]
    sheet.table(columns, [(Cell(name, tone="quiet"), text) for name, text in _method(contents)])
    _formulas(sheet, contents)
    _cautions(sheet, contents)
    _runs(sheet, contents)


def warnings_of(outcome: StructureOutcome) -> list[Message]:
    """With those of its studies."""
    studies: list[tuple[Fragility | Sizing, str]] = [*outcome.fragilities, *outcome.sizings]
    variables = outcome.structure.variables
    named = [
        msg("{name}: {text}", name=msg(_study_title(study), name=variables[study.input].title), text=warning)
        for study, state in studies
        if state == "current"
        for warning in study.warnings
    ]
    return [*outcome.warnings, *named]


def _study_title(study: Fragility | Sizing) -> str:
    return N_("{name}: fragility") if isinstance(study, Fragility) else N_("{name}: sizing")


def assumed(structure: Structure) -> list[str]:
    """The names of the inputs and tables that the engineer marked as assumed."""
    marks = ("assumed", "calibrated")
    tables = [
        f for f in structure.type.fields if isinstance(f, Table) and structure.layout.tables.get(f.name)
    ]
    names = [variable.label for variable in structure.variables.values() if variable.source in marks]
    return names + [_(table.label) for table in tables if structure.spec.sources.get(table.name) in marks]


def _method(contents: Contents) -> Iterator[tuple[str, str]]:
    # fmt: off
    yield _("Deterministic check"), _("After DBN V.2.4-3:2010. In each load combination and mode of failure, the resistance R over the load F must reach k_n = γ_n·γ_lc/γ_c. An input that the combination does not set takes its design value.")
    yield _("Probabilistic check"), _("A trial draws every random input and evaluates the same equations with no partial factors. The structure fails when R < F in at least one mode. All modes are counted on the same trials, so their probabilities need not add up to the structure’s.")
    yield _("Basis"), _(_BASES[contents.assessed[0].outcome.basis])
    yield _("Verdict"), _("The risk passes when the upper 95 % bound of the annual probability is within the allowable value, and fails when the lower bound is above it. Otherwise it is undecided. The interval covers the scatter of the trials only, not errors in the laws or the equations.")
    if any(item.outcome.structure.correlations for item in contents.assessed):
        yield _("Correlations"), _("Pearson coefficients between the laws as entered, through the Nataf model. Its coefficients in normal space are kept after the reduction to the service life (derived).")
    if any(contents.totals()):
        yield _("Totals"), _("All structures are evaluated on the same trials. They share what they take from the site, and inputs with the same driver take the same probability.")
    if isinstance(contents.head, CascadeSpec):
        yield _("Cascade"), _("All sites share one flood probability, and seismic sources of the same name. The correlation of temperatures between sites is {value}.", value=contents.head.temperature_correlation)
    # fmt: on
    used = {record.method for _name, record in _records(contents) if isinstance(record, Run)}
    yield from ((_(METHOD_LABELS[name]), _(text)) for name, text in _METHODS.items() if name in used)


def _formulas(sheet: Sheet, contents: Contents) -> None:
    by_type: dict[str, dict[Formula, None]] = {}
    for item in contents.assessed:
        structure = item.outcome.structure
        by_type.setdefault(structure.type.label, {}).update(dict.fromkeys(structure.formulas))
    rows = []
    for label, formulas in by_type.items():
        rows.append(Row([Cell(_(label), columns=3)], BAND))
        for formula in formulas:
            tone: cells.Tone = "doubt" if formula.standing == "unconfirmed" else "quiet"
            rows.append(
                Row([_(formula.label), formula.text, Cell(_(STANDING_LABELS[formula.standing]), tone=tone)])
            )
        if not formulas:
            rows.append(
                Row([Cell(_("The engineer’s own formulas are on the structure’s sheet."), columns=3)])
            )
    sheet.heading(_("Formulas"))
    sheet.table(
        [Column(_("Quantity"), 10), Column(_("Formula"), 21, SYMBOLS), Column(_("Standing"), 5, CENTRED)],
        rows,
    )
    sheet.note(
        _(
            "Published: printed in the papers that the method follows. Derived: from mechanics, where the paper’s formula was not available. Unconfirmed: recalled from a design code whose text was not at hand, and to be confirmed by the engineer."
        )
    )


def _cautions(sheet: Sheet, contents: Contents) -> None:
    items, who = contents.assessed, Column(_("Structure"), 10)
    defaults = [
        (item.name, _default_name(item.outcome.structure, f), f.value)
        for item in items
        for f in item.outcome.unconfirmed
    ]
    guesses = [(item.name, "; ".join(names)) for item in items if (names := assumed(item.outcome.structure))]
    warnings = [(item.name, str(warning)) for item in items for warning in warnings_of(item.outcome)]
    for name, joint in contents.totals():
        warnings += [
            (name, str(warning)) for warning in (joint.current_risk.warnings if joint.current_risk else ())
        ]
    for title, columns, rows in (
        (_("Warnings"), [who, Column(_("Warning"), 26)], warnings),
        (
            _("Unconfirmed defaults"),
            [who, Column(_("Input"), 21, SYMBOLS), Column(_("Value"), 5, ".6g")],
            defaults,
        ),
        (_("Assumed inputs"), [who, Column(_("Inputs"), 26)], guesses),
    ):
        sheet.heading(title)
        if rows:
            # A name stands once, on the first of its rows.
            before = [None, *(row[0] for row in rows)]
            sheet.table(
                columns,
                [
                    ("" if row[0] == last else row[0], *row[1:])
                    for row, last in zip(rows, before, strict=False)
                ],
            )
        else:
            sheet.paragraph(_("There are none."))


def _default_name(structure: Structure, default: Factor) -> str:
    """An input's label may mean little without its group."""
    if (variable := structure.variables.get(default.key)) is None or not variable.declared.group:
        return str(default.label)
    return wording.with_unit(
        f"{_(variable.declared.group)}. {default.label}, {variable.declared.symbol}", variable.unit
    )


def _records(contents: Contents) -> Iterator[tuple[str, Record]]:
    for item in contents.assessed:
        outcome = item.outcome
        if outcome.current_risk:
            yield item.name, outcome.current_risk
        studies: list[tuple[Fragility | Sizing, str]] = [*outcome.fragilities, *outcome.sizings]
        for study, state in studies:
            if state == "current":
                kind = _("Fragility") if isinstance(study, Fragility) else _("Sizing")
                yield f"{item.name}. {kind}: {outcome.structure.variables[study.input].label}", study
    for name, joint in contents.totals():
        if joint.current_risk:
            yield _("{name}: all structures together", name=name), joint.current_risk


def _runs(sheet: Sheet, contents: Contents) -> None:
    rows = [_run(name, record) for name, record in _records(contents)]
    if not rows:
        return
    columns = [
        Column(_("Run"), 9),
        Column(_("Method"), 6),
        Column(_("Seed"), 3, ".10g"),
        Column(_("Precision"), 3, cells.PERCENT),
        Column(_("Trials"), 5, COUNT),
        Column(_("Input fingerprint"), 7, CENTRED),
        Column(_("Version"), 3, CENTRED),
    ]
    sheet.heading(_("Runs"))
    sheet.table(columns, rows)
    sheet.note(
        _(
            "The same project file, settings and version give the same figures again, on any number of processor cores. The fingerprint changes with any input that the run depends on."
        )
    )


def _run(name: str, record: Record) -> list[Entry]:
    method = None
    if isinstance(record, Run):
        method = _(METHOD_LABELS[record.method])
        if record.asked != record.method:
            method = f"{_(METHOD_LABELS[record.asked])} → {method}"
    seed = record.seed if record.seed < _LONGEST_SEED else str(record.seed)
    precision = record.precision if record.stop in ("precision", "cap") else None
    return [name, method, seed, precision, record.trials, record.fingerprint, record.version]
