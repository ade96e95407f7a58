"""Correlations between the random inputs of a structure or of the site."""

from __future__ import annotations

from typing import Any

from core.errors import KeyPath
from core.i18n import _
from ui.editors.form_rows import button, change_of, line
from ui.editors.inputs import InputScope
from ui.editors.scope import as_list
from ui.editors.table_part import TablePart
from ui.widgets.table import Change, TableColumn


class Correlations(TablePart):
    def __init__(self, scope: InputScope) -> None:
        about = _(
            "Pearson coefficients, from −1 to 1, between the laws as entered. Pairs that are not listed are independent."
        )
        if not scope.is_site:
            about = _(
                "Pearson coefficients, from −1 to 1, between the laws as entered. Those of the site apply here too."
            )
        super().__init__(scope, ("correlations",), _("Correlated pairs"), about, [])
        self.estimate_button = button(_("Estimate from observations…"), self._estimate, "fit")
        self.add(line(self.estimate_button, None))

    def rows(self) -> list[list[Any]]:
        return [as_list(row) for row in as_list(self.scope.get(self.path))]

    def refresh(self) -> None:
        scope, listed = self.scope, [name for row in self.rows() for name in row[:2]]
        choices = {
            slot.name: slot.label
            for slot in scope.slots()
            if isinstance(scope.get(slot.path), dict) or slot.name in listed
        }
        self.table.set_columns(
            [
                TableColumn(_("First input"), "choice", choices),
                TableColumn(_("Second input"), "choice", choices),
                TableColumn(_("Coefficient")),
            ]
        )
        super().refresh()

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        return (path[0], path[1] if len(path) > 1 else None) if isinstance(path[0], int) else None  # type: ignore[return-value]

    def store(self, change: Change) -> None:
        self.scope.put(
            self.path, [["" if cell is None else cell for cell in row] for row in change.rows] or None
        )

    def _estimate(self) -> None:
        from ui.observations.correlation_dialog import CorrelationDialog

        dialog = CorrelationDialog(self.scope.document, self)
        dialog.accepted.connect(lambda: self._take(dialog.coefficient))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _take(self, coefficient: float) -> None:
        """Into the current row, or else into a new one."""
        rows, row = self.rows(), self.table.currentIndex().row()
        row = row if 0 <= row < len(rows) else len(rows)
        pair = [*(rows[row][:2] if row < len(rows) else []), "", ""][:2]
        with self.scope.step(change_of(self.title.text())):
            self.scope.put((*self.path, row), [*pair, round(coefficient, 3)])
