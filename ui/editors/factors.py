"""The class of a structure, and the code's factors with the engineer's own values in their place."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from core import norms
from core.assessment.checks import acting_loads
from core.errors import InputError, KeyPath
from core.i18n import _, number
from core.project.structure import Structure
from ui.editors.form_rows import Confirmation, FieldRow, Part
from ui.editors.inputs import StructureScope
from ui.editors.scope import Scope, as_dict, as_list
from ui.editors.table_part import TablePart
from ui.widgets.fields import ChoiceField, NumberField
from ui.widgets.table import Change, TableColumn
from ui.widgets.table_model import Cell
from ui.widgets.values import shown

_GAMMA_C = ("factors", "gamma_c")
_OF_THE_CLASS = ("gamma_n", "allowable")


class ClassRow(FieldRow):
    def __init__(self, scope: Scope, path: KeyPath, label: str, default: str | None = None) -> None:
        classes = {entry.id: f"{entry.id} ({entry.roman})" for entry in norms.CLASSES.values()}
        super().__init__(scope, path, label, ChoiceField(classes), default=default)

    def value(self) -> Any:
        try:
            return norms.consequence_class(shown(super().value())).id
        except InputError:
            return super().value()

    def store(self, value: Any) -> None:
        if value != self.value() and isinstance(self.scope, StructureScope):
            for key in _OF_THE_CLASS:  # what was confirmed were the other class's values
                self.scope.put_confirmed(key, False)
        super().store(value)

    def refresh(self) -> None:
        super().refresh()
        entry = norms.CLASSES.get(shown(self.value()))
        text = entry and _(
            "Reliability factor {gamma:.2f}; allowable annual probability {allowable:.0e}.",
            gamma=entry.gamma_n.value,
            allowable=entry.allowable.value,
        )
        self.about.say(text or "")


class ServiceLifeRow(FieldRow):
    scope: StructureScope

    def __init__(self, scope: StructureScope) -> None:
        self._number = NumberField()
        about = _("Leave it empty for the service life of the class.")
        super().__init__(
            scope,
            ("service_life",),
            _("Service life"),
            self._number,
            about=about,
            symbol="T",
            unit=_("years"),
        )

    def refresh(self) -> None:
        super().refresh()
        entry = self.scope.consequence_class
        self._number.setPlaceholderText(str(entry.service_life) if entry else "")


class FactorRow(FieldRow):
    scope: StructureScope

    def __init__(
        self,
        scope: StructureScope,
        path: KeyPath,
        label: str,
        symbol: str,
        default: Callable[[], norms.Default | None],
    ) -> None:
        self._number, self._code, self._key = NumberField(), default, str(path[1])
        super().__init__(scope, path, label, self._number, symbol=symbol)
        self.confirmation = Confirmation()
        self.confirmation.clicked.connect(self._confirm)
        self.add(self.confirmation)

    def refresh(self) -> None:
        super().refresh()
        code = self._code()
        self._number.setPlaceholderText(shown(code.value) if code else "")
        self.about.say(_default_text(code) if code else "")
        in_use = bool(code and code.standing == "unconfirmed" and self.value() is None)
        self.confirmation.show_state(in_use, self.scope.is_confirmed(self._key))

    def _confirm(self, confirmed: bool) -> None:
        with self.scope.step(_("Confirm “{name}”", name=self._label)):
            self.scope.put_confirmed(self._key, confirmed)


class ModeFactors(TablePart):
    """γ_c by mode, for the whole structure."""

    scope: StructureScope

    def __init__(self, scope: StructureScope) -> None:
        about = _("The required factor is k_n = γ_n·γ_lc/γ_c. An empty cell keeps the value shown in grey.")
        columns = [TableColumn(_("Failure mode"), "label"), TableColumn("γ_c")]
        super().__init__(scope, _GAMMA_C, _("Working conditions factor"), about, columns, grows=False)
        self.confirmation = Confirmation()
        self.confirmation.clicked.connect(self._confirm)
        self.add(self.confirmation)

    def modes(self) -> dict[str, str]:
        """Those that take the factor, and any stray one that has it, so that it can be cleared."""
        known = {mode.id: str(mode.label) for mode in self.scope.modes if mode.k_n is None}
        return known | {name: name for name in as_dict(self.scope.get(self.path)) if name not in known}

    def defaults(self) -> dict[str, Any]:
        return {mode.id: mode.gamma_c.value for mode in self.scope.modes}

    def rows(self) -> list[list[Any]]:
        return [[label, self.scope.get((*self.path, name))] for name, label in self.modes().items()]

    def hints(self) -> Mapping[Cell, str]:
        defaults = self.defaults()
        return {(row, 1): shown(defaults.get(name)) for row, name in enumerate(self.modes())}

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        names = list(self.modes())
        return (names.index(path[0]), 1) if path[0] in names else None

    def store(self, change: Change) -> None:
        values = {
            name: row[1] for name, row in zip(self.modes(), change.rows, strict=False) if row[1] is not None
        }
        self.scope.put(self.path, values or None)

    def refresh(self) -> None:
        super().refresh()
        own = as_dict(self.scope.get(_GAMMA_C)) | as_dict(self.scope.get(self.path))
        doubtful = [
            mode for mode in self.scope.modes if mode.k_n is None and mode.gamma_c.standing == "unconfirmed"
        ]
        self.confirmation.show_state(
            any(mode.id not in own for mode in doubtful), self.scope.is_confirmed("gamma_c")
        )

    def _confirm(self, confirmed: bool) -> None:
        with self.scope.step(_("Confirm “{name}”", name=_("Working conditions factor"))):
            self.scope.put_confirmed("gamma_c", confirmed)


class CombinationFactors(ModeFactors):
    """γ_c by mode, for the chosen combination alone."""

    def is_wanted(self) -> bool:
        return bool(as_list(self.scope.get(("combinations",))))

    def defaults(self) -> dict[str, Any]:
        return super().defaults() | as_dict(self.scope.get(_GAMMA_C))

    def refresh(self) -> None:
        self.path = ("combinations", self.scope.combination, "gamma_c")
        name = shown(self.scope.get((*self.path[:2], "name")))
        self.title.setText(_("Working conditions factor in “{name}”", name=name))
        super().refresh()


class LoadFactors(TablePart):
    """γ_f for each row that the load table has in any combination."""

    scope: StructureScope

    def __init__(self, scope: StructureScope) -> None:
        about = _(
            "Each multiplies its row of the load table in the check of k, never in the risk. Usual values, to be confirmed against the code: own weight 0.95 where it holds and 1.05 where it drives, fill 0.9 and 1.1, lateral earth and silt 1.2, ice 1.1, water and earthquake 1."
        )
        columns = [TableColumn(_("Load"), "label"), TableColumn("γ_f")]
        self._acting: dict[str, str] = {}  # as they were when the structure last had no faults
        self._seen: Structure | None = None
        super().__init__(scope, ("factors", "gamma_f"), _("Load factors"), about, columns, grows=False)

    def is_wanted(self) -> bool:
        return bool(self._loads())

    def rows(self) -> list[list[Any]]:
        return [[label, self.scope.get((*self.path, key))] for key, label in self._loads().items()]

    def hints(self) -> Mapping[Cell, str]:
        return {(row, 1): "1" for row in range(len(self._loads()))}

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        keys = list(self._loads())
        return (keys.index(path[0]), 1) if path[0] in keys else None

    def store(self, change: Change) -> None:
        rows = zip(self._loads(), change.rows, strict=False)
        self.scope.put(self.path, {key: row[1] for key, row in rows if row[1] is not None} or None)

    def _loads(self) -> dict[str, str]:
        """With any stray row that has a factor, so that it can be cleared."""
        structure = self.scope.structure
        if structure and structure is not self._seen:
            self._seen, self._acting = (
                structure,
                {key: str(name) for key, name in acting_loads(structure).items()},
            )
        return self._acting | {
            key: key for key in as_dict(self.scope.get(self.path)) if key not in self._acting
        }


def factor_parts(scope: StructureScope) -> list[Part]:
    def of_class(name: str) -> Callable[[], norms.Default | None]:
        return lambda: getattr(scope.consequence_class, name, None)

    basic, special = norms.GAMMA_LC["basic"], norms.GAMMA_LC["special"]
    return [
        FactorRow(scope, ("factors", "gamma_n"), _("Reliability factor"), "γ_n", of_class("gamma_n")),
        FactorRow(
            scope, ("factors", "allowable"), _("Allowable annual probability"), "[p]", of_class("allowable")
        ),
        FactorRow(
            scope, ("factors", "gamma_lc", "basic"), _("Factor of a basic combination"), "γ_lc", lambda: basic
        ),
        FactorRow(
            scope,
            ("factors", "gamma_lc", "special"),
            _("Factor of a special combination"),
            "γ_lc",
            lambda: special,
        ),
        ModeFactors(scope),
        LoadFactors(scope),
    ]


def _default_text(default: norms.Default) -> str:
    return _(
        "Default: {value} ({standing}).",
        value=number(default.value),
        standing=_(norms.STANDING_LABELS[default.standing]),
    )
