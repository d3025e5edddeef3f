"""The application, a document and the job runner, as the real program sets them up."""

import gc

import pytest
from PySide6.QtCore import QEvent, QLocale

from gui.document.document import Document
from gui.document.jobs import Jobs
from gui.widgets import appearance
from gui.widgets.application import create_application
from model import Project
from tests.gui.driving import Dialogs
from tests.problems import tiny


@pytest.fixture(scope="session")
def qapp():
    return create_application()


@pytest.fixture(autouse=True)
def calm_application(qapp):
    """English figures, the light theme, and no garbage collection on a job's thread."""
    QLocale.setDefault(QLocale("en_US"))
    gc.disable()
    yield
    appearance.use_theme("system")
    gc.collect(0)
    gc.enable()


@pytest.fixture
def document():
    """Holds the worked example, not yet solved."""
    opened = Document()
    opened.open(Project(tiny()))
    return opened


@pytest.fixture
def jobs(worker):
    runner = Jobs()
    runner.worker = worker
    yield runner
    runner.finish_now()


@pytest.fixture
def dialogs(monkeypatch):
    """Answers the modal dialogs that a test expects. Any other fails the test, and cannot hang it."""
    answering = Dialogs(monkeypatch)
    yield answering
    answering.finish()


@pytest.fixture
def window(qtbot, qapp, worker):
    """The real window, showing the worked example."""
    from gui.shell.main_window import MainWindow

    shown = MainWindow()
    shown.jobs.worker = worker
    shown.showNormal()
    shown.resize(1366, 700)
    shown.document.open(Project(tiny()))
    with qtbot.waitActive(shown):
        shown.activateWindow()
    yield shown
    shown.jobs.finish_now()
    shown.files.recovery.close()
    shown.hide()
    shown.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
