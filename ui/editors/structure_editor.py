"""The inputs of one structure, with its drawing and its check beside them."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from ui.document import Document
from ui.editors.history import history_section
from ui.editors.inputs import StructureScope
from ui.editors.preview import Preview
from ui.editors.sectioned import SectionedEditor
from ui.editors.sections import criteria_sections, general_section, input_sections


class StructureEditor(SectionedEditor):
    def __init__(self, document: Document, index: int, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scope = scope = StructureScope(document, index, self)
        sections = [
            general_section(scope),
            *input_sections(scope),
            *criteria_sections(scope),
            history_section(scope),
        ]
        self.preview = Preview(scope, sections)
        self.preview.badge.hide()  # the window shows this verdict above the page
        self.preview.problems.chosen.connect(self.show_field)
        self.preview.remarks.chosen.connect(self.show_remark)
        self.set_up(scope, sections, self.preview)
        self.sections.setCurrentRow(1 if scope.type else 0)
