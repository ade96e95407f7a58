"""The hazards of the site, which its structures share."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from ui.document import Document
from ui.editors.sectioned import SectionedEditor
from ui.editors.sections import site_sections
from ui.editors.site_scope import SiteScope


class SiteEditor(SectionedEditor):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scope = SiteScope(document, self)
        self.set_up(self.scope, site_sections(self.scope))
