"""The line at the foot of the window: what is running, or what has just been done."""

from pathlib import Path

from PySide6.QtCore import QUrl, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from gui.document.jobs import Jobs
from gui.widgets.basics import Label


class StatusBar(QStatusBar):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs = jobs
        self._path = Path()
        self.text = Label(wrap=False)
        self.text.setMinimumWidth(1)
        self._busy = QProgressBar(maximum=0, textVisible=False)
        self._busy.setFixedSize(90, 10)
        self._open = QToolButton()
        self._open.setText("Open it")
        self._open.clicked.connect(lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(self._path)))
        self.setSizeGripEnabled(False)
        self.setContentsMargins(8, 0, 8, 2)
        self.setFixedHeight(self._open.sizeHint().height() + 4)
        for widget in (self._busy, self.text, self._open):
            self.addWidget(widget)
            widget.setVisible(widget is self.text)
        jobs.progress_text.connect(self.say)
        jobs.busy_changed.connect(self._follow_job)

    @Slot(str)
    def say(self, text: str) -> None:
        self.text.setText(text)
        self._open.hide()

    def offer(self, path: Path) -> None:
        self.say(f"Wrote {path}")
        self._path = path
        self._open.show()

    def _follow_job(self, busy: bool) -> None:
        self._busy.setVisible(busy)
        self.say(f"{self._jobs.running.title}…" if self._jobs.running else "")
