from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication

from gui.document.document import Selection
from gui.tables.clipboard import has_headings
from gui.widgets.application import follow_locale
from model import Customer, Project, Site
from tests.gui.driving import accept_import, click_cell, paste, press, type_text
from tests.problems import tiny

SHIFT = Qt.KeyboardModifier.ShiftModifier


def column(page, number):
    return [page.grid.index(row, number).data() for row in range(len(page.grid.order))]


def problem(window):
    return window.document.project.problem


def test_rows_are_typed_into_an_empty_project_as_in_a_spreadsheet(window):
    window.document.open(Project())
    type_text("007\t1,200\t50\t10%\n=1+1\t80\t40\n")
    assert problem(window).sites == (Site("007", 1200, 50, 5), Site("=1+1", 80, 40))


def test_escape_drops_an_edit_and_an_arrow_keeps_it(window):
    click_cell(window, window.tables.sites, 0, 1)
    type_text("5")
    press("Esc")
    assert not window.document.modified
    type_text("6")
    press("Right", "F2", "End", "Left")
    type_text("1\n")
    assert problem(window).sites[0] == replace(tiny().sites[0], fixed_cost=6, capacity=510)


def test_a_paste_grows_an_empty_table_in_one_undo_step(window):
    window.document.open(Project())
    window.tables.show_page(window.tables.customers)
    paste('Ash\t20\r\n"Birch\nWood"\t€ 1,500.5\r\n')
    assert problem(window).customers == (Customer("Ash", 20), Customer("Birch Wood", 1500.5))
    press("Ctrl+Z")
    assert problem(window).customers == ()
    press("Ctrl+Y")
    assert len(problem(window).customers) == 2


def test_a_paste_goes_to_the_rows_in_view_under_sort_and_filter(window):
    page = window.tables.customers
    page.view.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    page.filter.setText("H")
    assert column(page, 0) == ["Birch", "Ash"]
    click_cell(window, page, 0, 1)
    paste("21\n22\n23\n")
    assert [row.demand for row in problem(window).customers] == [22, 21, 15, 23]
    assert column(page, 0) == ["Birch", "Ash", "Customer 4"]
    assert "New rows have no costs" in window.tables.notice.label.text()


def test_cells_that_do_not_fit_are_counted(window):
    click_cell(window, window.tables.sites, 0, 5)
    paste("1\tmust\textra\n")
    assert problem(window).sites[0].status == "must"
    assert "1 cell fell outside" in window.tables.notice.label.text()


def test_a_block_with_headings_goes_to_the_import_preview(window, dialogs):
    click_cell(window, window.tables.sites, 0, 0)
    dialogs.expect(accept_import)
    paste("Depot\tCapacity\tFixed cost\nSouth\t45\t130\n")
    assert [(s.name, s.capacity) for s in problem(window).sites] == [("North", 50), ("South", 45)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Shop,Orders|A,1", True),
        ("My shops,|Shop,Orders|A,1", True),
        ("Name|A|B", True),
        ("A|B", False),
        ("A,|B,2", False),
        ("A,1|B,n/a|C,3", False),
        ("n/a|2", False),
    ],
)
def test_headings_are_told_from_data(text, expected):
    assert has_headings([line.split(",") for line in text.split("|")], ["name"]) is expected


def test_copy_gives_every_digit_and_marks_names_as_text(window):
    click_cell(window, window.tables.sites, 0, 0)
    type_text("=<b>\t1234.56789\n")
    click_cell(window, window.tables.sites, 0, 0)
    click_cell(window, window.tables.sites, 2, 1, SHIFT)
    press("Ctrl+C")
    assert QApplication.clipboard().text() == "=<b>\t1234.56789\nSouth\t120\n"
    assert '@" >=&lt;b&gt;</td><td>1234.56789' in QApplication.clipboard().mimeData().html()


def test_a_selection_is_filled_and_cleared(window):
    page = window.tables.customers
    click_cell(window, page, 0, 3)
    press("Ctrl+Shift+Down", "Ctrl+D")
    assert column(page, 3) == ["30"] * 3
    type_text("40")
    press("Ctrl+Return")
    assert column(page, 3) == ["40"] * 3
    paste("50\n")
    assert column(page, 3) == ["50"] * 3
    press("Del")
    assert [row.demand_high for row in problem(window).customers] == [None] * 3
    assert window.document.undo_stack.count() == 4


