from dataclasses import replace

from pypdf import PdfReader

from gui.report import write_report
from model import Project, Settings, solve
from model.analysis.findings import Curve
from model.analysis.sweep import sweep
from model.analysis.what_if import WhatIf
from model.data.edits import change_rows
from model.data.settings import STANCES
from model.project import Scenario
from tests.problems import tiny


def pages_of(project, tmp_path):
    write_report(project, tmp_path / "report.pdf")
    return [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "report.pdf").pages]


def test_every_finding_reaches_the_report(tmp_path):
    problem = change_rows(tiny(), {0: {"capacity": 52, "tolerance": 4}})
    cautious, limited = solve(problem, Settings(stance="cautious")), Settings(max_sites=1)
    project = Project(
        problem,
        result=solve(problem),
        previous=cautious.plan,
        scenarios=(Scenario("<b>Safe", cautious),),
        curve=Curve(problem, limited, tuple(sweep(problem, limited, [0.5, 1], STANCES))),
    )
    first, *rest = pages_of(project, tmp_path)
    assert "Fragile: North passes" in first
    for words in (
        "Changed: stance from cautious to optimistic",
        "independent probabilities is an assumption",
        "Out of date: the data or settings have changed since it was drawn",
        "No plan is possible",
        "From “<b>Safe” to “This plan” South closes; Cedar moves to North",
    ):
        assert words in " ".join(rest)


def test_a_plain_plan_adds_nothing_and_a_what_if_adds_its_moves(tmp_path):
    project = Project(tiny(), result=solve(tiny()))
    text = " ".join(pages_of(project, tmp_path))
    assert not any(words in text for words in ("Fragile", "Stress test", "Scenarios", "what-if"))
    what_if = replace(project, what_if=WhatIf(project.result.plan).move([2], 1).plan)
    assert "Cedar moves to South. This costs 110 more" in " ".join(pages_of(what_if, tmp_path))
