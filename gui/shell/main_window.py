"""The main window: it gives the workspace its menus, and connects the parts."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from gui.shell.crashes import log
from gui.shell.menus import Menus
from gui.shell.workspace import Workspace
from gui.widgets import messages, preferences


class MainWindow(Workspace):
    def __init__(self) -> None:
        super().__init__()
        self.menus = Menus(self)
        self.setAcceptDrops(True)
        self._connect()
        self._name_window()
        self.menus.enable()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.jobs.shut_down()
        self.files.recovery.close()
        preferences.store().setValue("geometry", self.saveGeometry())
        if self.has_project:
            self.show_usual_panes()
            preferences.store().setValue("panes", self._panes.saveState())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_paths(event):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # Later, or the program that the files came from would hang until the preview is closed.
        QTimer.singleShot(0, self, partial(self.files.open_paths, _dropped_paths(event)))

    def _connect(self) -> None:
        self.document.opened.connect(self._show_workspace)
        self.document.changed.connect(self._name_window)
        self.document.undo_stack.cleanChanged.connect(self._name_window)
        self.document.undo_stack.indexChanged.connect(self._after_edit)
        self.files.imported.connect(self._show_workspace)
        self.files.done.connect(self.status.say)
        self.files.done.connect(self._name_window)
        self.files.recovery.failed.connect(self.status.say)
        self.exports.written.connect(self.status.offer)
        self.solving.ended.connect(self.status.say)
        self.solving.went_wrong.connect(self._report_solver_crash)
        self.jobs.failed.connect(self.errors.report)
        self.bar.solve.clicked.connect(self._solve_or_stop)
        self.bar.report.clicked.connect(self.menus.report.trigger)
        self.bar.more.clicked.connect(self.show_settings)
        self.bar.cost_table_requested.connect(partial(self.show_table, self.tables.costs))
        self.tables.import_requested.connect(self.files.import_clipboard)
        for pane in (self.tables, self.map, self.results):
            pane.menu_requested.connect(self.decisions.add_row_actions)

    def _solve_or_stop(self) -> None:
        (self.menus.stop if self.jobs.running else self.menus.solve).trigger()

    def _show_workspace(self) -> None:
        self._pages.setCurrentIndex(1)
        self.show_usual_panes()
        self.menus.enable()
        self._name_window()
        self.tables.setFocus()
        self._after_edit()

    def _after_edit(self) -> None:
        if self.jobs.running is None:
            self.status.say("")  # "Solved" and "Saved" are no longer true

    def _report_solver_crash(self, text: str) -> None:
        self.files.recovery.save_now()
        log(text)
        messages.show_error(self, text)

    def _name_window(self) -> None:
        name = " ".join(self.files.name.split())[:80].replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – FuzzySite" if self.has_project else "FuzzySite[*]")
        self.setWindowModified(self.document.modified)


def _dropped_paths(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
