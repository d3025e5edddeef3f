"""Message boxes that keep text as text and always fit the screen."""

from collections.abc import Mapping
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from gui.widgets.basics import menu_text

T = TypeVar("T")

MOST_LINES = 8
LONGEST_LINE = 500


def show_error(parent: QWidget | None, text: str, details: str = "") -> None:
    box = _box(parent, QMessageBox.Icon.Warning, text, details)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget | None, text: str, choices: Mapping[T, str], cancel: str = "Cancel") -> T | None:
    """The key of the button that the planner pressed, or None. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [
        box.addButton(menu_text(label), QMessageBox.ButtonRole.AcceptRole) for label in choices.values()
    ]
    box.setEscapeButton(box.addButton(cancel, QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((choice for choice, button in zip(choices, buttons, strict=True) if button is clicked), None)


def confirm(parent: QWidget | None, text: str, label: str) -> bool:
    return ask(parent, text, {True: label}) is not None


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
