"""A new structure of any type: what only its designer knows, the assumed rest, and its check."""

from __future__ import annotations

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget, QWizard

from core.assessment import checks
from core.i18n import _
from core.project import templates
from core.project.starting_values import path_of
from core.structures.catalogue import TYPES
from core.structures.declarations import Input
from ui.document import Document
from ui.editors.declared import part_for
from ui.editors.folds import with_folds
from ui.editors.form_rows import FieldRow, Part
from ui.editors.forms import FormSection, paths
from ui.editors.inputs import Slot, StructureScope
from ui.editors.material_row import MaterialRows
from ui.editors.preview import CheckTable, Preview
from ui.editors.scope import as_list
from ui.editors.sections import criteria_sections, general_section, input_sections
from ui.editors.size_row import SizeRow
from ui.widgets.fields import TextField
from ui.wizards.base import FormPage, Page, Wizard


class StructurePages:
    """The pages of the structure in a wizard's scratch document, and the drawing that goes along with them."""

    def __init__(self, wizard: Wizard) -> None:
        self.scope = scope = StructureScope(wizard.scratch, 0, wizard, is_new=True)
        assert scope.type
        inputs = input_sections(scope)
        sections = [general_section(scope), *inputs, *criteria_sections(scope)]
        self.preview, self.summary = Preview(scope, sections), _Summary(scope)
        self.preview.problems.chosen.connect(wizard.show_field)
        self.preview.remarks.chosen.connect(wizard.show_field)
        # Own inputs and formulas are all that such a structure is.
        asked = _own_formulas(scope, inputs) if scope.open_inputs else _asked(scope)
        folded = [section for section in sections if not (scope.open_inputs and section in inputs)]
        about_rest = _(
            "These values are assumed for you, and follow your sizes until you change them. Open a group to see them, now or later."
        )
        about_check = _(
            "The safety factor in every combination. The risk for the report comes from a run, after you finish."
        )
        self.pages: list[Page] = [
            FormPage(scope, asked, _(scope.type.summary)),
            FormPage(scope, with_folds(scope, _("Assumed values"), list, folded), about_rest),
            Page(scope, _("Check of k"), about_check, self.summary),
        ]
        for page in self.pages:
            page.side = self.preview


def _name_row(scope: StructureScope) -> Part:
    return FieldRow(scope, ("name",), _("Name"), TextField())


def _asked(scope: StructureScope) -> FormSection:
    assert scope.type
    starting, declared = scope.type.starting, {field.name: field for field in scope.fields}
    fields = [declared[name] for name in starting.asked]

    def make() -> list[Part]:
        rows = [
            SizeRow(scope, Slot.of(field)) if isinstance(field, Input) else part_for(scope, field, brief=True)
            for field in fields
        ]
        return [
            _name_row(scope),
            *rows,
            *(MaterialRows(scope, use, brief=True) for use in starting.materials),
        ]

    lists = (("materials", use.kind) for use in starting.materials)
    return FormSection(
        _("Sizes and materials"), make, paths(("name",), *map(path_of, fields), *lists), is_brief=True
    )


def _own_formulas(scope: StructureScope, sections: list[FormSection]) -> FormSection:
    return FormSection(
        _("Inputs and formulas"),
        lambda: [_name_row(scope), *(part for section in sections for part in section.make())],
        lambda path: path == ("name",) or any(section.claims(path) for section in sections),
    )


class StructureWizard(Wizard):
    """On accept, the structure is appended to `document` as one undo step."""

    def __init__(self, document: Document, type_id: str, parent: QWidget | None = None) -> None:
        project = {**document.data, "structures": as_list(document.get(("structures",)))}
        project["default_class"] = document.project.spec.default_class
        start = templates.new_structure(type_id, project, document.project.site)
        title = _("New structure: {type}", type=_(TYPES[type_id].label))
        super().__init__(title, Document({**project, "structures": [start]}), parent)
        self._document, self._series = document, document.get(("series",))
        self.structure = StructurePages(self)
        self.scope = self.structure.scope
        self.set_pages(self.structure.pages)

    def done(self, result: int) -> None:
        if result == QWizard.DialogCode.Accepted:
            if not self.validateCurrentPage() or self.scope.faults:
                return
            self._append()
        super().done(result)

    def _append(self) -> None:
        document, structure = self._document, self.scope.get(())
        text = _("Add “{name}”", name=structure.get("name") or structure["id"])
        with document.step(text):
            document.append(("structures",), structure, text)
            if (series := self.scratch.get(("series",))) != self._series:  # a law was fitted on the way
                document.set(("series",), series, text)


class _Summary(QWidget):
    def __init__(self, scope: StructureScope) -> None:
        super().__init__()
        self._scope = scope
        self.table = CheckTable()
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 12, 4, 8)
        column.addWidget(self.table)
        scope.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            structure = self._scope.structure
            results = checks.check_structure(structure) if structure else ()
            self.table.set_checks([check for result in results for check in result.checks], whole=True)
