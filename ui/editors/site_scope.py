"""The site as a form, in which the pool's law follows the levels that it was made from."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QObject

from core.project import site as site_form
from core.project import zoning
from core.project.pool_levels import LEVELS, POOL_LAW, levels_of, moved_with_levels
from core.structures.common import level_curve
from core.structures.declarations import Field, InputTable
from ui.document import Document
from ui.editors import references
from ui.editors.inputs import InputScope, Slot
from ui.editors.scope import as_list

# Inputs that a table may give in their place.
ALTERNATIVES = {
    "tailwater_level": (site_form.TAILWATER,),
    "acceleration": (*zoning.TABLES, site_form.SEISMIC_SOURCES),
}
_FOR_SOURCES = ("microzonation", "crustal_decay", "deep_decay")


class SiteScope(InputScope):
    fields = site_form.FIELDS
    open_inputs = True
    is_site = True

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, ("site",), parent)
        # The last pair of numbers. It bridges the keystrokes at which a level is no number.
        self._levels = self.levels()

    def levels(self) -> list[Any] | None:
        return levels_of(self.get(()))

    @property
    def is_zoned(self) -> bool:
        return any(self.get(("tables", table.name)) for table in zoning.TABLES)

    def usual_law(self, name: str) -> dict[str, Any] | None:
        levels = self.levels()
        return level_curve(*levels) if levels and name == POOL_LAW[1] else None

    def applies(self, declared: Field) -> bool:
        """Of an input and the table that may stand for it, only what is given is shown."""
        if self.faults_at(("inputs", declared.name)):
            return True
        if declared.name in site_form.FROM_ZONING and self.is_zoned:
            return False
        if declared.name in ALTERNATIVES:
            return self.get(("inputs", declared.name)) is not None
        table = site_form.SEISMIC_SOURCES if declared.name in _FOR_SOURCES else declared
        return not isinstance(table, InputTable) or bool(self.get(("tables", table.name)))

    def put_input(self, slot: Slot, value: Any) -> None:
        before = self.levels() or self._levels
        super().put_input(slot, value)
        if slot.name in LEVELS:
            self._levels = self.levels() or before
            if before and self._levels:
                for path, moved in moved_with_levels(self.get(()), before, self._levels).items():
                    self.put(path, moved)
                    self.touch(str(path[1]))

    def rename_inputs(self, names: references.Names) -> None:
        super().rename_inputs(names)
        if names and (structures := as_list(self.document.get(("structures",)))):
            self.document.set(("structures",), [references.with_site(item, names) for item in structures], "")
