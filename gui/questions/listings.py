"""The tables that the window and the report share."""

from collections.abc import Sequence

import numpy as np

from gui.results.bars import share_bar
from gui.results.columns import Column, numbers
from model.analysis.comparison import Move
from model.analysis.findings import Point
from model.arrays import Ints
from model.data.labels import Labels
from model.plans.plan import Plan
from model.plans.result import Result
from model.plans.stress import StressTest
from model.project import Project, Scenario
from model.text.figures import figure, percent, roughly, with_unit
from model.text.plan import cost_parts
from model.text.risk import risk_of
from model.text.status import proof


def riskiest_first(test: StressTest) -> Ints:
    order = np.lexsort((-test.over_capacity, -test.over_tolerance))
    return order[test.plan.is_open[order]]


def stress_columns(test: StressTest) -> list[Column]:
    sites = riskiest_first(test)

    def shares(heading: str, values: Sequence[float]) -> Column:
        return Column(
            heading,
            values,
            lambda share: percent(round(share, 3) if 0.001 < share < 0.999 else share),
            lambda painter, cell, row, theme: share_bar(painter, cell, theme, values[row]),
        )

    return [
        Column("Site", [test.plan.problem.sites[i].name for i in sites]),
        shares("Over capacity", test.over_capacity[sites].tolist()),
        shares("Over tolerance", test.over_tolerance[sites].tolist()),
    ]


def point_columns(points: Sequence[Point], labels: Labels) -> list[Column]:
    return [
        Column("Stance", [point.stance.capitalize() for point in points]),
        numbers("Level α", np.array([point.alpha for point in points]), decimals=3),
        *_result_columns([point.result for point in points], labels),
    ]


def scenario_columns(scenarios: Sequence[Scenario], labels: Labels) -> list[Column]:
    results = [scenario.result for scenario in scenarios]
    return [Column("Scenario", [scenario.name for scenario in scenarios]), *_result_columns(results, labels)]


def move_columns(moves: Sequence[Move]) -> list[Column]:
    return [
        Column("Customer", [move.customer for move in moves]),
        Column("From", [move.before for move in moves]),
        Column("To", [move.after for move in moves]),
    ]


def side_by_side(project: Project, *pair: tuple[str, Plan]) -> list[Column]:
    plans = [plan for _, plan in pair]
    parts = {"Total": [plan.objective for plan in plans]} | cost_parts(*plans)
    headings = [with_unit(f"{part} cost", project.labels.currency) for part in parts]
    amounts = np.transpose(list(parts.values()))
    costs = numbers("", amounts.ravel(), decimals=2)  # one format for all, so that the digits line up
    facts = [
        {heading: costs.text(k * len(parts) + row) for row, heading in enumerate(headings)}
        | _facts(project, plan)
        for k, (_, plan) in enumerate(pair)
    ]
    columns = (_ranged_right(name, list(own.values())) for (name, _), own in zip(pair, facts, strict=True))
    return [Column("", list(facts[0])), *columns]


def _facts(project: Project, plan: Plan) -> dict[str, str]:
    levels = dict.fromkeys((plan.settings.alpha_demand, plan.settings.alpha_capacity))
    return {
        "Sites open": figure(int(plan.is_open.sum())),
        "Likely demand served": percent(plan.share_served),
        "Draws over tolerance": roughly(risk_of(project, plan).any_over_tolerance),
        "Stance": plan.settings.stance.capitalize(),
        "Level α": " / ".join(figure(level, decimals=3) for level in levels),
    }


def _ranged_right(heading: str, texts: list[str]) -> Column:
    return Column(heading, range(len(texts)), lambda row: texts[int(row)])


def _result_columns(results: Sequence[Result], labels: Labels) -> list[Column]:
    plans = [result.plan for result in results]
    return [
        Column("Status", [proof(result) for result in results]),
        numbers("Cost", np.array([plan.objective if plan else np.nan for plan in plans]), labels.currency, 2),
        numbers("Sites", np.array([plan.is_open.sum() if plan else np.nan for plan in plans], float)),
    ]
