"""What the window and the report say about differences between plans, and about risk."""

from collections import defaultdict

import numpy as np

from gui.results.sentences import gap_text, has_exact_demands
from gui.tables.fields import STATUS_WORDS
from gui.widgets import formats
from gui.widgets.formats import shortened
from model.analysis.comparison import Edit, compare, edits_between, repriced, same_plan
from model.analysis.findings import Point, StressTest
from model.analysis.stress import FRAGILE_SHARE, quick_stress_test
from model.data.validation import FIELD_WORDS
from model.plans.plan import Plan
from model.plans.result import SMALLEST_GAP, Result
from model.project import Labels, Project
from model.text.figures import counted, figure, listed

INDEPENDENCE = (
    "Each demand is drawn on its own from its low-likely-high triangle. Reading the triangles as "
    "independent probabilities is an assumption: if demands rise together, the risk is higher."
)
FEW_EDITS = 2  # of one kind; more are counted, not listed
_OWN_WORDS = {
    "x": "east-west place",
    "y": "north-south place",
    "alpha_demand": "demand level",
    "alpha_capacity": "capacity level",
    "per_unit": "cost per unit",
    "max_distance": "maximum distance",
    "min_sites": "least number of sites",
    "max_sites": "greatest number of sites",
}
_WHOLE_EDITS = {
    "costs": "the cost table",
    "distances": "the distance table",
    "forbidden": "the forbidden pairs",
    "geographic": "the kind of coordinates",
}


def cost_difference(before: Plan, after: Plan, labels: Labels) -> str:
    """It completes "This costs …"."""
    change = after.objective - before.objective
    if abs(change) <= SMALLEST_GAP * before.objective:
        return "the same"
    telling = 0 < 0.001 * before.objective <= abs(change)
    share = f" ({formats.percent(round(abs(change) / before.objective, 3))})" if telling else ""
    return f"{formats.money(abs(change), labels)} {'more' if change > 0 else 'less'}{share}"


def decisions_changed(before: Plan, after: Plan, most_names: int = 3) -> str:
    comparison, parts = compare(before, after), []
    for names, verb in ((comparison.opened, "open"), (comparison.closed, "close")):
        if names:
            parts.append(
                f"{listed([shortened(n) for n in names], most_names)} {verb}{'' if names[1:] else 's'}"
            )
    if len(moves := comparison.moves) == 1:
        parts.append(f"{shortened(moves[0].customer)} moves to {shortened(moves[0].after)}")
    elif moves:
        parts.append(f"{counted(len(moves), 'customer')} move")
    return "; ".join(parts) + "." if parts else "No site opens or closes, and nobody moves."


def difference(before: Plan, after: Plan, labels: Labels, most_names: int = 3) -> str:
    return (
        f"{decisions_changed(before, after, most_names)} This costs {cost_difference(before, after, labels)}."
    )


def inputs_compared(before: Plan, after: Plan) -> str:
    edits = inputs_changed(before, after, most=8)
    return f"Changed: {edits}." if edits else "Both have the same data and settings."


def inputs_changed(before: Plan, after: Plan, most: int = 5) -> str:
    """Empty where both have the same data and settings."""
    sites, alike = before.problem.site_index | after.problem.site_index, defaultdict(list)
    for edit in edits_between(before, after):
        noun = "site" if edit.row in sites else "customer"
        alike[noun, edit.field, edit.field == "row" and edit.after].append(edit)
    parts: list[str] = []
    for (noun, *_), edits in alike.items():
        parts += (
            map(_edit, edits) if len(edits) <= FEW_EDITS else [_edit_of(counted(len(edits), noun), edits[0])]
        )
    return listed(parts, most)


def what_changed(project: Project) -> str:
    """How the solved plan differs from the one before it, and why the old one would no longer do."""
    old, new = project.previous, None if project.result is None else project.result.plan
    if old is None or new is None or not (edits := inputs_changed(old, new)):
        return ""
    text = f"Changed: {edits}.\n{difference(old, new, project.labels)}"
    kept = repriced(old, new)
    if kept is None or same_plan(kept, new):
        return text
    if kept.breaches:
        return f"{text}\nThe previous plan no longer holds: {shortened(kept.breaches[0].text, 160)}"
    return f"{text}\nKeeping the previous plan would cost {cost_difference(new, kept, project.labels)}."


