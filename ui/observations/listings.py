"""The remarks and tables of a fit or a forecast, for reading only."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtCore import Qt

from core.reports.cell_text import table_texts
from core.reports.document import Table
from ui.widgets.labels import TextLabel, Tone
from ui.widgets.table import TableColumn, TableView


class RemarksLabel(TextLabel):
    """Paragraphs that take no room when there are none."""

    def __init__(self, tone: Tone) -> None:
        super().__init__(tone=tone, wrap=True)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.hide()

    def tell(self, messages: Iterable[object], between: str = "\n\n") -> None:
        self.say(between.join(dict.fromkeys(map(str, messages))))


class ListingTable(TableView):
    def __init__(self, max_rows: int | None = None) -> None:
        super().__init__([], max_rows=max_rows)

    def show_listing(self, table: Table | None, columns: slice = slice(None)) -> None:
        if table:
            table = table.compact()
            kept = table.columns[columns]
            self.set_columns(
                [TableColumn(each.title, "label" if each.is_text else "number") for each in kept]
            )
            self.setAccessibleName(table.title)
        self.set_rows([texts[columns] for texts in table_texts(table)] if table else [])
