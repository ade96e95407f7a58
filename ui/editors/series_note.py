"""Under an input: the series that its law was fitted to, and whether that has changed since."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.i18n import _
from core.project import series_links
from ui.editors.form_rows import button, line, small
from ui.editors.inputs import InputScope, Slot


class SeriesNote(QWidget):
    def __init__(self, scope: InputScope) -> None:
        super().__init__()
        self._scope = scope
        self._slot: Slot | None = None
        self.text, self.button = small(), button(_("Fit again"), self._refit)
        self.setLayout(line(self.text, self.button, stretch=0))

    def show_for(self, slot: Slot) -> None:
        self._slot = slot
        found = series_links.series_of(self._scope.document.project, self._scope.get(slot.path))
        self.setVisible(found is not None)
        if found:
            series, has_changed = found
            name = series.name or series.id
            if has_changed:
                self.text.say(
                    _("The series “{name}” has changed since this law was fitted to it.", name=name),
                    "warning",
                )
            else:
                self.text.say(_("Fitted to the series “{name}”.", name=name), "muted")
            self.button.setVisible(has_changed)

    def _refit(self) -> None:
        scope, slot = self._scope, self._slot
        if slot and (found := series_links.series_of(scope.document.project, scope.get(slot.path))):
            try:
                law = series_links.refitted(scope.get(slot.path), found[0])
            except InputError as error:
                self.text.say(str(error), "error")
            else:
                with scope.step(_("Fit again")):
                    scope.put_input(slot, law)
