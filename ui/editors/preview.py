"""Beside the form: the drawing, the check of k and the working, as the engineer types."""

from __future__ import annotations

import html

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QGraphicsOpacityEffect,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.assessment import cautions, checks
from core.assessment.checks import Check, CombinationResult
from core.i18n import _
from core.reports import wording
from core.reports.cell_text import figure
from core.reports.content import cells
from ui import theme
from ui.drawing import DrawingView
from ui.editors.form_rows import line, small
from ui.editors.forms import FormSection
from ui.editors.inputs import StructureScope
from ui.editors.live_risk import LiveRiskLine
from ui.editors.problems import Problems
from ui.editors.remark_cards import RemarkList
from ui.editors.remarks import Remark, Remarks
from ui.editors.working_view import LoadsView, PageView, step_html
from ui.widgets.fields import ChoiceField
from ui.widgets.labels import Tone, subscripted
from ui.widgets.table import TableColumn, TableView
from ui.widgets.table_model import Cell

# Long enough for a keystroke to be painted first, and for fast typing to be worked out once.
_DELAY_MS = 140


def _status(passes: bool) -> str:
    return "pass" if passes else "fail"


def summary(check: Check) -> str:
    """Safe HTML about the check that governs a structure."""
    k, k_n = wording.factors(check)
    mode = wording.mode_name(check)
    place = _("Governing: {mode}; {combination}.", mode=mode, combination=check.combination.label)
    return f"{html.escape(place)} <nobr><b>k = {k}</b>, {subscripted('k_n')} = {k_n}</nobr>"


class CheckTable(TableView):
    def __init__(self) -> None:
        super().__init__([])
        self.setAccessibleName(_("Check of k"))

    def set_checks(self, found: list[Check], *, whole: bool = False) -> None:
        """`whole` is for the checks of all combinations, and leaves out the resistance and the load."""
        factors = [TableColumn(_("Failure mode"), "label"), TableColumn("k"), TableColumn("k_n")]
        if whole:
            self.set_columns(
                [TableColumn(_("Combination"), "label"), *factors, TableColumn(_("Verdict"), "label")]
            )
        else:
            self.set_columns(
                [*factors, TableColumn("R", help=_("Resistance")), TableColumn("F", help=_("Load"))]
            )
        rows = []
        for check in found:
            mode, unit = str(check.mode.label), cells.unit(check.mode.unit)
            if whole:
                rows.append(
                    [
                        check.combination.name,
                        mode,
                        *wording.factors(check),
                        theme.status_text(_status(check.ok)),
                    ]
                )
            else:
                sides = (figure(float(side)) for side in check.shown)
                mode = wording.with_unit(mode, unit)
                name = mode if check.is_ratio else _("{mode}; k is by the eccentricity", mode=mode)
                rows.append([name, *wording.factors(check), *sides])
        self.cells.icons = {
            (row, 4 if whole else 0): theme.status_icon(_status(check.ok)) for row, check in enumerate(found)
        }
        tones: dict[Cell, Tone] = {
            (row, 1 + whole): "good" if check.ok else "error" for row, check in enumerate(found)
        }
        self.set_rows(rows, tones=tones)


