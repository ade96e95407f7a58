import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest

from core import i18n
from tests.support.forms import CTRL, Key, choose_in, delete_row, paste, retype, select, show, type_in
from ui.document import Document
from ui.widgets.binding import Binding
from ui.widgets.fields import ChoiceField, NumberField, commit_pending
from ui.widgets.labels import TextLabel, subscripted, tooltip
from ui.widgets.table import EditableTable, TableColumn, TableView
from ui.widgets.values import shown, stored


@pytest.fixture
def bound(qtbot):
    document, field = Document({"x": 7}), NumberField()
    Binding(document, ("x",), field, "Change")
    return document, show(qtbot, field)


@pytest.fixture
def table(qtbot):
    kinds = TableColumn("Kind", "choice", {"a": "Active", "r": "At rest"})
    made = EditableTable(
        [TableColumn("Name", "name"), TableColumn("Z_1, m"), TableColumn("p", fraction=True), kinds]
    )
    made.set_rows([["first", 1, 0.5, "a"]])
    return show(qtbot, made)


@pytest.mark.parametrize("language", ["en", "uk"])
@pytest.mark.parametrize(
    ("text", "value"), [("1,50", 1.5), ("1.50", 1.5), ("-2e-3", -0.002), ("1 000", 1000), ("1.2.3", "1.2.3")]
)
def test_what_is_typed_is_stored_and_left_as_typed(bound, language, text, value):
    i18n.set_language(language)
    document, field = bound
    retype(field, text)
    assert (document.data["x"], field.text()) == (value, text)
    assert field.is_marked() == isinstance(value, str)


@given(st.decimals(-(10**9), 10**9, places=5), st.sampled_from(["en", "uk"]))
def test_a_shown_number_reads_back(value, language):
    with i18n.using(language):
        assert stored(shown(float(value))) == float(value)


def test_the_cursor_stays_and_the_typing_undoes_as_one_step(bound):
    document, field = bound
    retype(field, "10")
    QTest.keyClick(field, Key.Key_Left)
    QTest.keyClicks(field, ",25")
    assert (field.text(), field.cursorPosition(), document.undo.count()) == ("1,250", 4, 1)
    QTest.keyClick(field, Key.Key_Z, CTRL)
    assert (document.data, field.text()) == ({"x": 7}, "7")
    QTest.keyClick(field, Key.Key_Z, CTRL | Qt.KeyboardModifier.ShiftModifier)
    assert document.data == {"x": 1.25}


def test_an_emptied_field_removes_its_key(bound):
    document, field = bound
    retype(field, "")
    assert document.data == {}


def test_the_wheel_changes_no_choice(qtbot, qapp):
    field = show(qtbot, ChoiceField({"a": "A", "b": "B"}))
    field.setFocus()
    rest = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    qapp.sendEvent(field, QWheelEvent(QPointF(5, 5), QPointF(5, 5), QPoint(), QPoint(0, -120), *rest))
    assert field.value() == "a"


def test_markup_stays_text():
    assert TextLabel("<b>x</b>").textFormat() == Qt.TextFormat.PlainText
    assert tooltip("<img src=x>") == "<p>&lt;img src=x&gt;</p>"
    assert subscripted("Z_axis < own_weight") == "Z<sub>axis</sub> &lt; own_weight"


def test_a_paste_grows_the_table_and_skips_the_headings(table):
    paste(table, 1, 0, "Item\tLevel\tChance\tKind\r\nsecond\t2,5\t1 %\tat rest\r\nthird\tn/a\t\t\textra\r\n")
    assert table.rows()[1:] == [["second", 2.5, 0.01, "r"], ["third", "n/a", None, None]]


@pytest.mark.parametrize(("block", "values"), [("1,234\n12.5", [1234, 12.5]), ("1,234\n12,5", [1.234, 12.5])])
def test_the_other_cells_settle_what_a_comma_means(table, block, values):
    paste(table, 0, 1, block)
    assert [row[1] for row in table.rows()] == values


def test_a_copy_has_the_decimal_mark_of_the_system_and_no_formulas(table, qapp, monkeypatch):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale("uk_UA"))
    rows = [["=1+1", -2.5, 1e-5, "r"]]
    table.set_rows(rows)
    table.copy(whole=True)
    text = qapp.clipboard().text()
    assert text == "Name\tZ_1, m\tp\tKind\n'=1+1\t-2,5\t1e-05\tAt rest\n"
    table.set_rows([])
    paste(table, 0, 0, text)
    assert table.rows() == rows


def test_a_read_only_table_copies_and_takes_nothing(qtbot, qapp):
    table = show(qtbot, TableView([TableColumn("Name", "text"), TableColumn("k")]))
    table.set_rows([["a", "12"], ["b", "3"]])
    paste(table, 1, 1, "99")
    QTest.keyClick(table, Key.Key_C, CTRL)
    assert qapp.clipboard().text() == "3\n"


def test_a_cell_is_reported_while_it_is_typed_and_escape_takes_it_back(table):
    editor = type_in(table, 1, 1, "2,50", end=None)
    assert (table.rows()[1][1], editor.text()) == (2.5, "2,50")
    QTest.keyClick(editor, Key.Key_Escape)
    type_in(table, 0, 1, "9", end=Key.Key_Escape)
    assert table.rows() == [["first", 1, 0.5, "a"]]


def test_a_name_being_typed_is_not_lost_to_a_save(table):
    type_in(table, 0, 0, "wall", end=None)
    assert table.rows()[0][0] == "first"
    commit_pending()
    assert table.rows()[0][0] == "wall"


def test_enter_goes_down_and_tab_goes_right(table):
    type_in(table, 0, 1, "3")
    assert table.currentIndex() == table.cells.index(1, 1)
    select(table, 0, 1)
    QTest.keyClick(table, Key.Key_Tab)
    assert table.currentIndex() == table.cells.index(0, 2)


def test_choosing_and_deleting(table, qtbot):
    choose_in(table, 1, 3, "At rest")
    with qtbot.waitSignal(table.edited) as change:
        delete_row(table, 0)
    assert (change.args[0].rows, change.args[0].origins) == ([[None, None, None, "r"]], [1])


def test_a_narrow_table_wraps_its_words_and_keeps_its_numbers_in_view(qtbot):
    table = TableView(
        [TableColumn("Load", "label"), TableColumn("Side", "label"), TableColumn("M")], max_rows=5
    )
    table.set_rows([["Water above the gate", "upper pool", 1234567], ["Sum", "", 1]])
    show(qtbot, table)
    assert table.rowHeight(0) == table.rowHeight(1)
    tall = table.sizeHint().height()
    words = table.fontMetrics().horizontalAdvance
    table.resize(words("Water above" + "upper" + "1234567") + 70, 200)
    qtbot.waitUntil(lambda: table.rowHeight(0) > table.rowHeight(1))
    assert table.horizontalHeader().length() <= table.viewport().width()
    assert table.sizeHint().height() > tall


def test_a_table_redraws_the_rows_whose_values_or_marks_change_and_no_others(qtbot):
    table, redrawn = show(qtbot, TableView([TableColumn("x")])), []
    table.set_rows([[1], [2], [3]])
    table.cells.dataChanged.connect(lambda first, last: redrawn.append((first.row(), last.row())))
    table.set_rows([[1], [5], [3]])
    table.set_rows([[1], [5], [3]], tones={(2, 0): "error"})
    table.set_rows([[1], [5], [3]])
    assert redrawn == [(1, 1), (2, 2), (2, 2)]
