"""Inputs, definitions and failure modes that the engineer names."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QTimer

from core.errors import InputError, KeyPath
from core.i18n import _
from core.structures.formula.doubts import two_readings
from core.structures.formula.expression import Expression
from core.structures.formula.functions import FUNCTIONS
from core.structures.formula.tokens import NAME
from ui import dialogs
from ui.editors import references
from ui.editors.form_rows import change_of
from ui.editors.inputs import InputScope, Slot
from ui.editors.scope import as_dict
from ui.editors.table_part import InputsTable, TablePart
from ui.widgets.table import Change, TableColumn
from ui.widgets.values import shown


def _as_symbols(change: Change, old: list[str]) -> Change:
    """New names are made fit for a formula."""

    def symbol(name: Any) -> Any:
        if not name or name in old:
            return name
        fit = re.sub(r"\W+", "_", name)
        return fit if NAME.fullmatch(fit) else f"x{fit}"

    return replace(change, rows=[[symbol(row[0]), *row[1:]] for row in change.rows])


def _renames(old: list[str], names: list[str], origins: list[int | None]) -> dict[str, str | None]:
    """What became of each old name that changed."""
    now = dict(zip(origins, names, strict=True))
    return {name: now.get(row) for row, name in enumerate(old) if now.get(row) != name}


def _row_of(names: list[str], path: KeyPath, column: int) -> tuple[int, int] | None:
    return (names.index(path[0]), column) if path[0] in names else None


class OwnInputs(InputsTable):
    def __init__(self, scope: InputScope) -> None:
        columns = [TableColumn(_("Name"), "name"), TableColumn(_("Value"), wide=True)]
        if scope.is_site:
            about = _("Anything else that several structures share. Each takes it with “From the site”.")
        else:
            about = _("Name each input as your formulas call it. Units are only shown, never converted.")
            columns.append(TableColumn(_("Unit"), "text"))
        super().__init__(scope, ("inputs",), _("Own inputs"), about, columns)

    def claims(self, path: KeyPath) -> bool:
        return path[:1] == self.path and (len(path) == 1 or path[1] in self._names())

    def rows(self) -> list[list[Any]]:
        return [[slot.name, self.scope.get(slot.path), slot.unit] for slot in self.scope.own_slots()]

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        return _row_of(self._names(), path, 1)

    def slot_at(self, row: int, column: int) -> Slot | None:
        return next(iter(self.scope.own_slots()[row:]), None)

    def store(self, change: Change) -> None:
        scope, old = self.scope, self._names()
        inputs = as_dict(scope.get(self.path))
        reserved = [*(field.name for field in scope.fields), *as_dict(scope.get(("define",)))]
        reserved = [name for name in (*reserved, "pi") if name not in old]
        names, origins = self.name_rows(
            change if scope.is_site else _as_symbols(change, old), "x", "", reserved
        )
        renames = _renames(old, names, origins)
        values = {
            name: "" if row[1] is None else row[1] for name, row in zip(names, change.rows, strict=True)
        }
        scope.put(self.path, {name: value for name, value in inputs.items() if name not in old} | values)
        scope.rename_inputs(renames)
        if not scope.is_site:
            units = {name: shown(row[2]) for name, row in zip(names, change.rows, strict=True) if row[2]}
            scope.put(("units",), units or None)
            scope.put((), references.with_symbols(as_dict(scope.get(())), renames))
        for name, origin in zip(names, origins, strict=True):
            if origin is not None and values[name] != inputs[old[origin]]:
                scope.touch(name)
                scope.uncorrelate(name)

    def _names(self) -> list[str]:
        return [slot.name for slot in self.scope.own_slots()]


class _Formulas(TablePart):
    """A table of formulas, which asks about one with two readings as soon as it is typed."""

    def __init__(
        self, scope: InputScope, path: KeyPath, title: str, about: str, columns: list[TableColumn]
    ) -> None:
        super().__init__(scope, path, title, about, columns)
        self._seen = set(self._texts().values())
        self.table.itemDelegate().closeEditor.connect(self._ask_soon)
        self.table.edited.connect(lambda change: None if change.cell else self._ask_soon())

    def _texts(self) -> dict[KeyPath, str]:
        texts: dict[KeyPath, str] = {}
        for name, entry in as_dict(self.scope.get(self.path)).items():
            sides = (
                {(side,): text for side, text in entry.items()} if isinstance(entry, dict) else {(): entry}
            )
            texts |= {
                (*self.path, name, *side): text for side, text in sides.items() if isinstance(text, str)
            }
        return texts

    def _ask_soon(self) -> None:
        QTimer.singleShot(0, self, self._ask)

    def _ask(self) -> None:
        names = [name for key in ("inputs", "define") for name in as_dict(self.scope.get((key,)))]
        typed = {path: text for path, text in self._texts().items() if text not in self._seen}
        self._seen.update(typed.values())
        for path, text in typed.items():
            try:
                doubt = next(two_readings({path: Expression(text, names)}), None)
            except InputError:
                continue
            if doubt is None:
                continue
            answers = {
                str(index): str(each.label).replace("&", "&&") for index, each in enumerate(doubt.corrections)
            }
            if answer := dialogs.ask(self, str(doubt.message), answers, _("Later")):
                with self.scope.step(change_of(self.title.text())):
                    self.scope.put(*doubt.corrections[int(answer)].edits[0])
                self._ask_soon()


class Definitions(_Formulas):
    def __init__(self, scope: InputScope) -> None:
        about = _("Values worked out on the way. Each may use the inputs and the rows above it.")
        super().__init__(
            scope,
            ("define",),
            _("Definitions"),
            about,
            [TableColumn(_("Name"), "name"), TableColumn(_("Formula"), "text", wide=True)],
        )

    def rows(self) -> list[list[Any]]:
        return [list(item) for item in as_dict(self.scope.get(self.path)).items()]

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        return _row_of(list(as_dict(self.scope.get(self.path))), path, 1)

    def store(self, change: Change) -> None:
        scope, old = self.scope, list(as_dict(self.scope.get(self.path)))
        reserved = [name for name in (*as_dict(scope.get(("inputs",))), "pi") if name not in old]
        names, origins = self.name_rows(_as_symbols(change, old), "y", "", reserved)
        scope.put(
            self.path, {name: shown(row[1]) for name, row in zip(names, change.rows, strict=True)} or None
        )
        scope.put((), references.with_symbols(as_dict(scope.get(())), _renames(old, names, origins)))


class Modes(_Formulas):
    _SIDES = ("resistance", "load")

    def __init__(self, scope: InputScope) -> None:
        about = _(
            "A mode fails when its resistance is below its load. Write formulas as in Excel, with + - * / ^, comparisons and: {functions}. Angles are in radians.",
            functions=", ".join(function.name for function in FUNCTIONS),
        )
        columns = [
            TableColumn(_("Name"), "name"),
            TableColumn(_("Resistance"), "text", wide=True),
            TableColumn(_("Load"), "text", wide=True),
        ]
        super().__init__(scope, ("modes",), _("Failure modes"), about, columns)

    def rows(self) -> list[list[Any]]:
        modes = as_dict(self.scope.get(self.path))
        return [[name, *(as_dict(mode).get(side) for side in self._SIDES)] for name, mode in modes.items()]

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        column = 1 + self._SIDES.index(path[-1]) if len(path) > 1 and path[-1] in self._SIDES else 0
        return _row_of(list(as_dict(self.scope.get(self.path))), path, column)

    def store(self, change: Change) -> None:
        scope = self.scope
        names, origins = self.name_rows(change, _("Mode"))
        renames = _renames(list(as_dict(scope.get(self.path))), names, origins)
        sides = [dict(zip(self._SIDES, map(shown, row[1:]), strict=True)) for row in change.rows]
        scope.put(self.path, dict(zip(names, sides, strict=True)) or None)
        scope.put((), references.with_modes(as_dict(scope.get(())), renames))
