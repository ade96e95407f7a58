"""A number that a wizard asks for, on one line."""

from __future__ import annotations

from typing import Any

from core.i18n import _
from ui.editors.form_rows import FieldRow
from ui.editors.inputs import InputScope, Slot
from ui.widgets.fields import NumberField
from ui.widgets.labels import tooltip


class SizeRow(FieldRow):
    """It shows a plain number only. A law, or a value from the site, is edited in its full row."""

    scope: InputScope

    def __init__(self, scope: InputScope, slot: Slot, label: str = "") -> None:
        declared = slot.declared
        super().__init__(
            scope,
            slot.path,
            label or slot.label,
            NumberField(),
            symbol=declared.symbol,
            unit=slot.unit,
            default=declared.default,
        )
        self._slot = slot
        self.setToolTip(tooltip(_(declared.help)) if declared.help else "")

    def is_wanted(self) -> bool:
        return self.scope.applies(self._slot.declared) and not isinstance(self.value(), dict)

    def is_assumed(self) -> bool:
        return bool(self.scope.get(("sources", self._slot.name)) == "assumed")

    def store(self, value: Any) -> None:
        self.scope.put_input(
            self._slot, "" if value is None and self._slot.declared.default is None else value
        )

    def refresh(self) -> None:
        super().refresh()
        self.unit.setText(" · ".join(filter(None, (self._slot.unit, _("assumed") * self.is_assumed()))))
