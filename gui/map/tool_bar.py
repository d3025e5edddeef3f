"""The buttons above the map. A narrow map gets two rows of them, so that none is hidden."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QToolBar, QWidget

WHOLE_WINDOW_KEY = "F11"
TOOLS = {
    "sites": ("Add site", "Click where the site goes, or press Enter for the middle."),
    "customers": ("Add customer", "Click where the customer goes, or press Enter for the middle."),
    "move": ("Move", "Drag a site or customer, or select one and press the arrow keys."),
}


class ToolBar(QWidget):
    def __init__(
        self, zoom_in: Callable[[], None], zoom_out: Callable[[], None], fit: Callable[[], None]
    ) -> None:
        super().__init__()
        self.tools = {name: QAction(text, self, checkable=True) for name, (text, _) in TOOLS.items()}
        self._bars = looking, editing = QToolBar(), QToolBar()
        for text, tip, act in (
            (" + ", "Zoom in (+)", zoom_in),
            (" − ", "Zoom out (−)", zoom_out),
            ("Fit", "Show everything (F or 0)", fit),
        ):
            looking.addAction(text, act).setToolTip(tip)
        self.whole_window = QAction("&Map in the whole window", self, checkable=True, iconText="Enlarge")
        self.whole_window.setShortcut(WHOLE_WINDOW_KEY)
        self.whole_window.setToolTip(f"Give the map the whole window, or go back ({WHOLE_WINDOW_KEY})")
        looking.addAction(self.whole_window)
        group = QActionGroup(self)
        group.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
        for action in self.tools.values():
            editing.addAction(group.addAction(action))
        self._line = QBoxLayout(QBoxLayout.Direction.LeftToRight, self)
        self._line.setContentsMargins(0, 0, 0, 0)
        self._line.setSpacing(0)
        for bar in self._bars:
            self._line.addWidget(bar, int(bar is editing))
            for action in bar.actions():
                button = bar.widgetForAction(action)
                button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
                button.setAccessibleName(action.toolTip())
        self.setMinimumWidth(editing.sizeHint().width())

    def resizeEvent(self, event: QResizeEvent) -> None:
        fits = sum(bar.sizeHint().width() for bar in self._bars) <= self.width()
        self._line.setDirection(
            QBoxLayout.Direction.LeftToRight if fits else QBoxLayout.Direction.TopToBottom
        )
