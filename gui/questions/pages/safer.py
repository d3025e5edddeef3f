"""The cheapest plan that can be found under a chosen risk."""

from gui.document.document import Document
from gui.document.jobs import Jobs
from gui.questions import listings
from gui.questions.pages.page import JobPage, Verdict, cheapest_result
from gui.questions.pages.side_by_side import SideBySide
from gui.settings.inputs import SpinBox
from gui.widgets.basics import Label, explain
from model.analysis.comparison import resized
from model.analysis.findings import Safer
from model.analysis.safer import safer_plan
from model.monitor import Monitor
from model.plans.plan import Plan
from model.plans.result import Result
from model.project import Project, is_safer_worth_keeping
from model.text.answers import questions
from model.text.answers.safer import RISK_MEANING, safer_caveat, safer_progress, safer_verdict
from model.text.changes import decisions_changed
from model.text.risk import NOTHING_VARIES
from model.text.status import out_of_date
from model.worker import Worker

USUAL_RISK = 0.05
HINT = (
    "This looks for the cheapest plan whose risk is at most the one above. It keeps your data and settings, "
    f"and leaves room only where it is needed.\n\n{RISK_MEANING}"
)


class SaferPage(JobPage):
    title, subtitle = questions.SAFER, "A plan under a chosen risk"

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs, "Find a safer plan")
        self._asked = Project()
        self._growing: Safer | None = None
        self.risk = SpinBox(most=100, step=1)
        self.add_input("Risk at most (%)", self.risk, RISK_MEANING)
        self.correlation = self.add_correlation()
        self.verdict, self.changes, self.caveat = Verdict(), Label(), Label(muted=True)
        self.take_button = self.verdict.add_button("Take this plan", self._take)
        explain(
            self.take_button, "Make it the plan of the results and the report. Solve returns to the cheapest."
        )
        self.tables = SideBySide(document)
        for part in (self.verdict, self.changes, self.tables, self.caveat):
            self.box.addWidget(part, int(part is self.tables))
        document.opened.connect(self._offer_risk)
        self._offer_risk()

    def obstacle(self) -> str:
        return super().obstacle() or NOTHING_VARIES * self.document.project.problem.has_exact_demands

    def ask(self, project: Project) -> None:
        risk = round(self.risk.value() / 100, 8)

        def work(worker: Worker, monitor: Monitor) -> tuple[Result, Safer | None]:
            cheapest, correlation = cheapest_result(project, worker, monitor), project.settings.correlation
            if cheapest.plan is None:
                return cheapest, None
            return cheapest, safer_plan(cheapest.plan, risk, correlation, solve=worker.solve, monitor=monitor)

        self._asked, self._growing = project, None
        self.run("Looking for a safer plan", work, self._hear, self._end)

    def fill(self) -> str:
        project = self.document.project
        if (safer := self._safer) is None:
            return self.invitation(HINT)
        verdict, is_current = safer_verdict(safer, project.labels), self._is_current(safer)
        taken = project.shows_safer_plan and project.what_if is None
        if self.is_running:
            self.verdict.say(f"Still searching. {safer_progress(safer, project.labels)}.")
        elif not is_current:
            self.verdict.say(f"{out_of_date('this search')} Search again.", "warning")
        else:
            self.verdict.say(verdict.text + " It is now your plan." * taken, verdict.kind)
        self.take_button.setVisible(
            is_current and safer.is_another_plan and not taken and not self.is_running
        )
        self.take_button.setEnabled(self.jobs.running is None)
        plans = safer.cheapest.plan, safer.found.plan
        self.changes.setText(decisions_changed(*plans, most_names=8))
        self.changes.setVisible(safer.is_another_plan)
        self.tables.show_plans(listings.safer_columns(safer, project.labels), *plans)
        self.caveat.setText("" if self.is_running else safer_caveat(safer))
        return ""

    def compared(self) -> tuple[Plan, Plan] | None:
        if (safer := self._safer) is None or not (safer.is_another_plan and self._is_current(safer)):
            return None
        return resized(safer.cheapest.plan, safer.found.plan), safer.found.plan

    @property
    def _safer(self) -> Safer | None:
        return self._growing if self.is_running else self.document.project.safer

    def _is_current(self, safer: Safer) -> bool:
        return safer.is_for(self.document.project.problem, self.document.project.settings)

    def _offer_risk(self) -> None:
        safer = self.document.project.safer
        self.risk.setValue(100 * (USUAL_RISK if safer is None else safer.max_risk))

    def _hear(self, safer: Safer) -> None:
        self._growing = safer
        self.jobs.progress_text.emit(safer_progress(safer, self.document.project.labels))
        self.refresh()

    def _end(self, outcome: tuple[Result, Safer | None] | None) -> None:
        cheapest, safer = outcome or (None, self._growing)
        if safer is not None and is_safer_worth_keeping(safer, self.document.project):
            self.document.edit("Find a safer plan", safer=safer)
        self.keep_cheapest(cheapest, self._asked)

    def _take(self) -> None:
        project = self.document.project
        if project.safer is not None:
            self.document.edit("Take the safer plan", **project.after_taking(project.safer))
