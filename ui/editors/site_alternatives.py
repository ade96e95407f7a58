"""Quantities that the site gives either as an input or by a table."""

from __future__ import annotations

from typing import Any

from core.i18n import N_, _
from core.project import site as site_form
from core.structures.declarations import Field, Input, Table
from ui.editors.declared import part_for, path_of
from ui.editors.form_rows import FieldRow, Part
from ui.editors.input_row import InputRow
from ui.editors.inputs import Slot
from ui.editors.scope import as_list
from ui.editors.site_scope import ALTERNATIVES, SiteScope
from ui.widgets.fields import ChoiceField

_LABELS = {
    site_form.TAILWATER.name: (
        N_("The tailwater is given by"),
        N_("a table against the pool"),
        N_("its own value or law"),
    ),
    site_form.SEISMIC_SOURCES.name: (
        N_("Earthquakes are given by"),
        N_("seismic sources"),
        N_("a law of acceleration"),
    ),
}


def site_parts(scope: SiteScope, fields: list[Field]) -> list[Part]:
    parts: list[Part] = []
    for field in fields:
        if isinstance(field, Input) and field.name in ALTERNATIVES:
            parts += [AlternativeRow(scope, field, ALTERNATIVES[field.name]), InputRow(scope, Slot.of(field))]
        else:
            parts.append(part_for(scope, field))
    return parts


class AlternativeRow(FieldRow):
    """What is switched off is kept while the page lives, and comes back when it is switched on."""

    scope: SiteScope

    def __init__(self, scope: SiteScope, declared: Input, table: Table) -> None:
        label, by_table, by_input = (_(text) for text in _LABELS[table.name])
        field = ChoiceField({"table": by_table, "input": by_input, "none": _("not given")})
        super().__init__(scope, ("either", table.name), label, field)
        self._slot, self._table = Slot.of(declared), table
        self._parked: dict[str, Any] = {}

    def value(self) -> str:
        if as_list(self.scope.get(path_of(self._table))):
            return "table"
        return "none" if self.scope.get(self._slot.path) is None else "input"

    def store(self, value: Any) -> None:
        scope = self.scope
        places = {"input": self._slot.path, "table": path_of(self._table)}
        for way, path in places.items():
            if way != value and scope.get(path) not in (None, []):
                self._parked[way] = scope.get(path)
                names = [slot.name for slot in scope.slots() if slot.owner == path[1]]
                scope.put(path, None)
                scope.rename_inputs(dict.fromkeys([str(path[1]), *names]))
        if value in places and scope.get(places[value]) in (None, []):
            scope.put(places[value], self._parked.get(value) or self._start(value))
            if value not in self._parked:
                scope.put(("sources", places[value][1]), "assumed")

    def _start(self, way: str) -> Any:
        table = self._table
        if way == "input":
            return self._slot.declared.start or ""
        if table.named:
            cells = {column.name: column.start for column in table.columns if isinstance(column, Input)}
            return [{"name": _("Source"), **cells}]
        return [{"pool": level} for level in self.scope.levels() or ["", ""]]
