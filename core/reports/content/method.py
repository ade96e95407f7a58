"""What the results rest on, and what it takes to repeat them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from core.assessment.flood import pool_stages, working_stages
from core.assessment.results import METHOD_LABELS, Record, Run
from core.i18n import N_, _
from core.project.criteria import Factor
from core.project.model import CascadeSpec
from core.project.structure import Structure
from core.reports import wording
from core.reports.content.inputs import assumed
from core.reports.content.sources import Sources
from core.reports.content.studies import studies_of
from core.reports.content.subjects import Subjects
from core.reports.document import (
    CENTRED,
    COUNT,
    PERCENT,
    SYMBOLS,
    Block,
    Column,
    Entry,
    Equation,
    EquationList,
    Paragraph,
    Section,
    Table,
)

_BASES = {
    "lifetime": N_(
        "Service life. Laws of annual extremes are reduced to the service life T: F(x)^T for maxima, and 1 − (1 − F(x))^T for minima. Other inputs are drawn once per life. The trials give the lifetime probability P_T, and the annual one is p = 1 − (1 − P_T)^(1/T). This lets the worst flood and the worst earthquake of the whole life coincide."
    ),
    "single_year": N_(
        "Single year. All laws are taken as entered, and the trials give the annual probability p. For the lifetime figure P_T, the annual inputs are drawn afresh each year, and the others once per life."
    ),
    "year_by_year": N_(
        "Year by year (derived). Annual inputs are drawn afresh each year, and the others once per life. The risk of a year is the probability of failing in it, having stood until it. Lives that would have failed within the structure’s age, or under a load that it has borne, are left out. The annual probability p is that of the worst remaining year, and P_T covers all the remaining years."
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


def method_sections(subjects: Subjects, sources: Sources) -> Iterator[Section]:
    if not subjects.assessed:
        return
    topics = [Paragraph(f"{name}. {text}") for name, text in _topics(subjects, sources)]
    cautions = [
        Section(_("Warnings"), [_by_structure(_("Warnings"), _warnings(subjects), Column(_("Warning")))]),
        *_assumptions(subjects),
        Section(_("Runs"), [_runs(subjects)]),
    ]
    yield Section(_("Method"), [*topics, Section(_("Formulas"), list(_formulas(subjects, sources)))])
    yield Section(_("Assumptions and runs"), cautions, appendix=True)


def _topics(subjects: Subjects, sources: Sources) -> Iterator[tuple[str, str]]:
    # fmt: off
    yield _("Deterministic check"), _("After DBN V.2.4-3:2010{source}. In each load combination and mode of failure, the resistance R over the load F must reach k_n = γ_n·γ_lc/γ_c. An input that the combination does not set takes its design value.", source=sources.cite("dbn_hydraulic"))
    yield _("Probabilistic check"), _("A trial draws every random input and evaluates the same equations with no partial factors. The structure fails when R < F in at least one mode. All modes are counted on the same trials, so their probabilities need not add up to the structure’s.")
    yield _("Basis"), _(_BASES[subjects.assessed[0].outcome.basis])
    structures = [item.outcome.structure for item in subjects.assessed]
    laws = [variable.law for structure in structures for variable in structure.variables.values() if variable.law]
    if any(map(working_stages, structures)):
        yield _("Chamber levels"), _("A trial of a wall also fails if it fails with the chamber at any higher level that a basic combination gives it (derived).")
    if any(map(pool_stages, structures)):
        yield _("Pool levels"), _("A pool that reaches its highest level has passed through the lower ones. A trial therefore also fails if it fails at the ordinary level, which is the lower of the design value and the mean of the pool’s law, or at a bend of the tailwater table between the two (derived).")
    if any(law.change_per_year for law in laws):
        yield _("Change with time"), _("In year t an input with the yearly change r is its drawn value times 1 + r·(t − 1) (derived).")
    if any(law.sample_size for law in laws):
        yield _("Few observations"), _("The parameters of a law that was fitted to few values are uncertain. They are drawn once per life, like a material (derived).")
    yield _("Verdict"), _("The risk passes when the upper 95 % bound of the annual probability is within the allowable value, and fails when the lower bound is above it. Otherwise it is undecided. The interval covers the scatter of the trials only, not errors in the laws or the equations.")
    if any(item.outcome.structure.correlations for item in subjects.assessed):
        yield _("Correlations"), _("Pearson coefficients between the laws as entered, through the Nataf model. Its coefficients in normal space are kept after the reduction to the service life (derived).")
    if len(subjects.joint.members) > 1:
        yield _("Totals"), _("All structures are evaluated on the same trials. They share what they take from the site, and inputs with the same driver take the same probability.")
    if isinstance(subjects.head, CascadeSpec):
        yield _("Cascade"), _("All sites share one flood probability, and seismic sources of the same name. The correlation of temperatures between sites is {value}.", value=subjects.head.temperature_correlation)
    # fmt: on
    used = {record.method for _name, record in _records(subjects) if isinstance(record, Run)}
    yield from ((_(METHOD_LABELS[name]), _(text)) for name, text in _METHODS.items() if name in used)


def _formulas(subjects: Subjects, sources: Sources) -> Iterator[Block]:
    by_type: dict[str, dict[Equation, None]] = {}
    for item in subjects.assessed:
        structure = item.outcome.structure
        listed = by_type.setdefault(_(structure.type.label), {})
        for formula in structure.formulas:
            standing = sources.standing(formula.standing, formula.source, structure.clause_of(formula))
            listed[Equation(_(formula.label), (formula.text,), standing)] = None
    yield Paragraph(
        _(
            "Published: printed in the papers that the method follows. Derived: from mechanics, where the paper’s formula was not available. Unconfirmed: recalled from a design code whose text was not at hand, and to be confirmed by the engineer."
        )
    )
    yield from (EquationList(label, list(listed)) for label, listed in by_type.items())
    if not all(by_type.values()):
        yield Paragraph(_("The engineer’s own formulas are in the working of their structure."))


def _warnings(subjects: Subjects) -> Iterator[Sequence[Entry]]:
    for item in subjects.assessed:
        yield from ((item.title, str(warning)) for warning in item.outcome.warnings)
        for title, study, state in studies_of(item.outcome):
            yield from ((item.title, f"{title}: {each}") for each in study.warnings if state == "current")
    for name, joint in subjects.totals():
        if len(joint.members) > 1 and joint.current_risk:
            yield from ((name, str(warning)) for warning in joint.current_risk.warnings)


def warning_count(subjects: Subjects) -> int:
    return len(list(_warnings(subjects)))


def _assumptions(subjects: Subjects) -> Iterator[Section]:
    items = subjects.assessed
    defaults = (
        (item.title, _default_name(item.outcome.structure, factor), factor.value)
        for item in items
        for factor in item.outcome.unconfirmed
    )
    title = _("Unconfirmed defaults")
    yield Section(
        title, [_by_structure(title, defaults, Column(_("Input"), SYMBOLS), Column(_("Value"), ".6g"))]
    )
    guesses = ((item.title, "; ".join(names)) for item in items if (names := assumed(item.outcome.structure)))
    title = _("Assumed inputs")
    yield Section(title, [_by_structure(title, guesses, Column(_("Inputs")))])


def _by_structure(title: str, rows: Iterator[Sequence[Entry]], *columns: Column) -> Block:
    if listed := list(rows):
        return Table(title, [Column(_("Structure"), bands=True), *columns], listed)
    return Paragraph(_("There are none."))


def _default_name(structure: Structure, default: Factor) -> str:
    """An input's label may mean little without its group."""
    if (variable := structure.variables.get(default.key)) is None or not variable.declared.group:
        return str(default.label)
    declared = variable.declared
    return wording.with_unit(f"{_(declared.group)}. {default.label}, {declared.symbol}", variable.unit)


