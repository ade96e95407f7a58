"""The chapter on one structure, from its conclusion down to every step behind it."""

from __future__ import annotations

from collections.abc import Iterator

from core.assessment.checks import drawing
from core.assessment.outcome import StructureOutcome
from core.i18n import _, number
from core.reports import wording
from core.reports.content.checks import check_blocks, factor_tables, working_sections
from core.reports.content.conclusion import conclusion
from core.reports.content.inputs import input_blocks
from core.reports.content.risks import risk_blocks
from core.reports.content.scope import ReportScope
from core.reports.content.sources import Sources
from core.reports.content.studies import study_sections
from core.reports.content.subjects import Assessed
from core.reports.document import Block, Drawing, Paragraph, Section


def structure_chapter(item: Assessed, scope: ReportScope, sources: Sources, *, concluded: bool) -> Section:
    """`concluded` tells that the report opens with this structure's conclusion."""
    outcome = item.outcome
    structure = outcome.structure
    blocks: list[Block] = [Section(_("Conclusion"), conclusion_blocks(outcome), extra=concluded)]
    if parent := next(
        (each for each in item.project.structures if each and each.id == structure.spec.variant_of), None
    ):
        blocks.insert(
            0, Paragraph(_("This is a variant of “{name}”, and no total includes it.", name=parent.name))
        )
    if scope.brief and (keys := [doubt.key for doubt in outcome.open_doubts]):
        blocks.append(
            Paragraph(
                _(
                    "To accept a doubt, give the reason under “accepted” in the file, by its key: {keys}.",
                    keys=", ".join(keys),
                )
            )
        )
    if not scope.brief:
        about: list[Block] = [Paragraph(structure.spec.description, "typed"), *_drawing(outcome)]
        blocks.append(Section(_("Inputs"), [*about, *input_blocks(structure, item.project.site)]))
    factors = _unconfirmed(outcome) if scope.brief else factor_tables(outcome, sources)
    blocks.append(Section(_("Deterministic check"), [*check_blocks(outcome), *factors]))
    if scope.loads:
        blocks += working_sections(outcome, sources)
    blocks.append(Section(_("Probabilistic check"), list(risk_blocks(outcome, scope))))
    blocks += study_sections(outcome)
    # The console's options name a structure by its id.
    title = f"{structure.name} [{structure.id}]" if scope.brief else structure.name
    return Section(title, blocks, item.number, f"{item.project.name} · {wording.structure_kind(structure)}")


def conclusion_blocks(outcome: StructureOutcome) -> list[Paragraph]:
    return [*conclusion(outcome), *(Paragraph(str(warning), "alert") for warning in outcome.warnings)]


def _drawing(outcome: StructureOutcome) -> Iterator[Drawing]:
    worst = outcome.governing()
    if worst and (scene := drawing(outcome.structure, worst.combination)):
        yield Drawing(_("Drawing: {combination}", combination=worst.combination.name), scene)


def _unconfirmed(outcome: StructureOutcome) -> Iterator[Paragraph]:
    if defaults := outcome.unconfirmed:
        listed = "; ".join(f"{factor.label} = {number(factor.value)}" for factor in defaults)
        yield Paragraph(_("Unconfirmed defaults: {names}.", names=listed))
