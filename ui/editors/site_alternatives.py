"""Quantities that the site gives either as an input or by a table."""

from __future__ import annotations

from typing import Any

from core.i18n import N_, _
from core.project import site as site_form
from core.project import zoning
from core.project.starting_values import path_of
from core.structures.declarations import Field, Input, InputTable
from ui.editors.declared import DeclaredTable, part_for
from ui.editors.form_rows import FieldRow, Part, small
from ui.editors.input_row import InputRow
from ui.editors.inputs import Slot
from ui.editors.site_scope import ALTERNATIVES, SiteScope
from ui.widgets.fields import ChoiceField

_TITLES = {"tailwater_level": N_("The tailwater is given by"), "acceleration": N_("Earthquakes are given by")}
_WAYS = {
    site_form.TAILWATER.name: N_("a table against the pool"),
    "tailwater_level": N_("its own value or law"),
    zoning.BY_INTENSITY.name: N_("intensity on a zoning map"),
    zoning.BY_ACCELERATION.name: N_("acceleration on a zoning map"),
    site_form.SEISMIC_SOURCES.name: N_("seismic sources"),
    "acceleration": N_("a law of acceleration"),
}
_NONE = "none"


def site_parts(scope: SiteScope, fields: list[Field]) -> list[Part]:
    """The choice between the ways comes before all that it shows or hides."""
    parts: list[Part] = []
    for field in fields:
        if isinstance(field, Input) and field.name in ALTERNATIVES:
            place = 0 if field.name in site_form.FROM_ZONING else len(parts)
            parts.insert(place, AlternativeRow(scope, field))
            parts.append(InputRow(scope, Slot.of(field)))
        elif isinstance(field, InputTable) and field in zoning.TABLES:
            parts.append(ZoningTable(scope, field))
        else:
            parts.append(part_for(scope, field))
    return parts


class ZoningTable(DeclaredTable):
    """With the accelerations that follow from it."""

    def __init__(self, scope: SiteScope, declared: InputTable) -> None:
        super().__init__(scope, declared)
        self.outcome = small(tone="plain")
        self.insert_after(self.table, self.outcome)

    def refresh(self) -> None:
        super().refresh()
        site = self.scope.site
        self.outcome.say(
            str(zoning.describe(self._declared, site.tables[self._declared.name])) if site else ""
        )


class AlternativeRow(FieldRow):
    """What is switched off is kept while the page lives, and comes back when it is switched on."""

    scope: SiteScope

    def __init__(self, scope: SiteScope, declared: Input) -> None:
        ways: list[Input | InputTable] = [*ALTERNATIVES[declared.name], declared]
        self._ways = {way.name: way for way in ways}
        field = ChoiceField({name: _(_WAYS[name]) for name in self._ways} | {_NONE: _("not given")})
        super().__init__(scope, ("way", declared.name), _(_TITLES[declared.name]), field)
        self._is_earthquake = declared.name in site_form.FROM_ZONING
        self._parked: dict[str, tuple[Any, Any]] = {}  # by name: the value and its source

    def value(self) -> str:
        return next((name for name, way in self._ways.items() if self._is_given(way)), _NONE)

    def store(self, value: Any) -> None:
        starts = site_form.as_inputs(self.scope.site)
        chosen = self._ways.get(value)
        for way in self._ways.values():
            if way is not chosen:
                self._park(way)
        if chosen:
            self._bring(chosen, starts)
        if self._is_earthquake and chosen in zoning.TABLES:
            self._park(site_form.DESIGN_ACCELERATION)
        elif self._is_earthquake and chosen:
            self._bring(site_form.DESIGN_ACCELERATION, starts)

    def _is_given(self, way: Field) -> bool:
        return self.scope.get(path_of(way)) not in (None, [])

    def _park(self, way: Field) -> None:
        scope = self.scope
        if self._is_given(way):
            self._parked[way.name] = scope.get(path_of(way)), scope.get(("sources", way.name))
            names = [slot.name for slot in scope.slots() if slot.owner == way.name]
            scope.put(path_of(way), None)
            scope.rename_inputs(dict.fromkeys([way.name, *names]))

    def _bring(self, way: Input | InputTable, starts: dict[str, Any]) -> None:
        if not self._is_given(way):
            value, source = self._parked.get(way.name) or (
                starts.get(way.name) or self._start(way),
                "assumed",
            )
            self.scope.put(path_of(way), value)
            self.scope.put(("sources", way.name), source)

    def _start(self, way: Input | InputTable) -> Any:
        if isinstance(way, Input):
            return way.start or ""
        if way in zoning.TABLES:
            return zoning.starting_rows(way)
        if way.named:
            cells = {column.name: column.start for column in way.columns if isinstance(column, Input)}
            return [{"name": _("Source"), **cells}]
        return [{"pool": level} for level in self.scope.levels() or ["", ""]]
