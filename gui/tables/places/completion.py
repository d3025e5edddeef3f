"""Offers towns under a cell that is being typed in."""

from PySide6.QtCore import QEvent, QObject, QStringListModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QCompleter, QLineEdit

from model import places
from model.places.gazetteer.loading import load_ahead

FEWEST_LETTERS, MOST_TOWNS = 2, 8
_LEAVING = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class TownCompleter(QCompleter):
    """Nothing is picked until the planner goes down into the list, so Enter keeps what was typed."""

    def __init__(self, editor: QLineEdit, country: str) -> None:
        super().__init__(editor)
        self._editor, self._country, self._labels = editor, country, QStringListModel(self)
        self._offered: list[places.Place] = []
        self.picked: places.Place | None = None
        load_ahead()
        self.setModel(self._labels)
        self.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        self.setMaxVisibleItems(MOST_TOWNS)
        self.setWidget(editor)
        self._list = self.popup()
        editor.textEdited.connect(self._offer)
        if self._list is not None:
            self._list.clicked.connect(lambda: self._leave(Qt.Key.Key_Return))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_key = event.type() == QEvent.Type.KeyPress and watched is self.popup()
        if is_key and isinstance(event, QKeyEvent) and event.key() in _LEAVING:
            self._leave(Qt.Key(event.key()), event.modifiers())
            return True
        return super().eventFilter(watched, event)

    def _offer(self, text: str) -> None:
        is_telling = len(text.strip()) >= FEWEST_LETTERS or not text.isascii()
        self._offered = places.complete(text, self._country, MOST_TOWNS) if is_telling else []
        self._labels.setStringList([place.label for place in self._offered])
        if self._list is not None:
            box = self._editor.rect()
            box.setWidth(max(box.width(), self._list.sizeHintForColumn(0) + 24))
            self.complete(box)

    def _leave(self, key: Qt.Key, modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier) -> None:
        """The cell gets the key too, or it would take a second Enter."""
        if self._list is not None:
            chosen = self._list.selectionModel().selectedIndexes()
            self.picked = self._offered[chosen[0].row()] if chosen else None
            self._list.hide()
        QApplication.sendEvent(self._editor, QKeyEvent(QEvent.Type.KeyPress, key, modifiers))
