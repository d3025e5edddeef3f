"""The Stress test tab: how often each site would pass its limits."""

from gui.document.document import Document, Selection
from gui.document.jobs import Job, Jobs
from gui.questions import listings
from gui.questions.page import Page
from gui.results.table import ResultTable
from gui.settings.inputs import LevelInput, setting
from gui.widgets.basics import Banner, Hint, Label, button
from model.analysis.comparison import same_plan
from model.plans.stress import DRAWS, StressTest, stress_test
from model.text.figures import figure
from model.text.risk import INDEPENDENCE, draws_made, stress_verdict
from model.text.status import OUT_OF_DATE


class StressPage(Page):
    title = "Stress test"

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._jobs = jobs
        self._listed: StressTest | None = None
        self.button = button("Run the stress test", self.start)
        self.row.addWidget(self.button)
        self.row.addWidget(LevelInput(setting(document, "correlation")))
        self.row.addStretch()
        self.hint = Hint(
            f"Will the plan hold when demands vary? Once there is a plan, the test draws them "
            f"{figure(DRAWS)} times and counts how often each site passes its limits.\n\n" + INDEPENDENCE
        )
        self.verdict, self.table, self.note = Banner(), ResultTable(document), Label(muted=True, scale=0.9)
        self.table.setAccessibleName(self.title)
        self.table.setMinimumHeight(110)
        for part, stretch in ((self.hint, 1), (self.verdict, 0), (self.table, 1), (self.note, 0)):
            self.box.addWidget(part, stretch)
        jobs.busy_changed.connect(self.refresh)

    def start(self) -> None:
        self.wanted.emit(self)
        if (plan := self.document.shown_plan) is not None:
            self._jobs.start(
                Job(
                    "Stress test",
                    lambda _, monitor: stress_test(plan, monitor=monitor),
                    self._tell,
                    self._end,
                )
            )

    def enable(self) -> None:
        ready = self.document.shown_plan is not None and not self.document.out_of_date
        self.button.setEnabled(ready and self._jobs.running is None)

    def fill(self) -> None:
        test = self.document.project.stress
        for widget in (self.hint, self.verdict, self.table, self.note):
            widget.setVisible((test is None) == (widget is self.hint))
        if test is None:
            return
        if self.document.out_of_date or not same_plan(test.plan, self.document.shown_plan):
            self.verdict.say(f"{OUT_OF_DATE}: this test is of an earlier plan or earlier data.", "warning")
        else:
            self.verdict.say(*stress_verdict(test))
        if test is not self._listed:
            self._listed, sites = test, test.plan.problem.sites
            rows = [Selection(sites=frozenset([sites[i].name])) for i in listings.riskiest_first(test)]
            self.table.show_columns(listings.stress_columns(test), rows)
            self.note.setText(draws_made(test))

    def _tell(self, share: float) -> None:
        self._jobs.progress_text.emit(f"Stress test: {int(100 * share)} % of the draws")

    def _end(self, test: StressTest | None) -> None:
        if test is not None:
            self.document.edit("Run the stress test", stress=test)
