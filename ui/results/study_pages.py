"""Studies of one input: its fragility curve, and the value that meets each criterion."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSpinBox, QWidget

from core.assessment.fragility import MAX_POINTS, POINTS, holdable
from core.assessment.jobs import Job, fragility_job, sizing_job
from core.assessment.outcome import State, StructureOutcome
from core.assessment.results import Fragility, Sizing, Volumes
from core.assessment.sizing import applying, sizable
from core.i18n import _, number
from core.project.json_data import with_edits
from core.project.structure import Structure
from core.project.variables import Variable
from core.reports import wording
from core.reports.cell_text import figure
from core.reports.content.studies import fragility_table
from core.reports.wording import DASH
from ui import theme
from ui.plots.base import PlotView
from ui.plots.studies import FragilityPlot, SizingPlot
from ui.results.cards import Card, Notice
from ui.results.page import ResultPage, side_by_side
from ui.results.risk_page import why_no_risk
from ui.results.source import Source
from ui.results.tables import ResultTable
from ui.widgets.fields import ChoiceField, NumberField
from ui.widgets.labels import TextLabel

Study = TypeVar("Study", Fragility, Sizing)


class _StudyPage(ResultPage):
    """A choice of input and a button, over the study of that input."""

    def __init__(self, source: Source, about: str, *controls: QWidget) -> None:
        super().__init__(source.document)
        self.source = source
        self._offered = False
        self.input, self.start, self.notice = ChoiceField(), QPushButton(_("Calculate")), Notice()
        self.input.setMaximumWidth(380)
        self.input.setAccessibleName(_("Input"))
        self.start.setProperty("role", "primary")
        row = QHBoxLayout()
        for widget in (TextLabel(_("Input")), self.input, *controls, self.start):
            row.addWidget(widget)
        row.addStretch()
        self.column.addWidget(TextLabel(about, "muted", wrap=True))
        self.column.addLayout(row)
        self.column.addWidget(self.notice)
        self.input.edited.connect(self.refresh)
        self.start.clicked.connect(self._start)
        source.queue.changed.connect(self.refresh_soon)

    def _job(self, structure: Structure) -> Job:
        raise NotImplementedError

    def _start(self) -> None:
        if (outcome := self.source.outcome) and self.input.value() in outcome.structure.variables:
            self.source.start(self._job(outcome.structure))

    def _offer(
        self,
        outcome: StructureOutcome | None,
        variables: Sequence[Variable],
        studies: Sequence[tuple[Study, State]],
        plot: PlotView,
    ) -> Study | None:
        """Fill the controls. Return the chosen input's study if it is current, or say in `plot` why not."""
        done = {study.input: (study, state) for study, state in studies}
        if outcome:
            self.input.set_choices({each.name: wording.input_name(each) for each in variables})
            for row, each in enumerate(variables):
                self.input.setItemData(row, theme.font(bold=each.declared.sizing), Qt.ItemDataRole.FontRole)
        chosen_before = self.input.value() is not None and self._offered
        if variables and not chosen_before:
            self.input.show_value(
                next((each.name for each in variables if each.name in done), variables[0].name)
            )
            self._offered = True
        waiting = outcome is not None and self.source.queue.holds(self._job(outcome.structure))
        self.start.setEnabled(bool(variables) and not waiting)
        study, state = done.get(self.input.value(), (None, "not_run"))
        if study and state == "current" and study.points:
            self.notice.say(study.warnings)
            return study
        self.notice.say(study.warnings if study and state == "current" else ())
        reasons = {
            "stale": _("The inputs have changed since the last run. Run again."),
            "cancelled": _("The run was cancelled, so it gives no verdict."),
        }
        usual = reasons.get(state, _("Choose an input and press Calculate."))
        plot.explain(_("Running…") if waiting else usual if outcome else why_no_risk(None))
        return None


class FragilityPage(_StudyPage):
    def __init__(self, source: Source) -> None:
        self.first, self.last, self.count = NumberField(), NumberField(), QSpinBox()
        about = _(
            "The probability of failure when one input is held at each of a range of values. Leave the range empty to have it chosen."
        )
        controls = (
            TextLabel(_("From")),
            self.first,
            TextLabel(_("To")),
            self.last,
            TextLabel(_("Points")),
            self.count,
        )
        super().__init__(source, about, *controls)
        for field, name in ((self.first, _("From")), (self.last, _("To"))):
            field.setPlaceholderText(_("auto"))
            field.setAccessibleName(name)
            field.setMaximumWidth(90)
            field.edited.connect(self._range_typed)
        self.count.setRange(2, MAX_POINTS)
        self.count.setValue(POINTS)
        self.count.setEnabled(False)
        self.input.edited.connect(self._clear_range)
        self.plot = FragilityPlot()
        self.plot.setMinimumHeight(300)
        self.table = ResultTable(max_rows=0)
        self.column.addWidget(side_by_side(self.plot, self.table, stretch=(3, 2)), 1)

    def refresh(self) -> None:
        outcome = self.source.outcome
        variables = holdable(outcome.structure) if outcome else []
        study = self._offer(outcome, variables, outcome.fragilities if outcome else (), self.plot)
        self.table.setVisible(study is not None)
        if outcome and study:
            self.plot.show_study(study, wording.input_name(outcome.structure.variables[study.input]))
            self.table.show_table(fragility_table(outcome.structure, study))

    def _values(self) -> list[float] | None:
        """Empty for a range left to the program, and None for one that is half typed."""
        first, last = self.first.value(), self.last.value()
        if isinstance(first, int | float) and isinstance(last, int | float):
            return [
                float(f"{value:.12g}") for value in np.linspace(float(first), float(last), self.count.value())
            ]
        return [] if first is None and last is None else None

    def _job(self, structure: Structure) -> Job:
        return fragility_job(structure, self.input.value(), self.source.settings, self._values() or ())

    def _start(self) -> None:
        if self._values() is None:
            self.notice.say([_("Enter a number at both ends of the range, or leave both empty.")])
        else:
            super()._start()

    def _range_typed(self) -> None:
        self.count.setEnabled(self._values() != [])

    def _clear_range(self) -> None:
        self.first.clear()
        self.last.clear()
        self._range_typed()


