"""A question about the files, with a button for each answer."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from gui.widgets.basics import Label, button, menu_text, tooltip
from gui.widgets.icons import draw_mark
from gui.widgets.theme import theme_of
from model.files.tables.choices import Answer
from model.files.tables.findings import Remark

_MOST_BUTTONS = 6  # further columns can be chosen in the list of fields


class QuestionCard(QWidget):
    def __init__(self, answered: Callable[[Answer], None]) -> None:
        super().__init__()
        self._answered = answered
        self.remark: Remark | None = None
        self.buttons: list[QPushButton] = []
        self.title, self.text, self._count = Label(bold=True), Label(), Label(muted=True, wrap=False)
        top, self._row = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self._count)
        self._row.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(34, 8, 10, 8)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.text)
        layout.addLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    def ask(self, remarks: Sequence[Remark]) -> None:
        """Show the first of them, or hide."""
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.remark, self.buttons = next(iter(remarks), None), []
        self.setEnabled(True)
        self.setVisible(self.remark is not None)
        if self.remark is None or (question := self.remark.question) is None:
            return
        self.title.setText(question.title)
        self.text.setText(self.remark.text[:600])
        self._count.setText(f"{len(remarks) - 1} more after this" if len(remarks) > 1 else "")
        *others, last = question.answers
        for answer in (*others[: _MOST_BUTTONS - 1], last):
            made = button(
                menu_text(answer.label, 45 if answer is last or len(others) < 4 else 20),
                partial(self._answered, answer),
            )
            made.setAutoDefault(False)
            made.setToolTip(tooltip(answer.label))
            self._row.insertWidget(len(self.buttons), made, alignment=Qt.AlignmentFlag.AlignLeft)
            self.buttons.append(made)
        if self.remark.level == "question":
            self.buttons[0].setFocus()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = theme_of(self)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(theme.grid))
            painter.setBrush(QColor(theme.warning_fill))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
            draw_mark(painter, QRectF(9, 9, 16, 16), "warning", theme)
