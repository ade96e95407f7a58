"""The remarks and tables of a fit or a forecast, for reading only."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtCore import Qt

from core.reports.observation_tables import TEXT, Listing
from ui.widgets.labels import TextLabel, Tone
from ui.widgets.table import TableColumn, TableView


class Remarks(TextLabel):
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

    def show_listing(self, listing: Listing | None, columns: slice = slice(None)) -> None:
        if listing:
            kept = listing.columns[columns]
            self.set_columns(
                [TableColumn(title, "label" if spec == TEXT else "number") for title, spec in kept]
            )
            self.setAccessibleName(listing.title)
        self.set_rows([texts[columns] for texts in listing.texts()] if listing else [])
