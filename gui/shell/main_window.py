"""The main window. It only lays out the parts and connects them."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from gui.document.document import Document
from gui.document.jobs import Jobs
from gui.map import MapView
from gui.questions import Decisions
from gui.results import ResultsPanel
from gui.settings.bar import SettingsBar
from gui.settings.dialog import SettingsDialog
from gui.settings.inputs import commit_inputs
from gui.shell.crashes import ErrorReporter, log
from gui.shell.exports import Exports
from gui.shell.help import HelpWindow
from gui.shell.menus import Menus
from gui.shell.project_files import Files
from gui.shell.solving import Solving
from gui.shell.start_page import StartPage
from gui.shell.status_bar import StatusBar
from gui.tables import TablesPanel
from gui.widgets import messages, preferences

USUAL_SIZE = QSize(1366, 700)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document, self.jobs = Document(self), Jobs(self)
        self.files = Files(self, self.document, self.jobs, self.commit)
        self.exports = Exports(self, self.document, self.jobs, self.files)
        self.errors = ErrorReporter(self, self.files.recovery.save_now)
        self.solving = Solving(self.document, self.jobs, self)
        self.start_page, self.status = StartPage(self.files), StatusBar(self.jobs)
        self.bar, self.tables = SettingsBar(self.document), TablesPanel(self.document)
        self.map, self.results = MapView(self.document), ResultsPanel(self.document)
        self.decisions = Decisions(self.document, self.jobs, self.solve, self)
        self.decisions.install(self.results)
        self.guide: HelpWindow | None = None
        self._lay_out()
        self.menus = Menus(self)
        self._connect()
        self._name_window()
        self.menus.enable()

    @property
    def has_project(self) -> bool:
        return self._pages.currentWidget() is not self.start_page

    def commit(self) -> bool:
        """Keep whatever is still being typed. False if it was refused."""
        self.tables.commit()
        return commit_inputs(self)

    def solve(self) -> None:
        if not self.commit():
            return
        if faults := self.document.faults:
            self.tables.show_fault(faults[0])
            messages.show_error(
                self, "\n".join(["Mend this first, then solve again:", "", *map(str, faults)])
            )
        else:
            self.solving.start()

    def show_settings(self) -> None:
        if self.commit():
            dialog = SettingsDialog(self.document, self)
            dialog.exec()
            dialog.deleteLater()

    def show_guide(self) -> None:
        self.guide = self.guide or HelpWindow(self)
        self.guide.show()
        self.guide.activateWindow()

    def focus_next_pane(self, step: int) -> None:
        """Tab stays inside a table, as in a spreadsheet, so F6 is the way out."""
        panes, focus = [self.bar, self.tables, self.map, self.results], QApplication.focusWidget()
        here = next((k for k, pane in enumerate(panes) if focus and pane.isAncestorOf(focus)), 0)
        for hops in range(1, len(panes)):
            if target := _first_to_focus(panes[(here + step * hops) % len(panes)]):
                target.setFocus(Qt.FocusReason.TabFocusReason)
                return

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.jobs.shut_down()
        self.files.recovery.close()
        preferences.store().setValue("geometry", self.saveGeometry())
        if self.has_project:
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

    def _lay_out(self) -> None:
        self._panes = QSplitter(childrenCollapsible=False, handleWidth=8)
        for pane in (self.tables, self.map, self.results):
            self._panes.addWidget(pane)
        self._panes.setSizes([5120, 4250, 4030])  # as shares of the width
        workspace = QWidget()
        column = QVBoxLayout(workspace)
        column.setContentsMargins(8, 4, 8, 0)
        column.setSpacing(10)
        column.addWidget(self.bar)
        column.addWidget(self._panes, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(workspace)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.resize(USUAL_SIZE)
        geometry, panes = (preferences.store().value(key) for key in ("geometry", "panes"))
        if isinstance(panes, QByteArray):
            self._panes.restoreState(panes)
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableGeometry()
            if room.width() < USUAL_SIZE.width() + 100:
                self.resize(USUAL_SIZE.boundedTo(room.size()))
                self.setWindowState(Qt.WindowState.WindowMaximized)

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
        self.bar.cost_table_requested.connect(partial(self.tables.show_page, self.tables.costs))
        self.tables.import_requested.connect(self.files.import_clipboard)
        for pane in (self.tables, self.map, self.results):
            pane.menu_requested.connect(self.decisions.add_row_actions)

    def _solve_or_stop(self) -> None:
        (self.menus.stop if self.jobs.running else self.menus.solve).trigger()

    def _show_workspace(self) -> None:
        self._pages.setCurrentIndex(1)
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


def _first_to_focus(pane: QWidget) -> QWidget | None:
    inside = pane.findChildren(QWidget)
    usable = [
        w for w in inside if w.isVisible() and w.isEnabled() and w.focusPolicy() & Qt.FocusPolicy.TabFocus
    ]
    return pane.focusProxy() or next(iter(usable), None)
