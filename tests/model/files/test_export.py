import csv
import zipfile
from dataclasses import replace
from itertools import product

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from model import (
    Customer,
    PairTable,
    Problem,
    Project,
    Result,
    Settings,
    Site,
    WriteError,
    evaluate,
    generate,
)
from model.analysis.findings import Curve, Point
from model.data.labels import Labels
from model.files.export import export_csv, export_model, export_workbook, workbook
from model.files.tables.choices import Choices
from model.files.tables.detection.finder import find_tables
from model.files.tables.findings import Findings
from model.files.tables.reader import read_tables
from model.files.tables.sources.loading import read_grids
from model.plans.stress import StressTest
from model.project import Scenario
from tests.model.files.sheets import CLEAN, read, unplaced, write_csv
from tests.problems import random_case, tiny

AWKWARD = [
    "=1+1",
    "<b>",
    "007",
    "7",
    "Total",
    "'=x",
    "-5",
    "@a",
    "東京",
    "a;b,c",
    'say "hi"',
    "Demand",
    "Site",
]
AWKWARD += [
    "1E3",
    "NA",
    "ash",
    "Ash",
    "'s-Hertogenbosch",
    "<r>x</r>",
    "_x000D_",
    "two\nlines",
    "Capacity",
    "* x",
]


def exported(project, folder, kind):
    path = folder / kind
    (export_workbook if path.suffix else export_csv)(project, path)
    return path


def solved(problem=None):
    plan = evaluate(problem or tiny(), Settings(), [0, 0, 0])
    result = Result.judged(plan, 141, 0.1)
    return Project(
        plan.problem,
        result=result,
        scenarios=(Scenario("Base", result),),
        curve=Curve(
            plan.problem,
            plan.settings,
            (Point(0.85, "optimistic", result), Point(1, "cautious", Result("infeasible"))),
        ),
        stress=StressTest(plan, 1000, 0, np.array([0.5, 0]), np.array([0.25, 0]), 0.25),
    )


def sheets_of(path):
    return {
        grid.name.lower().replace("_", " "): grid.cells.tolist()
        for grid in read_grids([path], None, Findings())
    }


KINDS = pytest.mark.parametrize("kind", ["plan.xlsx", "tables"])


@KINDS
@settings(max_examples=25)
@given(
    seed=st.integers(0, 10**6),
    names=st.permutations(AWKWARD),
    label=st.sampled_from(["", "k€", "%", '"', "=A1"]),
)
def test_an_export_imports_to_the_same_project(tmp_path_factory, kind, seed, names, label):
    problem, chosen = random_case(seed)
    new = dict(zip([*problem.site_index, *problem.customer_index], names, strict=False))
    problem = Problem(
        [replace(s, name=new[s.name], fixed_cost=s.fixed_cost / 7) for s in problem.sites],
        [replace(c, name=new[c.name], site=new.get(c.site)) for c in problem.customers],
        problem.costs,
        PairTable(np.random.default_rng(seed).random(problem.shape)) if seed % 3 == 0 else None,
        {(new[s], new[c]) for s, c in problem.forbidden},
        geographic=seed % 2 == 0,
    )
    labels = Labels(title=names[-1], notes=names[-2], currency=label, quantity=label)
    project = Project(problem, replace(chosen, rate=seed / 1000, distance_unit="mi"), labels)
    assert read(exported(project, tmp_path_factory.mktemp("export"), kind))[0] == project


@KINDS
def test_results_are_written_and_never_read_back(tmp_path, kind):
    project = solved(replace(tiny(), costs=None))
    path = exported(project, tmp_path, kind)
    sheets = sheets_of(path)
    assert dict(sheets["result summary"])["Total cost"] in (
        project.result.objective,
        repr(project.result.objective),
    )
    assert [row[:2] for row in sheets["result customers"]][1:] == [
        [c, "North"] for c in ("Ash", "Birch", "Cedar")
    ]
    assert sheets["result curve"][2][2] == "No plan is possible"
    assert sheets["result scenarios"][1][0] == "Base" and float(sheets["result stress test"][1][1]) == 50
    assert "Out of date" not in str(sheets)
    assert read(path)[0] == Project(project.problem)


@KINDS
def test_an_out_of_date_plan_says_so_on_every_sheet(tmp_path, kind):
    sheets = sheets_of(exported(replace(solved(), settings=Settings(per_unit=True)), tmp_path, kind))
    for name in ("summary", "sites", "customers", "curve", "stress test"):
        assert "Out of date" in str(sheets[f"result {name}"][1])