def what_if_effect(solved: Plan, what_if: Plan, labels: Labels) -> str:
    if np.isnan(what_if.service_cost).any():
        return f"{decisions_changed(solved, what_if)} The total leaves out a pair that has no cost."
    return f"Against the solved plan: {difference(solved, what_if, labels)}"


def proof(result: Result) -> str:
    if result.plan is None:
        return "No plan is possible" if result.status == "infeasible" else "No plan was found in time"
    if result.gap is None:
        return "Not proven"
    if result.status != "optimal":
        return f"Not proven, gap {gap_text(result.gap)}"
    return "Proven best" if result.gap <= SMALLEST_GAP else f"Proven within {gap_text(result.gap)}"


def point_summary(point: Point, labels: Labels) -> str:
    text, plan = f"{point.stance.capitalize()}, α {figure(point.alpha, decimals=3)}: ", point.result.plan
    if plan is not None:
        text += f"{formats.money(plan.objective, labels)} with {counted(int(plan.is_open.sum()), 'site')}. "
    return " ".join([f"{text}{proof(point.result)}.", *(reason.text for reason in point.result.reasons[:1])])


def risk_of(project: Project, plan: Plan) -> StressTest:
    """The project's own test where it is of this plan, so that the figures agree."""
    test = project.stress
    return test if test is not None and same_plan(test.plan, plan) else quick_stress_test(plan)


def roughly(share: float) -> str:
    if not 0.01 <= share <= 0.99:
        return "under 1 %" if share < 0.01 else "over 99 %"
    return f"about {round(100 * share)} %"


def fragility(test: StressTest) -> str:
    """A warning, or nothing for a plan that seldom fails."""
    return f"Fragile: {_failures(test)}" if test.any_over_tolerance >= FRAGILE_SHARE else ""


def stress_verdict(test: StressTest) -> tuple[str, str]:
    """The sentence and its kind."""
    if has_exact_demands(test.plan.problem):
        return "No demand has a low or high figure, so every draw is the same. Enter them first.", "info"
    if warning := fragility(test):
        return f"{warning} The cautious stance with a low demand level leaves more room.", "warning"
    if test.any_over_tolerance:
        return f"Fairly robust: {_failures(test)}", "info"
    return "Robust: no site passed its capacity plus tolerance in any draw.", "good"


def draws_made(test: StressTest) -> str:
    return f"{counted(test.draws, 'draw')}, seed {test.seed}. {INDEPENDENCE}"


def _failures(test: StressTest) -> str:
    worst = shortened(test.plan.problem.sites[int(test.over_tolerance.argmax())].name)
    failing = f"a site, most often {worst}," if np.count_nonzero(test.over_tolerance) > 1 else worst
    share = roughly(test.any_over_tolerance)
    return f"{failing} passes its capacity plus tolerance in {share} of random demand draws."


def _edit(edit: Edit) -> str:
    if edit.field in _WHOLE_EDITS:
        return _WHOLE_EDITS[edit.field]
    what = _edit_of(shortened(edit.row), edit)
    if edit.field in ("row", "x", "y"):
        return what
    if edit.field == "status":
        return f"{shortened(edit.row)} {STATUS_WORDS[edit.after].lower()}"
    return f"{what} from {_value(edit.before)} to {_value(edit.after)}"


def _edit_of(rows: str, edit: Edit) -> str:
    """What was edited, without the values. `rows` is empty for a setting."""
    if edit.field == "row":
        return f"{rows} {'added' if edit.after else 'deleted'}"
    word = (FIELD_WORDS | _OWN_WORDS).get(edit.field, edit.field.replace("_", " "))
    return f"{word} of {rows}" if rows else word


def _value(value: float | str | None) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return (
        "none" if value is None else shortened(value) if isinstance(value, str) else figure(value, decimals=3)
    )
