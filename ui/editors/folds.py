"""Sections of a form, folded away under their headings."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolButton, QWidget

from core.errors import KeyPath
from core.i18n import _
from core.project.starting_values import path_of
from ui import theme
from ui.editors.form_rows import Part, line, small
from ui.editors.forms import FormSection, paths, set_tab_order
from ui.editors.inputs import InputScope
from ui.editors.scope import Scope


class Fold(Part):
    """Its form is built when it is first opened."""

    def __init__(self, scope: Scope, section: FormSection) -> None:
        super().__init__(())
        self._scope, self.section = scope, section
        self.parts: list[Part] = []
        self.heading = QToolButton()
        self.heading.setText(section.title.replace("&", "&&"))
        self.heading.setFont(theme.font(bold=True))
        self.heading.setAutoRaise(True)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.heading.setStyleSheet("text-align: left;")
        self.count, self._sign = small(wrap=False), QLabel()
        self._body = Part(())
        self.fault = small(tone="error")
        self._is_open = False
        self.add(line(self.heading, self.count, self._sign, stretch=0), self.fault, self._body)
        self.heading.clicked.connect(lambda: self.set_open(not self._is_open))

    def is_wanted(self) -> bool:
        return self.section.is_wanted()

    def claims(self, path: KeyPath) -> bool:
        return self.section.claims(path)

    def set_open(self, is_open: bool) -> None:
        self._is_open = is_open
        is_new = is_open and not self.parts
        if is_new:
            self.parts = self.section.make()
            for part in self.parts:
                part.set_ruled(True)
                self._body.add(part)
        self.refresh()
        if is_new and (page := self.parentWidget()):
            set_tab_order([page])

    def refresh(self) -> None:
        self.heading.setIcon(theme.icon("chevron" if self._is_open else "folded", "muted"))
        assumed = self._assumed()
        self.count.setText(_("assumed: {count}", count=assumed) if assumed else "")
        faults = [str(fault.message) for fault in self._scope.faults if self.section.claims(fault.path)]
        self.fault.say("" if self._is_open else "\n".join(faults[:1]))
        self._sign.setPixmap(theme.icon("error", "fail").pixmap(14))
        self._sign.setVisible(bool(faults))
        self._body.setVisible(self._is_open)
        for part in self.parts if self._is_open else ():
            if wanted := part.is_wanted():
                part.refresh()
            part.setVisible(wanted)

    def field_for(self, path: KeyPath) -> QWidget | None:
        if not self.section.claims(path):
            return None
        self.set_open(True)
        return next(
            (field for part in self.parts if not part.isHidden() and (field := part.field_for(path))), None
        )

    def _assumed(self) -> int:
        scope = self._scope
        if not isinstance(scope, InputScope):
            return 0
        mine = (
            field for field in scope.fields if self.section.claims(path_of(field)) and scope.applies(field)
        )
        return sum(scope.get(("sources", field.name)) == "assumed" for field in mine)


def with_folds(
    scope: Scope,
    title: str,
    in_sight: Callable[[], list[Part]],
    folded: Sequence[FormSection],
    asked: Sequence[KeyPath] = (),
) -> FormSection:
    """One page of some parts, and of whole sections folded below them. It claims theirs, and the `asked` paths."""
    return FormSection(
        title,
        lambda: [*in_sight(), *(Fold(scope, section) for section in folded)],
        lambda path: paths(*asked)(path) or any(section.claims(path) for section in folded),
        has_unconfirmed=lambda: any(section.is_wanted() and section.has_unconfirmed() for section in folded),
        is_brief=True,
    )
