"""A new hydroscheme: its name and class, and the hazards of its site."""

from __future__ import annotations

from typing import Any

from PySide6.QtWidgets import QWidget

from core.errors import KeyPath
from core.i18n import _
from core.project import site as site_form
from core.project import templates
from core.project.pool_levels import NORMAL_LEVEL, heights_over_normal
from core.project.storage import Data
from core.structures import common
from ui.document import Document
from ui.editors.project_editor import head_section
from ui.editors.scope import HeadScope, under
from ui.editors.sections import site_groups
from ui.editors.site_scope import SiteScope
from ui.widgets.values import is_number, shown
from ui.wizards.base import FormPage, Page, Wizard


class SchemeWizard(Wizard):
    def __init__(self, parent: QWidget | None = None) -> None:
        start = {**templates.new_project(_("New hydroscheme")), "site": templates.new_site()}
        super().__init__(_("New hydroscheme"), Document(start), parent)
        self.scope = _NewSite(self.scratch, self)
        about = {
            _(common.WATER): _(
                "Start with the normal level: the other levels follow it until you type your own."
            ),
            _(site_form.CLIMATE): _(
                "The starting values are assumed. Replace them with those of your site, now or later."
            ),
            _(common.EARTHQUAKE): _(
                "The starting values are assumed. Replace them with those of your site, now or later."
            ),
        }
        head = HeadScope(self.scratch, self)
        pages: list[Page] = [_NamePage(head, head_section(head), _("Everything here can be changed later."))]
        pages += [
            FormPage(self.scope, section, about.get(section.title, "")) for section in site_groups(self.scope)
        ]
        self.set_pages(pages, 820, 640)

    @property
    def data(self) -> Data:
        """The new project."""
        return self.scratch.data


class _NamePage(FormPage):
    def isComplete(self) -> bool:
        return not self.view.has_faults() and bool(shown(self.scope.get(("name",))).strip())


class _NewSite(SiteScope):
    """The check level and the tailwater keep their distance from the normal level until they are edited."""

    is_new = True

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent)
        self._distances = heights_over_normal(self.get(()))

    def put(self, path: KeyPath, value: Any) -> None:
        self._distances = {
            other: gap for other, gap in self._distances.items() if not (path and under(other, path))
        }
        if path == NORMAL_LEVEL and is_number(value):
            for follower, distance in self._distances.items():
                super().put(follower, round(value + distance, 6))
        super().put(path, value)