def test_deleting_a_row_takes_its_costs_along_and_undo_brings_both_back(window):
    click_cell(window, window.tables.customers, 1, 0)
    press("Ctrl+-")
    assert problem(window).costs.values.tolist() == [[10, 14], [20, 9]]
    press("Ctrl+Z")
    assert problem(window) == tiny()
    assert column(window.tables.customers, 0) == ["Ash", "Birch", "Cedar"]


def test_a_bad_cell_is_marked_says_why_and_blocks_solve(window, dialogs):
    page = window.tables.customers
    click_cell(window, page, 2, 1)
    type_text("<b>\n")
    cell = page.grid.index(2, 1)
    assert not cell.data(Qt.ItemDataRole.DecorationRole).isNull()
    assert "“&lt;b&gt;” is not a number" in cell.data(Qt.ItemDataRole.ToolTipRole)
    page.filter.setText("Ash")
    click_cell(window, window.tables.sites, 0, 0)
    dialogs.expect("OK")
    press("F5")
    assert "Customer “Cedar”, likely demand" in dialogs.texts[0]
    assert window.jobs.running is None
    assert (window.tables.page, page.view.currentIndex().data()) == (page, "<b>")


def test_selection_is_linked_both_ways(window):
    click_cell(window, window.tables.sites, 1, 2)
    assert window.document.selection == Selection(sites=frozenset({"South"}))
    page = window.tables.customers
    page.filter.setText("Ash")
    window.document.select(Selection(customers=frozenset({"Cedar"})))
    assert window.tables.page is page
    assert page.grid.names_in(page.view.areas()) == {"Cedar"}


def test_status_and_pin_are_picked_by_their_first_letters(window):
    click_cell(window, window.tables.sites, 1, 6)
    type_text("mu\n")
    click_cell(window, window.tables.customers, 0, 6)
    type_text("s\n")
    assert (problem(window).sites[1].status, problem(window).customers[0].site) == ("must", "South")


def test_ranges_come_from_a_percentage(window, dialogs):
    def ten_percent(dialog):
        dialog.percent.setValue(10)
        dialog.accept()

    dialogs.expect(ten_percent, ten_percent)
    click_cell(window, window.tables.customers, 0, 1)
    click_cell(window, window.tables.customers, 1, 1, SHIFT)
    window.tables.spread_actions[1].trigger()
    window.tables.spread_actions[0].trigger()
    assert [(c.demand_low, c.demand_high) for c in problem(window).customers] == [(18, 22), (18, 22), (5, 20)]
    assert [site.tolerance for site in problem(window).sites] == [5, 4]


def test_figures_follow_the_locale_and_the_labels(window):
    QLocale.setDefault(QLocale("de_DE"))
    follow_locale()
    window.document.edit("Labels", labels=replace(window.document.project.labels, quantity="t"))
    click_cell(window, window.tables.sites, 0, 2)
    type_text("1.200\n2,5\n")
    assert [site.capacity for site in problem(window).sites] == [1200, 2.5]
    assert "Total capacity 1.202,5 t" in window.tables.totals.text()
    assert "(t)" in window.tables.sites.grid.headerData(2, Qt.Orientation.Horizontal)


def test_undoing_a_delete_under_a_filter_shows_the_same_rows_again(window):
    page = window.tables.customers
    page.filter.setText("h")
    click_cell(window, page, 0, 0)
    press("Ctrl+-", "Ctrl+Z")
    assert column(page, 0) == ["Ash", "Birch"]


def test_a_paste_after_a_click_on_a_tab_lands_in_its_table_without_blank_rows(qtbot, window):
    window.document.open(Project())
    bar = window.tables.tabs.tabBar()
    qtbot.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(1).center())
    paste('"Big" shop\t5\n\t\n\t\n')
    assert problem(window).customers == (Customer('"Big" shop', 5),)
