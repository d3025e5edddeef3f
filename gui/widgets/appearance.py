"""Makes the whole application light or dark: as the system is, or as the planner chose."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from gui.widgets.theme import DARK, LIGHT, Theme

SCHEMES = {"system": Qt.ColorScheme.Unknown, "light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}

_chosen = "system"


def use_theme(choice: str) -> None:
    global _chosen
    _chosen = choice if choice in SCHEMES else "system"
    QGuiApplication.styleHints().setColorScheme(SCHEMES[_chosen])  # for the title bar, where it has effect
    refresh()


def chosen_theme() -> str:
    return _chosen


def refresh() -> None:
    """Many X11 desktops ignore `setColorScheme`, so the palette is always ours."""
    scheme = QGuiApplication.styleHints().colorScheme() if _chosen == "system" else SCHEMES[_chosen]
    palette = _palette(DARK if scheme == Qt.ColorScheme.Dark else LIGHT)
    if palette != QApplication.palette():
        QApplication.setPalette(palette)


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.button), QColor(theme.window))
    colours = {
        theme.text: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText),
        theme.background: (role.Base, role.ToolTipBase),
        theme.window: (role.AlternateBase,),
        theme.muted: (role.PlaceholderText,),
        theme.accent: (role.Accent, role.Link, role.LinkVisited),
        theme.selection: (role.Highlight,),
        theme.grid: (role.Mid,),
    }
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.disabled))
    return palette
