"""The table as read, and the controls that settle its doubts."""

import pytest

from core.observations.reading import CellUse
from core.project.templates import new_project
from ui.document import Document
from ui.observations.source_panel import SourcePanel
from ui.widgets.table import EditableTable, TableColumn

PEAKS = [748, 822, 398, 832, 701, 824, 631, 851, 912, 786, 615, 753]


@pytest.fixture
def pasted(qapp, qtbot):
    panel = SourcePanel(Document(new_project("Test")))
    qtbot.addWidget(panel)
    panel.show()

    def settled(rows=None):
        if rows:
            qapp.clipboard().setText("\n".join("\t".join(map(str, row)) for row in rows))
            panel.paste()
        qtbot.waitUntil(lambda: not panel.busy, timeout=30_000)
        return panel

    return settled


def values(panel):
    return list(panel.samples[0].values.values())


def test_what_was_left_out_is_marked(pasted):
    rows = [("Title",), ("Year", "Q"), *enumerate([5, "7*", "-", "прсх", 6, 4], 1961), ("Mean", 4.4)]
    cells = pasted(rows).preview.cells
    read, interpreted, skipped, left_out = CellUse.READ, CellUse.INTERPRETED, CellUse.SKIPPED, -1
    found = [cells.use_of(line, 1) for line in range(9)]
    assert found == [left_out, None, read, interpreted, skipped, interpreted, read, read, left_out]


def test_a_code_is_settled_in_the_window(pasted, qtbot):
    panel = pasted([("Year", "Q"), *enumerate([*PEAKS, 999, 999], 1961)])
    assert "code for “no data”" in panel.fault
    assert panel.preview.isVisible()
    panel.no_other_codes.click()
    assert values(pasted()) == [*PEAKS, 999, 999]
    qtbot.keyClicks(panel.no_data, "999")
    assert values(pasted()) == PEAKS


def test_a_station_is_chosen_in_the_window(pasted):
    panel = pasted(
        [
            (name, year, peak * size)
            for name, size in (("A", 1), ("B", 2))
            for year, peak in enumerate(PEAKS, 1961)
        ]
    )
    assert "several stations" in panel.fault
    panel.station.show_value("A")
    panel.station.activated.emit(0)
    assert values(pasted()) == PEAKS
    assert (panel.preview.cells.use_of(0, 2), panel.preview.cells.use_of(12, 2)) == (CellUse.READ, -1)


def test_a_huge_paste_into_a_table_is_refused(qapp, qtbot, user):
    table = EditableTable([TableColumn("x")], None)
    qtbot.addWidget(table)
    qapp.clipboard().setText("1\n" * 300_000)
    table.paste()
    assert table.rows() == []
    assert "Nothing was pasted" in user.read[0]
