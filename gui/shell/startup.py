"""Starts the window."""

import gc
from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QTimer

from gui.shell.main_window import MainWindow
from gui.widgets import appearance, preferences
from gui.widgets.application import create_application


def run(path: Path | None = None) -> int:
    """Show the window until it is closed. `path` is a project, or something to import."""
    application = create_application()
    appearance.use_theme(str(preferences.store().value("theme", "system")))
    # From here on only the main thread collects garbage: a widget must not be destroyed on another.
    collector = GarbageCollector()
    window = MainWindow()
    window.errors.catch_everything()
    window.show()
    gc.freeze()  # a full collection then skips the libraries, and is too short to notice

    def begin() -> None:
        window.jobs.worker.start()
        recovered = window.files.offer_recovery()
        if path is not None and not (recovered and window.document.path == path.absolute()):
            window.files.open_paths([path])

    QTimer.singleShot(50, window, begin)
    status = application.exec()
    collector.timer.stop()
    window.jobs.shut_down()
    return status
