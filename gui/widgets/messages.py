"""Message boxes that keep text as text and always fit the screen."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from gui.widgets.basics import menu_text

MOST_LINES = 8
LONGEST_LINE = 500


def show_error(parent: QWidget | None, text: str, details: str = "") -> None:
    box = _box(parent, QMessageBox.Icon.Warning, text, details)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget | None, text: str, choices: Sequence[str], cancel: str = "Cancel") -> str | None:
    """The choice that the planner made, or None. The first choice is the default."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [box.addButton(menu_text(choice), QMessageBox.ButtonRole.AcceptRole) for choice in choices]
    box.setEscapeButton(box.addButton(cancel, QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((choice for choice, button in zip(choices, buttons, strict=True) if button is clicked), None)


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str, details: str = "") -> QMessageBox:
    lines = text.splitlines()
    shown = [line if len(line) <= LONGEST_LINE else line[:LONGEST_LINE] + "…" for line in lines[:MOST_LINES]]
    if shown != lines:
        shown.append("Show Details has the rest.")
        details = f"{text}\n\n{details}".strip()
    box = QMessageBox(icon, "FuzzySite", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText("\n".join(shown))
    box.setDetailedText(details)
    return box
