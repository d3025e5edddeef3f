"""Makes the actions that menus and shortcuts share."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from gui.widgets import messages
from model.errors import FuzzySiteError


def action(
    parent: QWidget, text: str, act: Callable[[], object], *keys: str | QKeySequence.StandardKey
) -> QAction:
    """A menu item. An error that names its own cause is shown as it is, not as a crash."""

    def run() -> None:
        try:
            act()
        except FuzzySiteError as error:
            messages.show_error(parent, str(error))

    made = QAction(text, parent)
    bound = ([QKeySequence(k)] if isinstance(k, str) else QKeySequence.keyBindings(k) for k in keys)
    made.setShortcuts(list(dict.fromkeys(sequence for each in bound for sequence in each)))
    made.triggered.connect(run)
    return made
