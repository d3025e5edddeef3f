"""What the three tabs share."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from gui.document.document import Document
from gui.widgets.scrolling import scrolling


class Page(QWidget):
    """A row of buttons above content that scrolls, and that is only filled while it can be seen."""

    wanted = Signal(QWidget)  # it asks to be the tab in front
    title = ""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        content = QWidget()
        self.row, self.box = QHBoxLayout(), QVBoxLayout(content)
        self.box.setContentsMargins(0, 0, 0, 0)
        column = QVBoxLayout(self)
        column.setContentsMargins(2, 2, 2, 0)
        column.addLayout(self.row)
        column.addWidget(scrolling(content), 1)
        document.shown_changed.connect(self.refresh)

    def refresh(self) -> None:
        self.enable()
        if self.isVisible():
            self.fill()

    def enable(self) -> None:
        raise NotImplementedError

    def fill(self) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
