import tracemalloc
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from gui.document.document import Document
from model import Customer, PairTable, Project, Result, Settings, Site, evaluate, generate
from model.data import edits
from tests.problems import tiny


def with_cost(problem, k, value):
    values = problem.costs.values.copy()
    values.flat[k % values.size] = value
    return replace(problem, costs=PairTable(values))


STEPS = [
    lambda p, k: with_cost(p, k, k) if p.costs and p.costs.values.size else p,
    lambda p, k: with_cost(p, k, np.nan) if p.costs and p.costs.values.size else p,
    lambda p, k: edits.add_rows(p, sites=[Site(f"S{k}")]),
    lambda p, k: edits.add_rows(p, customers=[Customer(f"C{k}")]),
    lambda p, k: edits.delete_rows(p, sites=[k]),
    lambda p, k: edits.delete_rows(p, customers=[k]),
    lambda p, k: edits.change_rows(p, sites={0: {"name": f"S{k}"}}) if p.sites else p,
    lambda p, k: replace(p, costs=None if k else PairTable(np.ones(p.shape))),
]


@given(st.lists(st.tuples(st.sampled_from(STEPS), st.integers(0, 3)), max_size=12))
def test_undo_and_redo_retrace_any_edits(steps):
    document = Document()
    document.open(Project(tiny()))
    states = [tiny()]
    for step, k in steps:
        document.edit("Edit", problem=step(document.project.problem, k))
        if document.project.problem != states[-1]:
            states.append(replace(document.project.problem))  # a copy, so Undo must rebuild its own
    for move, expected in (
        (document.undo_stack.undo, states[-2::-1]),
        (document.undo_stack.redo, states[1:]),
    ):
        for state in expected:
            move()
            assert document.project.problem == state


def test_undo_holds_no_copy_of_the_cost_table_for_each_edit(document):
    document.open(Project(replace(generate(1, 100, 1000), costs=PairTable(np.ones((100, 1000))))))
    tracemalloc.start()
    for k in range(10):
        document.edit("Cell", problem=with_cost(document.project.problem, k, 2))
        document.edit("Name", problem=edits.change_rows(document.project.problem, {0: {"name": str(k)}}))
        document.edit("Delete", problem=edits.delete_rows(document.project.problem, customers=[k]))
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 3 * document.project.problem.costs.values.nbytes


def test_an_edit_makes_the_plan_out_of_date_until_it_is_undone(document):
    document.record(result=Result("optimal", evaluate(tiny(), Settings(), [0, 0, 0])))
    document.edit("Cell", problem=with_cost(tiny(), 0, 11))
    assert document.out_of_date
    document.undo_stack.undo()
    assert not document.out_of_date


def test_infeasible_gives_way_to_the_earlier_plan_at_the_next_edit(document):
    document.record(result=(solved := Result("optimal", evaluate(tiny(), Settings(), [0, 0, 0]))))
    document.edit("Rule", settings=Settings(max_sites=0))
    document.record(result=Result("infeasible"))
    document.edit("Title", labels=replace(document.project.labels, title="Depots"))
    assert document.project.result.status == "infeasible"
    document.edit("Rule", settings=Settings())
    assert document.project.result is solved
