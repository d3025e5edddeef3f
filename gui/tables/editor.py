"""The editor that opens in a cell. Its keys are a spreadsheet's."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui.tables.grid import Grid, Index
from gui.tables.places.completion import TownCompleter

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
TAB = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
UP_DOWN = (Qt.Key.Key_Up, Qt.Key.Key_Down)
LEFT_RIGHT = (Qt.Key.Key_Left, Qt.Key.Key_Right)


class CellDelegate(QStyledItemDelegate):
    left_with = Signal(object)  # the key event that ended the edit, and now moves the cursor
    fill_requested = Signal(str)  # Ctrl+Enter

    def __init__(self, grid: Grid, parent: QWidget) -> None:
        super().__init__(parent)
        self._grid = grid
        self.begun_by_typing = False  # then Left and Right leave the cell; after F2 they move in its text

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        choices = self._grid.choices(index.column())
        if choices is None:
            editor = super().createEditor(parent, option, index)  # a line that grows with its text
            editor.setProperty("frame", True)
            country = self._grid.country_for_towns(index.row(), index.column())
            if country is not None and isinstance(editor, QLineEdit):
                TownCompleter(editor, country)
            return editor
        box = QComboBox(parent)
        box.addItems(choices)
        box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 24, 400))
        box.activated.connect(lambda: self.finish(box))
        if not self.begun_by_typing:
            QTimer.singleShot(0, box, box.showPopup)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        text = self._grid.typed(index.row(), index.column())
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(text))
        elif isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(text)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox) and editor.currentIndex() >= 0:
            model.setData(index, editor.currentText())
        elif (towns := editor.findChild(TownCompleter)) and towns.picked:
            self._grid.pick_town(index.row(), index.column(), towns.picked)
        elif isinstance(editor, QLineEdit):
            model.setData(index, editor.text())

    def finish(self, editor: QWidget) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.KeyPress
            and isinstance(event, QKeyEvent)
            and self._leave(editor, event)
        ):
            return True
        return super().eventFilter(editor, event)

    def _leave(self, editor: QObject, event: QKeyEvent) -> bool:
        key, is_text = event.key(), isinstance(editor, QLineEdit)
        control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if isinstance(editor, QLineEdit) and key in ENTER and control:
            text = editor.text()
            self.closeEditor.emit(editor)
            self.fill_requested.emit(text)
            return True
        by_arrow = is_text and (key in UP_DOWN or (key in LEFT_RIGHT and self.begun_by_typing))
        if isinstance(editor, QWidget) and (key in ENTER or key in TAB or by_arrow):
            self.finish(editor)
            self.left_with.emit(event)
            return True
        return False
