"""Where a value comes from, and the engineer's note on it."""

from __future__ import annotations

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QInputDialog, QMenu, QToolButton

from core.i18n import _
from core.project.model import SOURCE_LABELS
from ui import theme
from ui.editors.scope import Scope
from ui.widgets.labels import tooltip
from ui.widgets.values import shown


class SourceButton(QToolButton):
    def __init__(self, scope: Scope) -> None:
        super().__init__()
        self._scope, self._name = scope, ""
        self.setAutoRaise(True)
        self.setFont(theme.font(0.92))
        self.setIcon(theme.icon("edit", "accent"))
        self.setIconSize(QSize(12, 12))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.ButtonText, theme.colour("accent"))
        self.setPalette(palette)
        self.setAccessibleName(_("Source"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(self._open_menu)

    def show_source(self, name: str, owner: str, fallback: str = "") -> None:
        """A cell has the source of its table, `owner`, unless it has its own."""
        self._name = name
        source = shown(self._scope.get(("sources", name)) or self._scope.get(("sources", owner)))
        text = _(SOURCE_LABELS[source]) if source in SOURCE_LABELS else source or fallback or _("no source")
        self.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, 130).replace("&", "&&"))
        self.setToolTip(tooltip(_("{name}: {text}", name=_("Source"), text=text)))

    def choose(self, source: str | None) -> None:
        with self._scope.step(_("Change the source")):
            self._scope.put(("sources", self._name), source)

    def _open_menu(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        current = self._scope.get(("sources", self._name))
        labels: dict[str | None, str] = {source: _(label) for source, label in SOURCE_LABELS.items()}
        labels[None] = _("no source")
        for source, label in labels.items():
            action = menu.addAction(label, lambda source=source: self.choose(source))
            action.setCheckable(True)
            action.setChecked(source == current)
        menu.addSeparator()
        menu.addAction(_("Note…"), self._ask_note)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _ask_note(self) -> None:
        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(_("Note"))
        dialog.setLabelText(_("The document or the survey that this value comes from:"))
        dialog.setOkButtonText(_("OK"))
        dialog.setCancelButtonText(_("Cancel"))
        dialog.setTextValue(shown(self._scope.get(("notes", self._name))))
        dialog.textValueSelected.connect(self._put_note)
        dialog.open()

    def _put_note(self, text: str) -> None:
        with self._scope.step(_("Change the source")):
            self._scope.put(("notes", self._name), text.strip() or None)