class Preview(QWidget):
    """No number is shown while the inputs have faults: their list takes its place."""

    def __init__(self, scope: StructureScope, sections: list[FormSection]) -> None:
        super().__init__()
        self._scope = scope
        self._results: tuple[CombinationResult, ...] = ()
        self._is_divided_by_hand = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.refresh)
        self.combination = ChoiceField()
        self.combination.setAccessibleName(_("Combination"))
        self.combination.edited.connect(scope.choose_combination)
        self.badge = theme.StatusBadge()
        self.governing = small(tone="plain", rich=True)
        self.risk = LiveRiskLine(scope)
        self.remarks, self._remarks = RemarkList(), Remarks.of(scope)
        self._remarks.changed.connect(self._show_remarks)
        self.drawing = DrawingView()
        self._fade = QGraphicsOpacityEffect(self.drawing, opacity=0.3)
        self.drawing.setGraphicsEffect(self._fade)
        self.checks, self.loads, self.steps = CheckTable(), LoadsView(), PageView()
        self.tabs = QTabWidget()
        for page, title in (
            (self.checks, _("Check of k")),
            (self.loads, _("Loads")),
            (self.steps, _("Steps")),
        ):
            self.tabs.addTab(page, title)
        self.tabs.currentChanged.connect(self._show_working)
        self.problems = Problems(scope, sections)
        self._lower = QStackedWidget()
        self._lower.addWidget(self.tabs)
        self._lower.addWidget(self.problems)
        self._splitter = splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(self.drawing)
        splitter.addWidget(self._lower)
        self._share_height()
        self.tabs.currentChanged.connect(self._share_height)
        splitter.splitterMoved.connect(self._keep_height)
        self.drawing.setVisible(not scope.open_inputs)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 12, 12, 8)
        column.addLayout(line(self.combination, self.badge, stretch=0))
        column.addWidget(self.governing)
        column.addWidget(self.risk)
        column.addWidget(self.remarks)
        column.addWidget(splitter, 1)
        self.remarks.hide()
        scope.changed.connect(self._schedule)
        scope.combination_chosen.connect(self._schedule)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        self._show_remarks()

    def refresh(self) -> None:
        self._timer.stop()
        outcome = self._remarks.outcome
        structure, self._results = (outcome.structure, outcome.combinations) if outcome else (None, ())
        self._fade.setEnabled(structure is None)
        self.combination.setEnabled(structure is not None)
        self._lower.setCurrentWidget(self.tabs if structure else self.problems)
        if outcome is None or structure is None:
            self.problems.refresh()
            self.badge.set_status("faulty")
            self.governing.setText(html.escape(_("The check of k returns when the errors are mended.")))
            return
        least = min(
            (check for result in self._results for check in result.checks), key=lambda check: check.reserve
        )
        words = {"pass": _("k passes"), "doubted": _("k passes, with doubts"), "fail": _("k fails")}
        status = theme.k_status(least.ok, outcome.open_doubts)
        self.badge.set_status(status, words[status])
        self.governing.setText(summary(least))
        self.combination.set_choices(dict(enumerate(result.combination.name for result in self._results)))
        for index, result in enumerate(self._results):
            self.combination.setItemIcon(
                index, theme.status_icon(_status(all(check.ok for check in result.checks)))
            )
        self.combination.show_value(self._scope.combination)
        result = self._results[self._scope.combination]
        self.drawing.set_scene(checks.drawing(structure, result.combination))
        self.tabs.setTabVisible(self.tabs.indexOf(self.loads), bool(result.working.tables))
        self._show_working()

    def _show_remarks(self) -> None:
        """The open doubts, then the warnings of the inputs and of each combination."""
        if not self.isVisible():
            return
        found = [each for each in self._remarks.all() if each.doubt is None or each.is_open_doubt]
        for index, result in enumerate(outcome.combinations if (outcome := self._remarks.outcome) else ()):
            found += [Remark(("combinations", index), text) for text in cautions.of_checks([result])]
        self.remarks.show_remarks(found)

    def _schedule(self) -> None:
        if self.isVisible():
            self._timer.start()

    def _share_height(self) -> None:
        """A load table needs more room than the checks, until the user sets the divider."""
        if not self._is_divided_by_hand:
            lower = min(85 + 30 * len(self._scope.modes), 215)
            self._splitter.setSizes(
                [525 - lower, lower] if self.tabs.currentWidget() is self.checks else [190, 330]
            )

    def _keep_height(self) -> None:
        self._is_divided_by_hand = True

    def _show_working(self) -> None:
        if not self._results:
            return
        result, page = (
            self._results[min(self._scope.combination, len(self._results) - 1)],
            self.tabs.currentWidget(),
        )
        if page is self.checks:
            self.checks.set_checks(list(result.checks))
        elif page is self.loads:
            self.loads.set_tables(result.working.tables)
        elif page is self.steps and (structure := self._scope.structure):
            self.steps.set_paragraphs([step_html(structure, step) for step in result.working.steps])
