"""A whole report: its title page, its conclusion and summary, its method and its chapters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from core import VERSION
from core.assessment.outcome import CascadeOutcome, SchemeOutcome
from core.assessment.recalled import recalled
from core.i18n import _, language
from core.observations.earth_dams import forecast
from core.observations.records import EarthDam
from core.project.model import RUN_BASIS_LABELS
from core.project.variants import variant_indices
from core.reports import wording
from core.reports.cell_text import figure
from core.reports.content import cells, earth_dams, fits
from core.reports.content.conclusion import fails, passes
from core.reports.content.inputs import assumed
from core.reports.content.method import method_sections, warning_count
from core.reports.content.scope import WHOLE, ReportScope
from core.reports.content.sources import Sources
from core.reports.content.structure import conclusion_blocks, structure_chapter
from core.reports.content.subjects import Assessed, Omitted, Scheme, Subjects
from core.reports.content.summary import summary_blocks
from core.reports.content.variants import variant_sections, variants_note
from core.reports.document import Paragraph, Report, Section, TitlePage, pruned

# With more structures, the report opens with the conclusions of only those that need attention.
_MOST_CONCLUSIONS = 4
_MOST_ERRORS = 50


def build_report(outcome: SchemeOutcome | CascadeOutcome, scope: ReportScope = WHOLE) -> Report:
    subjects = Subjects.of(outcome)
    if scope.chosen is not None:
        subjects = subjects.only(scope.chosen)
    sources, items = Sources() if scope.brief else Sources.of(subjects), subjects.assessed
    needy = items
    if len(items) > _MOST_CONCLUSIONS:
        needy = sorted(
            (each for each in items if not passes(each.outcome)), key=lambda each: not fails(each.outcome)
        )
    leading = [] if scope.brief else needy[: 2 * _MOST_CONCLUSIONS]
    numbers = {item.number for item in leading}

    chapters, forecasts = [], []
    for scheme in subjects.usable:
        for item in scheme.items:
            if isinstance(item, Assessed):
                chapter = structure_chapter(item, scope, sources, concluded=item.number in numbers)
                chapters.append(replace(chapter, full_title=subjects.name_of(item)))
        for each in scheme.observed:
            if isinstance(each.record, EarthDam):
                found = forecast(each.record)
                cited = sources.cite("earth_dam_study")
                chapters.append(earth_dams.earth_dam_chapter(each.number, found, cited, concluded=True))
                forecasts.append(Section(each.name, earth_dams.conclusion_blocks(found), each.number))
            elif not scope.brief:
                chapters.append(fits.series_chapter(each.number, each.record))

    own = [Section(subjects.name_of(each), conclusion_blocks(each.outcome), each.number) for each in leading]
    overall = [*overall_conclusion(subjects), *variants_note(subjects), *_counts(subjects)]
    if not scope.brief and len(leading) < len(items):
        overall.append(
            Paragraph(_("A structure that has no conclusion here has it at the head of its chapter."))
        )
    # The verdict on a lone structure is the verdict of the report.
    opening = [*own[0].blocks, *overall] if len(items) == len(own) == 1 else [*overall, *own]
    front = [
        Section(_("Conclusion"), [*opening, *([] if scope.brief else forecasts)]),
        Section(_("Summary"), [*_descriptions(subjects), *summary_blocks(subjects)]),
        *variant_sections(subjects),
        Section(_("Errors in the input"), list(_errors(subjects.errors))),
    ]
    method = [] if scope.brief else list(method_sections(subjects, sources))
    parts = (_shown(sections, scope) for sections in (front, method, chapters, [sources.bibliography()]))
    return Report(_title_page(subjects), *parts)


def _title_page(subjects: Subjects) -> TitlePage:
    block = subjects.head.title_block
    facts = [
        (_("Document code"), block.document_code),
        (_("Revision"), block.revision),
        (_("Date"), block.date or date.today().strftime("%d.%m.%Y" if language() == "uk" else "%Y-%m-%d")),
        *((_("Basis"), _(RUN_BASIS_LABELS[item.outcome.basis])) for item in subjects.assessed[:1]),
        (_("Program"), f"HydroRisk {VERSION}"),
    ]
    signatories = [
        (_("Author"), block.author),
        (_("Checker"), block.checker),
        (_("Chief engineer"), block.chief_engineer),
    ]
    only_records = subjects.observed and not subjects.assessed
    subtitle = (
        _("Statistics of observations") if only_records else _("Safety factors and probabilities of failure")
    )
    return TitlePage(
        subjects.head.name, subtitle, block.office, block.object, block.document_code, facts, signatories
    )


def overall_conclusion(subjects: Subjects) -> Iterator[Paragraph]:
    """The verdict on all the structures together, without their variants."""
    items = [item for item in subjects.assessed if not item.outcome.structure.is_variant]
    outcomes = [item.outcome for item in items]
    listed = len(items) + sum(1 if isinstance(each, Omitted) else _faulty(each) for each in subjects.schemes)
    if listed > 1:
        good, bad = sum(map(passes, outcomes)), sum(map(fails, outcomes))
        yield Paragraph(
            _(
                "Structures: {count}. Meeting both criteria: {good}. Failing at least one: {bad}. Without a full verdict: {open}.",
                count=listed,
                good=good,
                bad=bad,
                open=listed - good - bad,
            ),
            "strong",
        )
    if len(items) > _MOST_CONCLUSIONS:
        yield from _extremes(subjects, items)
    yield from _total(subjects)


def _faulty(scheme: Scheme) -> int:
    """How many of its structures have errors. Variants do not count."""
    apart = variant_indices(scheme.outcome.project.spec.structures)
    return sum(isinstance(item, Omitted) and index not in apart for index, item in enumerate(scheme.items))


def _counts(subjects: Subjects) -> Iterator[Paragraph]:
    outcomes = [item.outcome for item in subjects.assessed]
    counts = {
        "doubts": sum(len(outcome.open_doubts) for outcome in outcomes),
        "warnings": warning_count(subjects),
        "unconfirmed": sum(len(outcome.unconfirmed) for outcome in outcomes),
        "formulas": sum(bool(each.formula) and not each.clause for each in recalled(outcomes)),
        "assumed": sum(len(assumed(outcome.structure)) for outcome in outcomes),
    }
    if any(counts.values()):
        text = _(
            "Open doubts: {doubts}. Warnings: {warnings}. Unconfirmed formulas: {formulas}. Unconfirmed defaults: {unconfirmed}. Assumed inputs: {assumed}.",
            **counts,
        )
        yield Paragraph(text, "alert")


def _extremes(subjects: Subjects, items: list[Assessed]) -> Iterator[Paragraph]:
    checks = [(check, item) for item in items if (check := item.outcome.governing()) and check.k is not None]
    if checks:
        check, item = min(checks, key=lambda pair: pair[0].reserve)
        reserve = figure(check.reserve, str(cells.reserve(check).spec))
        yield Paragraph(
            _("The least k/k_n is {value}, for “{name}”.", value=reserve, name=subjects.name_of(item))
        )
    risks = [(risk.annual, item) for item in items if (risk := item.outcome.current_risk)]
    if risks:
        annual, item = max(risks, key=lambda pair: pair[0].p / pair[1].outcome.allowable)
        yield Paragraph(
            _(
                "Against its allowable value, the risk is highest for “{name}”: {p} a year against {allowable}.",
                name=subjects.name_of(item),
                p=wording.chance(annual),
                allowable=wording.probability(item.outcome.allowable),
            )
        )
    if names := dict.fromkeys(str(each) for item in items for each in item.outcome.not_checked):
        yield Paragraph(_("Not checked, for some or all of the structures: {names}.", names="; ".join(names)))


def _total(subjects: Subjects) -> Iterator[Paragraph]:
    members = subjects.joint.members
    if len(members) < 2 or not (risk := subjects.joint.current_risk):
        return
    yield Paragraph(
        _(
            "The annual probability that at least one of the structures fails is {p}. Structures in this total: {count}.",
            p=wording.chance(risk.annual),
            count=len(members),
        )
    )


def _descriptions(subjects: Subjects) -> Iterator[Paragraph]:
    yield Paragraph(subjects.head.description, "typed")
    described: dict[str, list[str]] = {}
    for scheme in subjects.usable if subjects.is_cascade else ():
        described.setdefault(scheme.outcome.project.spec.description, []).append(scheme.name)
    yield from (
        Paragraph(f"{', '.join(names)}: {text}", "typed") for text, names in described.items() if text
    )


def _errors(errors: Sequence[str]) -> Iterator[Paragraph]:
    if errors:
        yield Paragraph(_("What has errors is not assessed, and no total includes it."), "alert")
    yield from (Paragraph(error, "typed") for error in errors[:_MOST_ERRORS])
    if len(errors) > _MOST_ERRORS:
        yield Paragraph(_("More errors: {count}.", count=len(errors) - _MOST_ERRORS))


def _shown(sections: Iterable[Section], scope: ReportScope) -> list[Section]:
    return [each for each in pruned(sections, appendix=scope.appendix) if isinstance(each, Section)]
