"""Confirming the recalled formulas and defaults of a project, each with the clause it was checked against."""

from __future__ import annotations

import html
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.assessment.recalled import Recalled, recalled
from core.bibliography import REFERENCES
from core.errors import KeyPath
from core.i18n import _, number
from ui.editors.form_rows import FieldRow, Part, small
from ui.editors.forms import FormSection, paths
from ui.editors.scope import Scope
from ui.widgets.fields import TextField
from ui.widgets.labels import subscripted

_PATH = ("confirmed",)


def confirmation_section(scope: Scope) -> FormSection:
    return FormSection(
        _("Confirmations"),
        lambda: [ConfirmationList(scope)],
        paths(_PATH),
        has_unconfirmed=lambda: any(each.clause is None for each in _in_use(scope)),
    )


def _in_use(scope: Scope) -> list[Recalled]:
    return recalled(scope.document.outcome.structures)


class _ClauseRow(FieldRow):
    def __init__(self, scope: Scope, item: Recalled) -> None:
        field = TextField()
        field.setPlaceholderText(_("Not confirmed: type the clause"))
        super().__init__(scope, (*_PATH, item.key), str(item.label), field)
        value = "" if item.value is None else f"{number(item.value)} {_(item.unit) if item.unit else ''}"
        source = _("Check it against: {source}", source=_(REFERENCES[item.source])) if item.source else ""
        lines = filter(None, (subscripted(item.formula or value), html.escape(source)))
        self.about.setTextFormat(Qt.TextFormat.RichText)
        self.about.say("<br>".join(lines))

    def store(self, value: Any) -> None:
        super().store(value)
        if self.scope.get(_PATH) == {}:
            self.scope.put(_PATH, None)


class ConfirmationList(Part):
    def __init__(self, scope: Scope) -> None:
        super().__init__(_PATH)
        self._scope, self.rows = scope, dict[str, _ClauseRow]()
        about = _(
            "These formulas and defaults were recalled from design codes whose text was not at hand. Check each against the code in force, and type the document and the clause. That confirms it for every structure of the project, and the reports quote the clause."
        )
        self._nothing, self._fault = (
            small(_("The structures use nothing that needs confirming.")),
            small(tone="error"),
        )
        self.add(small(about), self._nothing, self._fault)

    def refresh(self) -> None:
        items = {item.key: item for item in _in_use(self._scope)}
        for key, item in items.items():
            if key not in self.rows:
                self.rows[key] = _ClauseRow(self._scope, item)
                self.rows[key].set_ruled(True)
                self.add(self.rows[key])
        for key, row in self.rows.items():
            row.setVisible(key in items)
            row.refresh()
        self._nothing.setVisible(not items)
        strays = [fault for fault in self._scope.faults_at(_PATH) if fault.path[-1] not in items]
        self._fault.say("\n".join(str(fault.message) for fault in strays))

    def field_for(self, path: KeyPath) -> QWidget | None:
        return next((row.field for row in self.rows.values() if row.claims(path)), None)
