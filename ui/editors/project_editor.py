"""The name, the title block and the run settings of a project or a cascade."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from core.i18n import N_, _
from core.project.model import RUN_BASIS_LABELS, ProjectSpec, RunSettings
from ui.document import Document
from ui.editors.confirmations import confirmation_section
from ui.editors.factors import ClassRow
from ui.editors.form_rows import FieldRow, Part
from ui.editors.forms import FormSection, paths
from ui.editors.scope import HeadScope, Scope
from ui.editors.sectioned import SectionedEditor
from ui.widgets.fields import ChoiceField, NumberField, TextArea, TextField
from ui.widgets.values import shown

_TITLE_BLOCK = {
    "office": N_("Design office"),
    "object": N_("Object"),
    "document_code": N_("Document code"),
    "revision": N_("Revision"),
    "date": N_("Date, if not that of the export"),
    "author": N_("Prepared by"),
    "checker": N_("Checked by"),
    "chief_engineer": N_("Chief engineer"),
}
_METHODS = {
    "auto": N_("Automatic"),
    "mc": N_("Plain Monte Carlo"),
    "importance": N_("Importance sampling"),
    "form": N_("FORM (no interval, so no verdict)"),
}


class ProjectEditor(SectionedEditor):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scope = scope = HeadScope(document, self)
        settings = paths(*(("settings", name) for name in RunSettings.model_fields))
        sections = [_head_section(scope), FormSection(_("Run settings"), lambda: _settings(scope), settings)]
        self.set_up(scope, sections if document.is_cascade else [*sections, confirmation_section(scope)])


def _head_section(scope: Scope) -> FormSection:
    title = title_section(scope)

    def make() -> list[Part]:
        parts: list[Part] = [FieldRow(scope, ("name",), _("Name"), TextField(), required=True)]
        if not scope.document.is_cascade:
            usual = ProjectSpec.model_fields["default_class"].default
            parts.append(ClassRow(scope, ("default_class",), _("Class of new structures"), usual))
        return parts + title.make()

    return FormSection(
        _("General"), make, lambda path: path[:1] in (("name",), ("default_class",)) or title.claims(path)
    )


def title_section(scope: Scope) -> FormSection:
    def make() -> list[Part]:
        return [
            FieldRow(scope, ("description",), _("Description"), TextArea(lines=6)),
            *(
                FieldRow(scope, ("title_block", key), _(label), TextField())
                for key, label in _TITLE_BLOCK.items()
            ),
        ]

    block = (("title_block", key) for key in _TITLE_BLOCK)
    return FormSection(_("For the title page of the report"), make, paths(("description",), *block))


def _settings(scope: Scope) -> list[Part]:
    defaults = RunSettings()

    def choice(key: str, label: str, choices: dict[str, str], about: str) -> Part:
        field = ChoiceField({value: _(text) for value, text in choices.items()})
        return FieldRow(scope, ("settings", key), label, field, about=about, default=getattr(defaults, key))

    def figure(key: str, label: str, about: str) -> Part:
        field = NumberField()
        field.setPlaceholderText(shown(getattr(defaults, key)) or _("automatic"))
        return FieldRow(scope, ("settings", key), label, field, about=about)

    return [
        choice(
            "basis",
            _("Basis"),
            RUN_BASIS_LABELS,
            _(
                "Over the service life, the worst flood and the worst earthquake of the whole life may coincide, as in the published methods. A single year takes the annual laws as entered. Year by year follows a structure from its age to the end of its life, and judges the worst year."
            ),
        ),
        choice(
            "method",
            _("Method"),
            _METHODS,
            _("The automatic choice turns to importance sampling when failures are too rare to count."),
        ),
        figure(
            "precision",
            _("Precision"),
            _("The half-width of the 95 % interval, as a share of the probability: 0.05 is ±5 %."),
        ),
        figure("seed", _("Seed"), _("The same seed repeats a run exactly.")),
        figure(
            "trials",
            _("Exact number of trials"),
            _("For plain Monte Carlo, in place of the precision. 1e7 is ten million."),
        ),
        figure(
            "max_trials", _("Most trials"), _("A run stops here even if it has not reached the precision.")
        ),
    ]
