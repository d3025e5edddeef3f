from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from model import Project, Settings, evaluate
from model.data.edits import change_rows
from tests.gui.driving import click_cell, paste, press, type_text
from tests.problems import tiny


def test_computed_costs_become_a_table_that_prices_a_plan_the_same(window):
    settings, page = Settings(rate=4, per_unit=True), window.tables.costs
    window.document.open(Project(computed := replace(tiny(), costs=None), settings))
    click_cell(window, page, 0, 0)
    assert page.grid.index(0, 0).data() == "20.4"
    type_text("9\n")
    assert not window.document.modified
    page.switch.click()
    tabled = window.document.project.problem
    assert tabled.costs is not None
    assert (
        evaluate(tabled, settings, [0, 0, 1]).objective == evaluate(computed, settings, [0, 0, 1]).objective
    )


def test_costs_are_pasted_under_a_sort_and_a_blank_forbids(window):
    page = window.tables.costs
    page.view.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    click_cell(window, page, 0, 0)
    paste("1\t\n3\tfour\n")
    costs = window.document.project.problem.costs
    np.testing.assert_array_equal(costs.values, [[10, 3, 1], [20, np.nan, np.nan]])
    assert [str(fault) for fault in window.document.faults] == [
        "Cost from “South” to “Birch”: “four” is not a number."
    ]
    press("F8")
    type_text("4\n")
    assert window.document.project.problem.costs.values[1, 1] == 4
    assert not window.document.faults


def test_costs_that_come_with_names_are_never_pasted_by_position(window):
    page = window.tables.costs
    assert page.is_for_import([["", "South", "North"], ["Ash", "1", "2"]])
    assert page.is_for_import([["Cedar", "1", "2"]])
    assert not page.is_for_import([["1", "2"], ["3", "4"]])


def test_the_rules_tab_adds_lists_and_removes_rules(window):
    ruled = change_rows(tiny(), sites={0: {"status": "must"}}, customers={2: {"site": "South"}})
    window.document.open(Project(ruled))
    window.tables.show_page(rules := window.tables.rules)
    type_text("7.5\t1\t2\t")
    assert window.document.project.settings == Settings(max_distance=7.5, min_sites=1, max_sites=2)
    rules.customer.setCurrentText("Birch")
    rules.forbid.click()
    assert rules.list.model().stringList() == [
        "North must open",
        "Cedar is pinned to South",
        "North may not serve Birch",
    ]
    rules.list.setFocus()
    press("Ctrl+A", "Del")
    assert window.document.project.problem == tiny()


def test_the_notice_about_blank_costs_stays_until_they_are_filled_in(window):
    click_cell(window, window.tables.sites, 2, 0)
    type_text("West\t90\t30\n")
    assert window.tables.notice.isVisible()
    click_cell(window, window.tables.costs, 0, 2)
    paste("1\n2\n3\n")
    assert not window.tables.notice.isVisible()
