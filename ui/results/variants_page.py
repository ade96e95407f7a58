"""A structure beside its variants."""

from __future__ import annotations

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QBoxLayout, QPushButton

from core.assessment.jobs import risk_job
from core.i18n import _
from core.project import variants
from core.reports.content.subjects import Assessed, Subjects
from core.reports.content.variants import comparison_blocks
from core.reports.document import Drawing, Paragraph, Table
from ui import theme
from ui.drawing import DrawingView
from ui.places import Place
from ui.results.cards import Sentences
from ui.results.page import ResultPage
from ui.results.source import Source, scheme_at
from ui.results.tables import ResultTable, TableStack
from ui.widgets.layouts import column, row


class VariantsPage(ResultPage):
    command_asked = Signal(str)  # "make_variant" or "adopt_variant"
    chosen = Signal(object)  # a Place

    def __init__(self, source: Source) -> None:
        super().__init__(source.document)
        self._source = source
        self._designs: dict[int, Assessed] = {}
        self.make = QPushButton(theme.icon("variant"), _("Make a variant"))
        self.adopt = QPushButton(theme.icon("check"), _("Adopt this variant"))
        self.run = QPushButton(theme.icon("run_all", "accent"), _("Run the designs"))
        self.make.clicked.connect(lambda: self.command_asked.emit("make_variant"))
        self.adopt.clicked.connect(lambda: self.command_asked.emit("adopt_variant"))
        self.run.clicked.connect(self._run)
        self.sentences, self.verdicts, self.drawing = Sentences(), ResultTable(), DrawingView()
        self.differences, self.modes = TableStack(), TableStack()
        self.verdicts.activated.connect(self._open)
        self.drawing.setMinimumSize(300, 330)
        self.column.addLayout(row(self.make, self.adopt, self.run, None))
        self.column.addWidget(self.sentences)
        self.column.addWidget(self.verdicts)
        self._pair = row((column(self.differences, None), 1), (self.drawing, 1))
        self.column.addLayout(self._pair)
        self.column.addWidget(self.modes)
        self.column.addStretch()
        source.queue.changed.connect(self.refresh_soon)

    def refresh(self) -> None:
        source = self._source
        scheme = scheme_at(self.document, source.entry)
        if scheme is None or source.index >= len(scheme.project.structures):
            return
        family = variants.family_of(scheme.project.spec.structures, source.index)
        listed = next(each for each in Subjects.of(self.document.outcome).usable if each.outcome is scheme)
        self._designs = {at: item for at in family if isinstance(item := listed.items[at], Assessed)}
        designs = list(self._designs.values())
        blocks = comparison_blocks(designs) if len(designs) > 1 else []
        told = [block for block in blocks if isinstance(block, Paragraph)]
        if len(family) == 1:
            told.append(
                Paragraph(
                    _(
                        "A variant is a copy of this structure, in which to try other sizes or materials. It is assessed and compared here, but no total includes it."
                    )
                )
            )
        elif len(designs) < len(family):
            told.append(Paragraph(_("Designs whose inputs have errors are left out."), "alert"))
        self.sentences.tell(told)
        tables = [block for block in blocks if isinstance(block, Table)]
        if tables:
            self.verdicts.show_table(tables[0])
        self.differences.show_blocks(tables[1:-1])
        # Laws and formulas need the whole width.
        wide = any(
            len(str(entry.value)) > 25
            for table in tables[1:-1]
            for _row, cells in table.filled()
            for entry in cells[1:]
        )
        way = QBoxLayout.Direction
        self._pair.setDirection(way.TopToBottom if wide or len(designs) > 3 else way.RightToLeft)
        self.modes.show_blocks(tables[-1:])
        scene = next((block.scene for block in blocks if isinstance(block, Drawing)), None)
        self.drawing.set_scene(scene)
        for widget, shown in (
            (self.make, source.entry is None),
            (self.adopt, source.entry is None and source.index != family[0]),
            (self.run, bool(blocks)),
            (self.verdicts, bool(blocks)),
            (self.drawing, scene is not None),
        ):
            widget.setVisible(shown)
        self.run.setEnabled(not source.queue.busy and any(not each.outcome.current_risk for each in designs))

    def _run(self) -> None:
        source = self._source
        waiting = (each.outcome for each in self._designs.values() if not each.outcome.current_risk)
        source.queue.add([risk_job(each.structure, source.settings, source.entry) for each in waiting])

    def _open(self, index: QModelIndex) -> None:
        self.chosen.emit(Place("structures", list(self._designs)[index.row()], self._source.entry))
