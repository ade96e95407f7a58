"""The inputs and the drawing of a structure in a cascade, which reads its projects and never edits them."""

from __future__ import annotations

from core.assessment import checks
from core.i18n import _
from core.reports.content.inputs import input_blocks
from ui.drawing import DrawingView
from ui.results.page import ResultPage, side_by_side
from ui.results.source import Source
from ui.results.tables import TableStack
from ui.widgets.fields import ChoiceField
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import column, panel


class InputsPage(ResultPage):
    def __init__(self, source: Source) -> None:
        super().__init__(source.document)
        self._source = source
        self._shown: object = None
        self.combination, self.drawing, self.tables = ChoiceField(), DrawingView(), TableStack()
        self.combination.setAccessibleName(_("Combination"))
        self.combination.edited.connect(self._draw)
        self.drawing.setMinimumHeight(420)
        self.description = TextLabel(tone="muted", wrap=True)
        self.choices = TableStack()
        top = side_by_side(
            panel(column(self.combination, (self.drawing, 1))), panel(column(self.choices, None))
        )
        for widget in (self.description, top, self.tables):
            self.column.addWidget(widget)
        self.column.addStretch()

    def refresh(self) -> None:
        outcome = self._source.outcome
        structure = outcome.structure if outcome else None
        if structure and structure is self._shown:
            return
        self._shown = structure
        self.description.say(structure.spec.description if structure else "")
        blocks = list(input_blocks(structure, structure.site)) if structure else []
        self.choices.show_blocks(blocks[:1])
        self.tables.show_blocks(blocks[1:])
        combinations = structure.combinations if structure else ()
        self.combination.set_choices(dict(enumerate(each.name for each in combinations)))
        if outcome and (governing := outcome.governing()):
            self.combination.show_value(combinations.index(governing.combination))
        self._draw()

    def _draw(self) -> None:
        scene, outcome = None, self._source.outcome
        if outcome:
            scene = checks.drawing(
                outcome.structure, outcome.structure.combinations[self.combination.value()]
            )
        self.drawing.set_scene(scene)
        for widget in (self.combination, self.drawing):
            widget.setVisible(scene is not None)
