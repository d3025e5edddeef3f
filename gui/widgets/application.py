"""The application object, which the window and a report from the command line both need."""

import ctypes
import sys

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

import resources
from gui.widgets import appearance, formats
from model.version import VERSION


def create_application() -> QApplication:
    """The one application object, made on first use."""
    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    if _under_wine():
        QApplication.setDesktopSettingsAware(False)  # Qt aborts on wine's WinRT UISettings
    application = QApplication(sys.argv[:1])
    application.setApplicationName("FuzzySite")
    application.setApplicationVersion(VERSION)
    application.setWindowIcon(QIcon(str(resources.ICON)))
    application.setStyle("Fusion")
    application.styleHints().colorSchemeChanged.connect(appearance.refresh)
    appearance.refresh()
    formats.follow_locale()
    return application


def _under_wine() -> bool:
    if sys.platform == "win32":
        return hasattr(ctypes.WinDLL("ntdll"), "wine_get_version")
    return False
