"""How the cells and the headings of a table are drawn and edited."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QFontMetrics, QKeyEvent, QPainter, QPalette, QPen, QTextDocument, QUndoStack
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionHeader,
    QStyleOptionViewItem,
    QWidget,
)

from ui.widgets.fields import ChoiceField, TextField
from ui.widgets.labels import subscripted, tone_colour
from ui.widgets.table_model import Cell, Index, Role, TableModel
from ui.widgets.values import shown

_PADDING = 6
_Feature = QStyleOptionViewItem.ViewItemFeature


class CellLook(QStyledItemDelegate):
    """Fills in a cell's look in one call.

    Qt would call the model once for each role, and during a run each call waits for Python's lock.
    """

    def __init__(self, view: QWidget, model: TableModel) -> None:
        super().__init__(view)
        self._model = model

    def initStyleOption(self, option: Any, index: Index) -> None:
        model, cell = self._model, (index.row(), index.column())
        option.index = index
        option.text = model.data(index).replace("\n", "\N{LINE SEPARATOR}")
        option.displayAlignment = model.data(index, Role.TextAlignmentRole)
        option.features |= _Feature.HasDisplay
        if (icon := model.data(index, Role.DecorationRole)) is not None:
            option.icon = icon
            option.features |= _Feature.HasDecoration
        if (font := model.data(index, Role.FontRole)) is not None:
            option.font, option.fontMetrics = font, QFontMetrics(font)
        if tone := model.tones.get(cell) or ("muted" if model.value(*cell) is None else None):
            option.palette.setColor(QPalette.ColorRole.Text, tone_colour(tone))


class CellDelegate(CellLook):
    """Also frames the cells with faults, and edits."""

    def __init__(self, view: QWidget, model: TableModel, undo: QUndoStack | None) -> None:
        super().__init__(view, model)
        self._undo = undo
        self._cell: Cell = (0, 0)
        self._original: Any = None
        self._row_count = 0
        self._untold = False  # the editor holds typing that the model has not had

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        model, cell = self._model, (index.row(), index.column())
        is_text = (
            model.editable and model.columns[cell[1]].kind == "number" and isinstance(model.value(*cell), str)
        )
        if is_text or cell in model.faults:
            painter.save()
            painter.setPen(QPen(tone_colour("error"), 2))
            painter.drawRect(option.rect.adjusted(1, 1, -1, -1))  # type: ignore[attr-defined]
            painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        self._cell, self._untold = (index.row(), index.column()), False
        self._original, self._row_count = self._model.value(*self._cell), len(self._model.rows)
        column = self._model.columns[index.column()]
        editor: ChoiceField | TextField
        if column.kind == "choice":
            editor = ChoiceField(column.choices, parent)
            QTimer.singleShot(0, editor, editor.showPopup)
        else:
            # A name is not in the document yet, so Ctrl+Z there undoes the typing alone.
            editor = TextField(None if column.kind == "name" else self._undo, parent)
            editor.commit_asked.connect(self._commit)
        editor.edited.connect(self._typed)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        value = self._model.value(index.row(), index.column())
        if isinstance(editor, ChoiceField):
            editor.show_value(value)
        elif isinstance(editor, TextField) and not self._untold and self._read(editor) != value:
            editor.setText(shown(value))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if self._untold:
            self._untold = False
            self._model.put({self._cell: self._read(editor)}, typed=True)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        key = event.key() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # At once, since the key goes on to the table, which moves down a row.
            self.commitData.emit(watched)
            self.closeEditor.emit(watched, QStyledItemDelegate.EndEditHint.NoHint)
            return False
        if key == Qt.Key.Key_Escape:
            self._untold = False
            if len(self._model.rows) > self._row_count:
                self._model.arrange(list(range(self._row_count)))
            else:
                self._model.put({self._cell: self._original}, typed=True)
        return super().eventFilter(watched, event)

    def _read(self, editor: Any) -> Any:
        if isinstance(editor, ChoiceField):
            return editor.value()
        return self._model.columns[self._cell[1]].read(editor.text())

    def _typed(self) -> None:
        self._untold = True
        if self._model.columns[self._cell[1]].kind != "name":
            self._commit()

    def _commit(self) -> None:
        if isinstance(editor := self.sender(), QWidget):
            self.commitData.emit(editor)
        if isinstance(editor, ChoiceField):
            self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)


class SymbolHeader(QHeaderView):
    """Column headings in which `k_n` has its subscript."""

    def __init__(self, model: TableModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._model = model
        self.setSectionsClickable(True)

    def sectionSizeFromContents(self, section: int) -> QSize:
        size = self._text(section).size().toSize()
        return QSize(size.width() + 2 * _PADDING + 2, size.height() + 8)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        option = QStyleOptionHeader()
        self.initStyleOption(option)
        option.rect = rect  # type: ignore[attr-defined]
        painter.save()
        QApplication.style().drawControl(QStyle.ControlElement.CE_HeaderSection, option, painter, self)
        text = self._text(section)
        size = text.size().toSize()
        spare = rect.width() - size.width() - _PADDING if self._model.columns[section].kind == "number" else 0
        painter.setClipRect(rect)
        painter.translate(rect.left() + max(spare, _PADDING - 2), rect.center().y() + 1 - size.height() // 2)
        text.drawContents(painter)
        painter.restore()

    def _text(self, section: int) -> QTextDocument:
        text = QTextDocument()
        text.setDocumentMargin(0)
        text.setDefaultFont(self.font())
        title = self._model.columns[section].title if section < len(self._model.columns) else ""
        body = subscripted(title)
        text.setHtml(f"<div style='white-space:pre; color:{tone_colour('muted').name()}'>{body}</div>")
        return text
