"""What happens on an error that nobody expected: a line in the log and a dialog, and the work stays."""

import platform
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from gui.widgets import messages
from gui.widgets.preferences import data_folder
from model.errors import FuzzySiteError
from model.version import VERSION
from model.worker import JobCrashedError

LARGEST_LOG = 1_000_000


def log_file() -> Path:
    return data_folder() / "fuzzysite.log"


def log(text: str) -> bool:
    """False if the log cannot be written."""
    path = log_file()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        system = f"FuzzySite {VERSION}, Python {platform.python_version()}, {sys.platform}"
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {system}\n{text}\n")
        return True
    return False


class ErrorReporter(QObject):
    _raised = Signal(object)

    def __init__(self, window: QWidget, keep_work: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._keep_work = window, keep_work
        self._showing = False
        self._last_shown = ("", 0.0)
        # Queued, because an error can come from another thread or from the middle of a repaint.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def catch_everything(self) -> None:
        sys.excepthook = lambda kind, error, trace: self.report(error)
        threading.excepthook = lambda raised: self.report(raised.exc_value or raised.exc_type())

    def report(self, error: BaseException) -> None:
        self._raised.emit(error)

    def _show(self, error: BaseException) -> None:
        if isinstance(error, KeyboardInterrupt):
            self._window.close()
            return
        if isinstance(error, FuzzySiteError) and not isinstance(error, JobCrashedError):
            messages.show_error(self._window, str(error))
            return
        details = "".join(traceback.format_exception(error)) + getattr(error, "details", "")
        # An error in a repaint comes again as soon as its dialog closes.
        if self._showing or (details == self._last_shown[0] and time.monotonic() < self._last_shown[1] + 2):
            return
        logged = f"\nThe details are in {log_file()}" if log(details) else ""
        self._keep_work()
        cause = (
            "There is not enough memory."
            if isinstance(error, MemoryError)
            else str(error) or type(error).__name__
        )
        self._showing = True
        messages.show_error(
            self._window,
            f"An unexpected error stopped that step: {cause}\n\n"
            f"Your work is still here. Save it, then try again.{logged}",
            details,
        )
        self._showing, self._last_shown = False, (details, time.monotonic())