@KINDS
@pytest.mark.parametrize(
    "problem",
    [
        Problem(),
        Problem(
            [Site("A", "n/a")], [Customer("B"), Customer("C", 1)], PairTable([[np.nan] * 2], {(0, 1): "?"})
        ),
    ],
)
def test_an_empty_or_unfinished_project_comes_back_too(tmp_path, kind, problem):
    grids = read_grids([exported(Project(problem), tmp_path, kind)], None, Findings())
    assert read_tables(find_tables(grids), Choices(), Project(), Findings()).project == Project(problem)


def test_no_name_becomes_a_formula(tmp_path):
    project = solved(replace(tiny(), sites=[replace(tiny().sites[0], name="=1+1"), tiny().sites[1]]))
    with zipfile.ZipFile(exported(project, tmp_path, "plan.xlsx")) as book:
        sheets = [book.read(name) for name in book.namelist() if "worksheets/" in name]
    assert any(b">=1+1<" in sheet for sheet in sheets) and not any(b"<f>" in sheet for sheet in sheets)
    for path in exported(project, tmp_path, "tables").glob("*.csv"):
        rows = csv.reader(path.read_text("utf-8-sig").splitlines())
        assert not any(cell.startswith("=") for row in rows for cell in row)


def test_earlier_exports_do_not_leak_into_a_folder(tmp_path):
    export_csv(solved(), folder := tmp_path / "tables")
    plain = Project(replace(tiny(), costs=None))
    export_csv(plain, folder)
    assert read(folder)[0] == plain
    export_workbook(replace(solved(), settings=Settings(rate=9)), write_csv(tmp_path, CLEAN) / "a.xlsx")
    assert replace(read(tmp_path)[0], guesses=()) == Project(unplaced())


@pytest.mark.parametrize("start", [" ", "\t", "\r", "\n ", "\xa0", "\u200b", "\ufeff", "\0"])
@pytest.mark.parametrize("sign", "=+-@")
def test_nothing_unseen_slips_a_formula_past_the_guard(tmp_path, start, sign):
    sites = [replace(tiny().sites[0], name=f"{start}{sign}A1"), tiny().sites[1]]
    folder = exported(solved(replace(tiny(), sites=sites)), tmp_path, "tables")
    for name in ("sites", "costs", "result_customers", "result_scenarios"):
        rows = csv.reader((folder / f"{name}.csv").read_text("utf-8-sig").splitlines())
        assert {cell for row in rows for cell in row if "A1" in cell} == {f"'{sign}A1"}
    assert read(folder)[0].problem.sites[0].name == f"{sign}A1"


@KINDS
def test_half_a_surrogate_pair_is_marked(tmp_path, kind):
    problem = replace(tiny(), sites=[replace(tiny().sites[0], name="No\ud83drth"), tiny().sites[1]])
    project = replace(solved(problem), labels=Labels(title="\udc80", currency="€\udfff", quantity="\uffff"))
    back = read(exported(project, tmp_path, kind))[0]
    assert (back.problem.sites[0].name, back.labels.currency) == ("No\ufffdrth", "€\ufffd")


@pytest.mark.parametrize(("roads", "heading"), [(None, "Distance (km)"), (np.ones((2, 3)), "Distance")])
def test_only_a_known_unit_heads_the_distances(tmp_path, roads, heading):
    problem = replace(tiny(), geographic=True, distances=None if roads is None else PairTable(roads))
    assert sheets_of(exported(solved(problem), tmp_path, "tables"))["result customers"][0][-1] == heading


@pytest.mark.parametrize(
    ("limit", "needed", "sheet"),
    [("ROWS", 101, "Forbidden"), ("COLUMNS", 11, "Costs"), ("CHARACTERS", 500, "Settings")],
)
def test_a_workbook_past_excels_limits_is_refused(tmp_path, monkeypatch, limit, needed, sheet):
    problem = generate(1, 10, 10)
    problem = replace(problem, costs=PairTable(np.ones((10, 10))), forbidden=product(*problem.names))
    project = Project(problem, labels=Labels(notes="n" * 500))
    monkeypatch.setattr(workbook, f"MOST_{limit}", needed)
    before = (path := exported(project, tmp_path, "plan.xlsx")).read_bytes()
    monkeypatch.setattr(workbook, f"MOST_{limit}", needed - 1)
    with pytest.raises(WriteError, match=f"“{sheet}” needs more than Excel's {needed - 1} {limit.lower()}"):
        export_workbook(project, path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
@pytest.mark.parametrize("formulation", ["compact", "paper"])
def test_an_exported_model_has_the_same_optimum(tmp_path, name, formulation):
    export_model(tiny(), Settings(formulation=formulation), tmp_path / name)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / name))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(141)
