"""Gestures for the tests of the forms: each goes through the keyboard or the mouse."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.project import templates
from ui.document import Document
from ui.editors.form_rows import Part

CTRL = Qt.KeyboardModifier.ControlModifier
Key = Qt.Key


def scheme(*type_ids, level=100):
    data = {**templates.new_project("Test"), "site": templates.new_site(level)}
    for type_id in type_ids:
        data["structures"].append(templates.new_structure(type_id, data, Document(data).project.site))
    return Document(data)


def show(qtbot, widget):
    qtbot.addWidget(widget, before_close_func=lambda _closing: widget)  # which keeps it alive until then
    widget.resize(1080, 600)
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    return widget


def retype(field, text):
    field.setFocus()
    QTest.keyClick(field, Key.Key_A, CTRL)
    if text:
        QTest.keyClicks(field, text)
    else:
        QTest.keyClick(field, Key.Key_Delete)


def click(button):
    assert button.isVisible() and button.isEnabled()
    QTest.mouseClick(
        button, Qt.MouseButton.LeftButton, pos=button.rect().adjusted(0, 0, 16 - button.width(), 0).center()
    )


def choose(box, text):
    row = box.findText(text)
    assert row >= 0, text
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(row, 0))
    QTest.keyClick(box.view(), Key.Key_Return)


def part_of(widget):
    while not isinstance(widget, Part):
        widget = widget.parent()
    return widget


def select(table, row, column):
    table.setFocus()
    table.go_to(row, column)


def type_in(table, row, column, text, end=Key.Key_Return):
    """Returns the cell's editor, which is still open if `end` is None."""
    select(table, row, column)
    QTest.keyClicks(table, text[0])
    editor = table.indexWidget(table.currentIndex())
    QTest.keyClicks(editor, text[1:])
    if end:
        QTest.keyClick(editor, end)
    return editor


def choose_in(table, row, column, text):
    index = table.cells.index(row, column)
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(index).center())
    choose(table.indexWidget(index), text)


def paste(table, row, column, text):
    QApplication.clipboard().setText(text)
    select(table, row, column)
    QTest.keyClick(table, Key.Key_V, CTRL)


def delete_row(table, row):
    table.clearSelection()
    table.selectRow(row)
    QTest.keyClick(table, Key.Key_Delete)