def _records(subjects: Subjects) -> Iterator[tuple[str, Record]]:
    for item in subjects.assessed:
        if risk := item.outcome.current_risk:
            yield item.title, risk
        for title, study, state in studies_of(item.outcome):
            if state == "current":
                yield f"{item.title}. {title}", study
    for name, joint in subjects.totals():
        if len(joint.members) > 1 and joint.current_risk:
            yield _("{name}: all structures together", name=name), joint.current_risk


def _runs(subjects: Subjects) -> Table:
    columns = [
        Column(_("Run")),
        Column(_("Method")),
        Column(_("Seed"), ".10g"),
        Column(_("Precision"), PERCENT),
        Column(_("Trials"), COUNT),
        Column(_("Input fingerprint"), CENTRED),
        Column(_("Version"), CENTRED),
    ]
    note = _(
        "The same project file, settings and version give the same figures again, on any number of processor cores. The fingerprint changes with any input that the run depends on."
    )
    return Table(_("Runs"), columns, [_run(name, record) for name, record in _records(subjects)], note)


def _run(name: str, record: Record) -> list[Entry]:
    method = None
    if isinstance(record, Run):
        method = _(METHOD_LABELS[record.method])
        if record.asked != record.method:
            method = f"{_(METHOD_LABELS[record.asked])} → {method}"
    seed = record.seed if record.seed < _LONGEST_SEED else str(record.seed)
    precision = record.precision if record.stop in ("precision", "cap") else None
    return [name, method, seed, precision, record.trials, record.fingerprint, record.version]
