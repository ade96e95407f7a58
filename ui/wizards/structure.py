"""A new structure of any type, page by page, with its drawing beside the form."""

from __future__ import annotations

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget, QWizard

from core.assessment import checks
from core.i18n import _
from core.project import templates
from core.structures.catalogue import TYPES
from ui.document import Document
from ui.editors.inputs import StructureScope
from ui.editors.preview import CheckTable, Preview
from ui.editors.scope import as_list
from ui.editors.sections import criteria_sections, general_section, input_sections
from ui.wizards.base import FormPage, Page, Wizard
from ui.wizards.new_structure import NewStructure


class StructureWizard(Wizard):
    """On accept, the structure is appended to `document` as one undo step."""

    def __init__(self, document: Document, type_id: str, parent: QWidget | None = None) -> None:
        kind = TYPES[type_id]
        project = {**document.data, "structures": as_list(document.get(("structures",)))}
        project["default_class"] = document.project.spec.default_class
        start = templates.new_structure(type_id, project, document.project.site)
        title = _("New structure: {type}", type=_(kind.label))
        super().__init__(title, Document({**project, "structures": [start]}), parent)
        self._document, self._series = document, document.get(("series",))
        self.scope = scope = NewStructure(self.scratch, self)
        sections = [general_section(scope), *input_sections(scope), *criteria_sections(scope)]
        self.preview = Preview(scope, sections)
        self.preview.problems.chosen.connect(self.show_field)
        pages: list[Page] = [FormPage(scope, sections[0], _(kind.summary))]
        pages += [FormPage(scope, section) for section in sections[1:]]
        about = _(
            "The safety factor in every combination. The probability of failure comes with the first run."
        )
        self.summary = _Summary(scope)
        pages.append(Page(scope, _("Check of k"), about, self.summary))
        self.currentIdChanged.connect(self._bring_preview)
        self.set_pages(pages, 1300, 680)
        self.setOption(QWizard.WizardOption.HaveCustomButton1)
        self.setButtonText(QWizard.WizardButton.CustomButton1, _("Skip to the check"))
        self.customButtonClicked.connect(lambda: self.go_to(len(self.pages) - 1))
        button = QWizard.WizardButton
        self.setButtonLayout(
            [
                button.CustomButton1,
                button.Stretch,
                button.BackButton,
                button.NextButton,
                button.FinishButton,
                button.CancelButton,
            ]
        )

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

    def _bring_preview(self, index: int) -> None:
        if index >= 0:
            self.pages[index].row.addWidget(self.preview, 21)
            self.preview.show()
            self.button(QWizard.WizardButton.CustomButton1).setEnabled(index < len(self.pages) - 1)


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
