"""A structure and its variants side by side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from core.assessment.checks import drawing
from core.assessment.comparison import compared, concrete_volume, differences
from core.drawing.overlay import overlay
from core.drawing.scene import VARIANT_ROLES
from core.i18n import _
from core.reports.cell_text import figure
from core.reports.content import cells
from core.reports.content.conclusion import passes
from core.reports.content.subjects import Assessed, Subjects
from core.reports.document import (
    CENTRED,
    PROBABILITY,
    Block,
    Cell,
    Column,
    Drawing,
    Entry,
    Paragraph,
    Row,
    Section,
    Table,
)

_ABREAST = len(VARIANT_ROLES)  # variants in one drawing, and in one table of differences


def families(subjects: Subjects) -> list[list[Assessed]]:
    """The designs of each comparison, the adopted one first."""
    items = {id(item.outcome): item for item in subjects.assessed}
    found = (
        [items[id(outcome)] for outcome in family.values() if id(outcome) in items]
        for scheme in subjects.usable
        for family in compared(scheme.outcome)
    )
    return [family for family in found if len(family) > 1]


def variants_note(subjects: Subjects) -> Iterator[Paragraph]:
    if numbers := [item.number for item in subjects.assessed if item.outcome.structure.is_variant]:
        yield Paragraph(_("Variants, which no total includes: No. {names}.", names=", ".join(numbers)))


def variant_sections(subjects: Subjects) -> Iterator[Section]:
    for family in families(subjects):
        yield Section(_("Variants of “{name}”", name=subjects.name_of(family[0])), comparison_blocks(family))


def comparison_blocks(designs: Sequence[Assessed]) -> list[Block]:
    first, *others = designs
    groups = [[first, *others[at : at + _ABREAST]] for at in range(0, len(others), _ABREAST)]
    return [
        *_sentences(designs),
        _verdicts(designs),
        *(block for group in groups for block in _overlaid(group)),
        *map(_differences, groups),
        _modes(designs),
    ]


def _numbers(designs: Sequence[Assessed]) -> str:
    return ", ".join(_("No. {number}", number=each.number) for each in designs)


def _sentences(designs: Sequence[Assessed]) -> Iterator[Paragraph]:
    first = designs[0]
    if not first.outcome.structure.is_variant:
        text = _("“{name}” is the adopted design, and only it counts in the totals.", name=first.name)
        yield Paragraph(text, "sentence")
    good = [each for each in designs if passes(each.outcome)]
    if good:
        yield Paragraph(_("Designs that meet both criteria: {names}.", names=_numbers(good)), "sentence")
    if waiting := [each for each in designs if each.outcome.current_risk is None]:
        yield Paragraph(_("Designs with no current run: {names}.", names=_numbers(waiting)), "sentence")
    elif not good:
        yield Paragraph(_("No design is shown to meet both criteria."), "sentence")
    volumes = [(volume, each) for each in good if (volume := concrete_volume(each.outcome.structure))]
    if len(volumes) == len(good) and len({each.unit for each, _item in volumes}) == 1 < len(dict(volumes)):
        least, item = min(volumes, key=lambda pair: pair[0].value)
        text = _(
            "Of those that meet both, “{name}” takes the least concrete: {volume} {unit}.",
            name=item.name,
            volume=figure(least.value),
            unit=_(least.unit),
        )
        yield Paragraph(text, "sentence")
    if not differences([each.outcome.structure for each in designs]):
        yield Paragraph(_("The inputs of these designs do not differ."), "sentence")


def _verdicts(designs: Sequence[Assessed]) -> Table:
    volumes = [concrete_volume(each.outcome.structure) for each in designs]
    base = next(filter(None, volumes), None)
    columns = [
        Column(_("No."), CENTRED),
        Column(_("Structure")),
        Column("k/k_n", ".2f"),
        Column(_("Check of k"), CENTRED),
        Column("p", PROBABILITY),
        Column("[p]", PROBABILITY),
        Column(_("Risk"), CENTRED),
    ]
    if base:
        columns += [Column(_("Concrete"), ".5g", _(base.unit)), Column(_("Change"), ".1f", "%")]
    rows = []
    for item, volume in zip(designs, volumes, strict=True):
        outcome, risk = item.outcome, item.outcome.current_risk
        entries: list[Entry] = [
            item.number,
            Cell(item.name, link=item.number),
            cells.reserve(outcome.governing()),
            cells.k_verdict(outcome.k_ok, len(outcome.open_doubts)),
            cells.chance(risk.annual) if risk else None,
            outcome.allowable,
            cells.status(outcome.status),
        ]
        if base and volume and volume.unit == base.unit:
            change = 100 * (volume.value / base.value - 1) if volume is not base and base.value else None
            entries += [volume.value, Cell(change, prefix="+" if change and change > 0 else "")]
        rows.append(Row(entries, "plain" if outcome.structure.is_variant else "strong"))
    return Table(_("Designs"), columns, rows)


def _overlaid(designs: Sequence[Assessed]) -> Iterator[Drawing]:
    """Those of the first one's type, since each type has axes of its own."""
    structures = [(each, each.outcome.structure) for each in designs]
    scenes = [
        (item.number, item.name, scene)
        for item, structure in structures
        if structure.type is structures[0][1].type
        and (scene := drawing(structure, structure.combinations[0]))
    ]
    if len(scenes) > 1:
        yield Drawing(_("The designs overlaid"), overlay(scenes))


def _differences(designs: Sequence[Assessed]) -> Table:
    rows: list[list[Entry]] = []
    for difference in differences([each.outcome.structure for each in designs]):
        first = difference.settings[0]
        rows.append([difference.label, first.text if first else None])
        for each in difference.settings[1:]:
            same = each and first and each.value == first.value
            rows[-1].append(Cell(_("the same"), tone="quiet") if same else each.text if each else None)
    columns = [Column(_("Input")), *(Column(_("No. {number}", number=each.number)) for each in designs)]
    return Table(_("Inputs that differ"), columns, rows)


def _modes(designs: Sequence[Assessed]) -> Table:
    modes = {mode.id: str(mode.label) for each in designs for mode in each.outcome.structure.equations.modes}
    rows = []
    for mode, label in modes.items():
        for item in designs:
            outcome, risk = item.outcome, item.outcome.current_risk
            if any(own.id == mode for own in outcome.structure.equations.modes):
                check = outcome.governing(None, mode)
                odds = next((each for each in risk.modes if each.id == mode), None) if risk else None
                rows.append(
                    [
                        label,
                        item.number,
                        item.name,
                        *cells.factors(check),
                        cells.reserve(check),
                        *cells.odds(odds)[1:],
                    ]
                )
    columns = [
        Column(_("Mode"), bands=True),
        Column(_("No."), CENTRED),
        Column(_("Structure")),
        Column("k", ".2f"),
        Column("k_n", ".2f"),
        Column("k/k_n", ".2f"),
        Column("p", PROBABILITY),
        cells.interval_column(),
    ]
    note = _("k is that of the combination with the least k/k_n.")
    return Table(_("Safety factor and risk by mode"), columns, rows, note)
