"""Fields that each show one setting or label of the project, and change it as one undo step."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QValidator
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLineEdit, QWidget

from gui.document.document import Document
from gui.widgets import formats, messages
from model.data.validation import number_fault
from model.errors import InputError


class Binding:
    """One attribute of the project's settings, labels or problem."""

    def __init__(self, document: Document, part: str, name: str, words: str) -> None:
        self.document, self.words = document, words
        self._part, self._name = part, name

    def get(self) -> Any:
        return getattr(getattr(self.document.project, self._part), self._name)

    def set(self, value: object) -> None:
        changed = replace(getattr(self.document.project, self._part), **{self._name: value})
        self.document.edit(f"Change {self.words}", **{self._part: changed})


class TextInput(QLineEdit):
    def __init__(self, binding: Binding, placeholder: str = "") -> None:
        super().__init__()
        self._binding = binding
        self.setPlaceholderText(placeholder)
        self.editingFinished.connect(self.commit)
        binding.document.changed.connect(self._refresh)
        self._refresh()

    def commit(self) -> bool:
        """Keep what was typed. False if it was refused."""
        if not self.isModified():
            return True
        self.setModified(False)
        try:
            self._binding.set(self._read(self.text().strip()))
        except InputError as error:
            messages.show_error(self, f"The {self._binding.words} was not changed. {error}")
            return False
        finally:
            self._refresh()
        return True

    def event(self, event: QEvent) -> bool:
        return (self.isModified() or not _claims_undo(event)) and super().event(event)

    def _read(self, text: str) -> object:
        return text

    def _shown(self, value: Any) -> str:
        return formats.typed(value)

    def _refresh(self) -> None:
        if not self.isModified() and (text := self._shown(self._binding.get())) != self.text():
            self.setText(text)
            self.setCursorPosition(0)


class NumberInput(TextInput):
    """A number of any size. With a `placeholder` it may be left blank."""

    def __init__(
        self, binding: Binding, placeholder: str = "", *, whole: bool = False, scale: float = 1
    ) -> None:
        self._whole, self._scale = whole, scale
        super().__init__(binding, placeholder)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 9) + 8)

    def _read(self, text: str) -> object:
        cell = formats.read_typed(text.removesuffix("%") if self._scale == 100 else text)
        if cause := number_fault(cell, required=not self.placeholderText()):
            raise InputError(cause)
        if not isinstance(cell, float):
            return None
        return int(cell) if self._whole and cell.is_integer() else cell / self._scale

    def _shown(self, value: Any) -> str:
        return "" if value is None else formats.typed(value * self._scale)


class SpinBox(QDoubleSpinBox):
    """Shows no needless zeros, and takes either decimal mark."""

    def __init__(self, most: float, step: float) -> None:
        super().__init__()
        self.setDecimals(6)
        self.setRange(0, most)
        self.setSingleStep(step)
        self.setKeyboardTracking(False)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0.000") + 32)

    def textFromValue(self, value: float) -> str:
        return formats.typed(value)

    def valueFromText(self, text: str) -> float:
        return super().valueFromText(self._in_locale(text))

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        verdict: Any = super().validate(self._in_locale(text), position)
        return verdict[0], text, position

    def _in_locale(self, text: str) -> str:
        mark = self.locale().decimalPoint()
        return text.replace(",", mark).replace(".", mark)


class LevelInput(SpinBox):
    def __init__(self, binding: Binding) -> None:
        super().__init__(most=1, step=0.05)
        self._binding = binding
        self._refresh()
        self.valueChanged.connect(lambda value: binding.set(round(value, self.decimals())))
        binding.document.changed.connect(self._refresh)

    def event(self, event: QEvent) -> bool:
        return not _claims_undo(event) and super().event(event)

    def _refresh(self) -> None:
        if self.value() != self._binding.get():
            self.blockSignals(True)
            self.setValue(self._binding.get())
            self.blockSignals(False)


class ChoiceInput(QComboBox):
    def __init__(self, binding: Binding, words: Mapping[Any, str]) -> None:
        super().__init__()
        self._binding, self._values = binding, list(words)
        self.addItems(list(words.values()))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._refresh()
        self.currentIndexChanged.connect(self._choose)
        binding.document.changed.connect(self._refresh)

    def _choose(self, index: int) -> None:
        if self._values[index] != self._binding.get():
            self._binding.set(self._values[index])

    def _refresh(self) -> None:
        self.setCurrentIndex(self._values.index(self._binding.get()))


def commit_inputs(parent: QWidget) -> bool:
    """Keep whatever is being typed in a field inside `parent`. False if something was refused."""
    for level in parent.findChildren(LevelInput):
        level.interpretText()
    return all(field.commit() for field in parent.findChildren(TextInput))


def _claims_undo(event: QEvent) -> bool:
    """A field takes Ctrl+Z for its own text, even when the edit has long gone to the project."""
    keys = QKeySequence.StandardKey
    return (
        event.type() == QEvent.Type.ShortcutOverride
        and isinstance(event, QKeyEvent)
        and (event.matches(keys.Undo) or event.matches(keys.Redo))
    )