class SizingPage(_StudyPage):
    def __init__(self, source: Source) -> None:
        about = _(
            "The value of one input at which the structure just meets each criterion. For a random input it is the mean."
        )
        super().__init__(source, about)
        self.now, self.for_k = Card(_("Now")), Card(_("k meets k_n"))
        self.for_risk = Card(_("Risk meets the allowable value"))
        self.answer = Card(_("Passes both"))
        self.apply = QPushButton(_("Apply"))
        self.apply.setProperty("role", "primary")
        self.apply.clicked.connect(self._apply)
        if layout := self.answer.layout():
            layout.addWidget(self.apply)
        self._study: Sizing | None = None
        self._applied: tuple[object, str] = (None, "")  # the structure that came of it, and what to say
        self.plot = SizingPlot()
        self.plot.setMinimumHeight(260)
        self._cards = side_by_side(self.now, self.for_k, self.for_risk, self.answer)
        self.column.addWidget(self._cards)
        self.column.addWidget(self.plot, 1)

    def refresh(self) -> None:
        outcome = self.source.outcome
        variables = sizable(outcome.structure) if outcome else []
        study = self._study = self._offer(outcome, variables, outcome.sizings if outcome else (), self.plot)
        self._cards.setVisible(study is not None)
        if outcome and study:
            self._show(outcome, study)
        elif outcome and outcome.structure is self._applied[0] and self.start.isEnabled():
            self.plot.explain(self._applied[1])

    def _show(self, outcome: StructureOutcome, study: Sizing) -> None:
        variable = outcome.structure.variables[study.input]
        self.plot.show_study(study, wording.input_name(variable), outcome.allowable)
        bounds = (
            "" if study.low is None else f"{_('95 % interval')}: {figure(study.low)} … {figure(study.high)}"
        )
        shared = _("It belongs to the site: change it there.") if variable.site else ""
        if doubts := len(outcome.open_doubts):
            caution = _(
                "These values rest on inputs with open doubts: {count}. Settle them first.", count=doubts
            )
            self.notice.say([caution, *study.warnings])
        for card, key, side, note in (
            (self.now, "current", None, ""),
            (self.for_k, "for_k", study.k_holds, ""),
            (self.for_risk, "for_risk", study.risk_holds, bounds),
            (self.answer, "answer", None, shared),
        ):
            value = getattr(study, key)
            shown = DASH if value is None else f"{wording.SIDE_SIGNS[side]}{figure(value)} {variable.unit}"
            card.say(shown, "\n".join(filter(None, (_volume(study.volumes, key), note))))
        self.apply.setEnabled(bool(applying(outcome.structure, study)) and study.answer != study.current)

    def _apply(self) -> None:
        """The risk is run at once, so that both verdicts stand above the page."""
        self.refresh()
        source, study = self.source, self._study
        if (outcome := source.outcome) is None or study is None:
            return
        variable = outcome.structure.variables[study.input]
        edits = {
            ("structures", source.index, *path): to for path, to in applying(outcome.structure, study).items()
        }
        source.document.replace(
            with_edits(source.document.data, edits), _("Size “{name}”", name=variable.label)
        )
        text = _(
            "“{name}” is now {value}. Undo takes it back.",
            name=variable.label,
            value=f"{figure(study.answer)} {variable.unit}".rstrip(),
        )
        self._applied = (source.outcome and source.outcome.structure, text)
        source.start(source.risk_job())

    def _job(self, structure: Structure) -> Job:
        return sizing_job(structure, self.input.value(), self.source.settings)


def _volume(volumes: Volumes | None, key: str) -> str:
    if volumes is None or (value := getattr(volumes, key)) is None:
        return ""
    text = _("Concrete: {volume} {unit}", volume=figure(value), unit=_(volumes.unit))
    if key == "current" or not volumes.current:
        return text
    change = 100 * (value / volumes.current - 1)
    return f"{text} ({'+' * (change > 0)}{number(change, '.1f')} %)"
