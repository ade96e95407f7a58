"""The doubts and warnings that stand at the fields of a form, and what the engineer can do about them."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from core.assessment import cautions
from core.assessment.doubts.acceptance import accepting
from core.assessment.outcome import SchemeOutcome, StructureOutcome
from core.doubts import Correction, Doubt
from core.errors import KeyPath
from core.i18n import Message, _
from core.project.json_data import with_edits
from ui.editors.inputs import InputScope, StructureScope
from ui.editors.scope import Scope
from ui.editors.site_scope import SiteScope

# The first digits of a number are a doubtful value of their own, so wait for a pause in the typing.
_PAUSE_MS = 350


@dataclass(frozen=True)
class Remark:
    path: KeyPath  # within the form; empty where it has no field for it
    message: Message
    doubt: Doubt | None = None  # None for a warning

    @property
    def is_open_doubt(self) -> bool:
        return self.doubt is not None and not self.doubt.accepted


class Remarks(QObject):
    """One for each scope: ask `Remarks.of`. Nothing is worked out until somebody reads `all`."""

    changed = Signal()

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        self._scope = scope
        self._known: tuple[object, list[Remark]] = (None, [])
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.changed)
        scope.changed.connect(self._pause.start)
        scope.document.results_changed.connect(self._pause.start)

    @classmethod
    def of(cls, scope: Scope) -> Remarks:
        found = scope.findChild(cls, options=Qt.FindChildOption.FindDirectChildrenOnly)
        return found if isinstance(found, cls) else cls(scope)

    @property
    def outcome(self) -> StructureOutcome | None:
        """That of the scope's own structure, unless it has faults."""
        return self._outcomes().get(self._scope.index) if isinstance(self._scope, StructureScope) else None

    def all(self) -> list[Remark]:
        scope = self._scope
        if not isinstance(scope, InputScope) or not scope.exists:
            return []
        if self._known[0] is not scope.document.outcome:
            found = self._of_site() if scope.is_site else self._of_structure()
            self._known = (scope.document.outcome, found)
        return self._known[1]

    def correct(self, doubt: Doubt, correction: Correction) -> None:
        """As if it had been typed, so that whatever follows the field follows it now too."""
        scope = self._scope
        is_elsewhere = doubt.at_site and not isinstance(scope, SiteScope)
        target = SiteScope(scope.document, self) if is_elsewhere else scope
        slots = {slot.path: slot for slot in target.slots()} if isinstance(target, InputScope) else {}
        with target.step(str(correction.label)):
            for path, value in correction.edits:
                if isinstance(target, InputScope) and path in slots:
                    target.put_input(slots[path], value)
                else:
                    target.put(path, value)
        if is_elsewhere:
            target.deleteLater()
        self.changed.emit()

    def accept(self, doubt: Doubt, reason: str | None) -> None:
        """With no reason it is reopened. A doubt of the site is settled for all the structures that have it."""
        document, data = self._scope.document, self._scope.document.data
        for index, outcome in self._outcomes().items():
            if doubt.at_site or outcome is self.outcome:
                for same in (each for each in outcome.doubts if _identity(each) == _identity(doubt)):
                    base = ("structures", index)
                    data = with_edits(
                        data, {(*base, *path): to for path, to in accepting(same, reason).items()}
                    )
        document.replace(data, _("Accept the doubt") if reason else _("Reopen the doubt"))
        self.changed.emit()

    def _outcomes(self) -> dict[int, StructureOutcome]:
        scheme = self._scope.document.outcome
        if not isinstance(scheme, SchemeOutcome) or not self._scope.exists:
            return {}
        indices = [index for index, structure in enumerate(scheme.project.structures) if structure]
        return dict(zip(indices, scheme.structures, strict=True))

    def _of_structure(self) -> list[Remark]:
        if (outcome := self.outcome) is None:
            return []
        variables = outcome.structure.variables
        found = []
        for doubt in outcome.doubts:
            taker = variables[doubt.name].path if doubt.name in variables else ()
            found.append(Remark(taker if doubt.at_site else doubt.path, doubt.message, doubt))
        return found + [Remark(each.path, text) for each, text in cautions.of_laws(outcome.structure)]

    def _of_site(self) -> list[Remark]:
        found: dict[object, Remark] = {}
        for outcome in self._outcomes().values():
            for doubt in (each for each in outcome.doubts if each.at_site):
                if _identity(doubt) not in found or not doubt.accepted:
                    found[_identity(doubt)] = Remark(doubt.path, doubt.message, doubt)
            site = outcome.structure.site
            for variable, text in cautions.of_laws(outcome.structure):
                if site and variable.site:
                    found.setdefault(
                        (variable.site, text.template), Remark(site.variables[variable.site].path, text)
                    )
        return list(found.values())


def _identity(doubt: Doubt) -> object:
    """Each structure has its own name for a quantity of the site."""
    return (doubt.code, doubt.path) if doubt.at_site else doubt.key
