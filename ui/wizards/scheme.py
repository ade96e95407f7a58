"""A new hydroscheme: its name and class, the hazards of its site, and its first structure."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from PySide6.QtWidgets import QWidget

from core.errors import KeyPath
from core.i18n import _
from core.project import site as site_form
from core.project import templates, zoning
from core.project.pool_levels import LEVELS, StartingLevels
from core.project.storage import Data
from core.structures.catalogue import TYPES
from core.structures.declarations import Input
from ui.document import Document
from ui.editors.factors import ClassRow
from ui.editors.folds import with_folds
from ui.editors.form_rows import FieldRow, Part
from ui.editors.inputs import Slot
from ui.editors.project_editor import title_section
from ui.editors.scope import HeadScope, Scope, as_list
from ui.editors.sections import site_groups
from ui.editors.site_alternatives import AlternativeRow, ZoningTable
from ui.editors.site_scope import SiteScope
from ui.editors.size_row import SizeRow
from ui.widgets.fields import ChoiceField, TextField
from ui.widgets.values import shown
from ui.wizards.base import FormPage, Page, Wizard
from ui.wizards.structure import StructurePages

_FIRST = ("structures", 0)
_TAILWATER = ("tables", site_form.TAILWATER.name)


class SchemeWizard(Wizard):
    def __init__(self, parent: QWidget | None = None) -> None:
        start = {**templates.new_project(_("New hydroscheme")), "site": templates.new_zoned_site()}
        start["structures"] = [
            templates.new_structure(next(iter(TYPES)), start, Document(start).project.site)
        ]
        super().__init__(_("New hydroscheme"), Document(start), parent)
        self.structure: StructurePages | None = None
        self.scope, head = _NewSite(self.scratch, self), HeadScope(self.scratch, self)
        about_site = _(
            "Start with the normal level: the other levels follow it until you type your own. The laws of floods and earthquakes follow from these numbers."
        )
        names = with_folds(
            head, _("Hydroscheme"), lambda: _name_parts(head), [title_section(head)], asked=_ASKED
        )
        site = with_folds(self.scope, _("Site"), lambda: _site_parts(self.scope), site_groups(self.scope))
        self._own_pages: list[Page] = [
            _NamePage(head, names, _("Everything here can be changed later.")),
            FormPage(self.scope, site, about_site),
        ]
        self.scratch.changed.connect(self._follow_type)
        self._follow_type()

    @property
    def data(self) -> Data:
        """The new project."""
        return self.scratch.data

    def _follow_type(self) -> None:
        is_wanted = self.scratch.get(_FIRST) is not None
        if self.pages and (self.structure.scope.exists if self.structure else not is_wanted):
            return
        if self.structure:
            self.structure.preview.deleteLater()
            self.structure.scope.deleteLater()
        self.structure = StructurePages(self) if is_wanted else None
        self.set_pages([*self._own_pages, *(self.structure.pages if self.structure else ())])


_ASKED = (("name",), ("default_class",), (*_FIRST, "type"))


def _name_parts(scope: Scope) -> list[Part]:
    return [
        FieldRow(scope, ("name",), _("Name"), TextField(), required=True),
        _ClassRow(scope),
        _TypeRow(scope),
    ]


def _site_parts(scope: SiteScope) -> list[Part]:
    declared = {field.name: field for field in site_form.FIELDS if isinstance(field, Input)}
    tailwaters = (_("Tailwater at the normal level"), _("Tailwater in the check flood"))
    return [
        SizeRow(scope, Slot.of(declared[LEVELS[0]])),
        _CheckLevelRow(scope, Slot.of(declared[LEVELS[1]])),
        *(_TailwaterRow(scope, row, label) for row, label in enumerate(tailwaters)),
        AlternativeRow(scope, declared["acceleration"]),
        *(ZoningTable(scope, table) for table in zoning.TABLES),
    ]


class _NamePage(FormPage):
    def isComplete(self) -> bool:
        return not self.view.has_faults() and bool(shown(self.scope.get(("name",))).strip())


class _ClassRow(ClassRow):
    def __init__(self, scope: Scope) -> None:
        super().__init__(
            scope, ("default_class",), _("Consequence class"), scope.document.project.spec.default_class
        )

    def store(self, value: Any) -> None:
        if self.scope.get((*_FIRST, "class")) == self.value():
            self.scope.put((*_FIRST, "class"), value)
        super().store(value)


class _TypeRow(FieldRow):
    def __init__(self, scope: Scope) -> None:
        kinds = {kind.id: _(kind.label) for kind in TYPES.values()} | {"": _("None for now")}
        super().__init__(scope, (*_FIRST, "type"), _("First structure"), ChoiceField(kinds), default="")

    def store(self, value: Any) -> None:
        if value != self.value():
            document = self.scope.document
            empty = {**document.data, "structures": []}
            first = [templates.new_structure(value, empty, document.project.site)] if value else []
            self.scope.put(("structures",), first)

    def refresh(self) -> None:
        super().refresh()
        self.about.say(_(TYPES[self.value()].summary) if self.value() else "")


class _CheckLevelRow(SizeRow):
    """What is made from the levels is folded away, and so are its faults."""

    scope: SiteScope

    def refresh(self) -> None:
        super().refresh()
        if self.scope.faults and (levels := self.scope.levels()) and levels[1] <= levels[0]:
            message = _("It must be above the normal level. Where the two are equal, add a centimetre.")
            self.field.set_fault(message)
            self.fault.say(message)


class _TailwaterRow(SizeRow):
    """A cell of the tailwater table, while its two rows stand at the normal and the check level."""

    scope: _NewSite

    def __init__(self, scope: SiteScope, row: int, label: str) -> None:
        table, column = site_form.TAILWATER, site_form.TAILWATER.columns[1]
        assert isinstance(column, Input)
        super().__init__(scope, Slot(table.name, column, (*_TAILWATER, row, column.name), table.name), label)

    def is_wanted(self) -> bool:
        return len(as_list(self.scope.get(_TAILWATER))) == len(LEVELS)

    def is_assumed(self) -> bool:
        return super().is_assumed() and self.scope.starting_levels.is_untouched(self.path)

    def store(self, value: Any) -> None:
        self.scope.put(self.path, "" if value is None else value)
        cells = ((*_TAILWATER, row, self.path[-1]) for row in range(len(LEVELS)))
        if super().is_assumed() and not any(map(self.scope.starting_levels.is_untouched, cells)):
            self.scope.put(("sources", site_form.TAILWATER.name), None)


class _NewSite(SiteScope):
    """Untouched levels keep their distance from the normal level, and the first structure moves with them."""

    is_new = True

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent)
        self.starting_levels = StartingLevels(self.get(()))
        self._sound = self.site  # the last site that had no faults

    @contextmanager
    def step(self, text: str, merge: KeyPath | None = None) -> Iterator[None]:
        self._sound = self.site or self._sound
        with super().step(text, merge):
            yield
            if self.site and (first := self.document.get(_FIRST)):
                self.document.set(_FIRST, templates.moved_to_site(first, self._sound, self.site), "")

    def put(self, path: KeyPath, value: Any) -> None:
        self.starting_levels.touch(path)
        for follower, level in self.starting_levels.following(path, value).items():
            super().put(follower, level)
        super().put(path, value)
