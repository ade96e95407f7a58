"""The standing and the source of formulas and factors, and the bibliography that they make."""

from __future__ import annotations

from collections.abc import Collection

from core.bibliography import REFERENCES, Reference
from core.i18n import _
from core.norms import STANDING_LABELS, Standing
from core.observations.records import EarthDam
from core.reports.content.subjects import Subjects
from core.reports.document import Cell, Paragraph, Section


class Sources:
    """The documents that a report cites, each with its number."""

    def __init__(self, cited: Collection[Reference | None] = ()) -> None:
        self._listed = [reference for reference in REFERENCES if reference in cited]

    @classmethod
    def of(cls, subjects: Subjects) -> Sources:
        cited: set[Reference | None] = set()
        for item in subjects.assessed:
            cited |= {"dbn_hydraulic", *(formula.source for formula in item.outcome.structure.formulas)}
            cited |= {factor.source for check in item.outcome.checks for factor in check.factors}
        if any(isinstance(item.record, EarthDam) for item in subjects.observed):
            cited.add("earth_dam_study")
        return cls(cited)

    def cite(self, source: Reference | None) -> str:
        """Such as “ [2]”, to follow a text."""
        return f" [{self._listed.index(source) + 1}]" if source in self._listed else ""

    def standing(
        self, standing: Standing | None, source: Reference | None, clause: str | None = None
    ) -> Cell:
        """`clause` is what the engineer checked an unconfirmed formula or default against."""
        if standing is None:
            return Cell(_("the engineer’s own"), tone="quiet")
        if standing == "unconfirmed" and clause is not None:
            return confirmed(clause)
        text = _(STANDING_LABELS[standing]) + self.cite(source)
        return Cell(text, tone="doubt" if standing == "unconfirmed" else "quiet")

    def bibliography(self) -> Section:
        entries = [Paragraph(f"[{n}] {_(REFERENCES[each])}") for n, each in enumerate(self._listed, 1)]
        if entries:
            entries.append(
                Paragraph(
                    _(
                        "The design codes are known to the program only as the studies quote them, or as recalled, so it cites no clause of its own."
                    ),
                    "note",
                )
            )
        return Section(_("Bibliography"), entries)


def confirmed(clause: str | None) -> Cell:
    text = _("confirmed: {clause}", clause=clause) if clause else _("confirmed by the engineer")
    return Cell(text, "", "quiet")
