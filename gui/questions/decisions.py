"""Joins the deciding tools to the window."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from gui.document.document import Document
from gui.document.jobs import Jobs
from gui.questions.banners import ChangesBanner, CheapStretchBanner, FragileBanner, WhatIfBanner
from gui.questions.curve_page import CurvePage
from gui.questions.page import Page
from gui.questions.reasons import ReasonsBanner
from gui.questions.row_actions import RowActions
from gui.questions.scenarios_page import ScenariosPage
from gui.questions.stress_page import StressPage
from gui.results import ResultsPanel
from gui.widgets.actions import action


class Decisions(QObject):
    def __init__(self, document: Document, jobs: Jobs, solve: Callable[[], None], parent: QWidget) -> None:
        super().__init__(parent)
        self._row_actions = RowActions(document, parent)
        self.curve, self.stress = CurvePage(document, jobs, solve), StressPage(document, jobs)
        self.scenarios = ScenariosPage(document)
        self.reasons, self.what_if = ReasonsBanner(document, jobs, solve), WhatIfBanner(document, jobs, solve)
        self.changes = ChangesBanner(document, self.scenarios.compare_with_previous)
        self.fragile = FragileBanner(document, self.stress.start)
        self.cheap = CheapStretchBanner(document, solve)
        self._actions = {
            action(parent, "Draw the &trade-off curve", self.curve.start): self.curve.button,
            action(parent, "Str&ess test", self.stress.start): self.stress.button,
            action(parent, "&Keep as a scenario…", self.scenarios.keep, "Ctrl+K"): self.scenarios.keep_button,
            action(parent, "&Compare plans", self.scenarios.compare): self.scenarios.compare_button,
        }
        # The pages have connected first, so their buttons are up to date by then.
        document.shown_changed.connect(self._enable)
        jobs.busy_changed.connect(self._enable)
        self._enable()

    def install(self, results: ResultsPanel) -> None:
        for page in (self.curve, self.stress, self.scenarios):
            results.add_tab(page, page.title)
            page.wanted.connect(results.tabs.setCurrentWidget)
        for banner in (self.reasons, self.what_if, self.cheap, self.fragile, self.changes):
            results.add_banner(banner)
        for table in (self.stress.table, self.scenarios.comparison.moves):
            table.menu_requested.connect(results.menu_requested)
        results.tabs.currentChanged.connect(lambda: self._make_room(results))

    def add_row_actions(self, menu: QMenu) -> None:
        self._row_actions.add_to(menu)

    def actions(self) -> list[QAction]:
        return list(self._actions)

    def _make_room(self, results: ResultsPanel) -> None:
        """Tables and charts need the height, and our own tabs say the same in more detail."""
        page = results.tabs.currentWidget()
        self.changes.hush(page is not results.summary)
        self.cheap.hush(page is not results.summary)
        self.fragile.hush(isinstance(page, Page))

    def _enable(self) -> None:
        for item, button in self._actions.items():
            item.setEnabled(button.isEnabled())
