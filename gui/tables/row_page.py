"""The Sites and Customers tabs."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QMenu, QWidget

from gui.document.document import Document
from gui.tables.page import TablePage
from gui.tables.row_grid import RowGrid
from gui.tables.spread import SpreadDialog
from gui.tables.view import narrowed
from gui.widgets.basics import tooltip
from model.data import edits
from model.data.rows import ADDRESS, columns_of
from model.data.schema import Kind
from model.places.gazetteer.loading import load_ahead
from model.places.placing import RowKey
from model.text.units import help_lines

WIDEST_COLUMN, NARROWEST_NAME = 150, 90
_HINT = (
    "No {} yet.\n\nType in the first row, paste cells from a spreadsheet (Ctrl+V), or drop a workbook on "
    "this window."
)
_TOWNS_HINT = (
    "Paste your list of towns here (Ctrl+V), with each demand beside its town if you have them.\n\n"
    "Copy the headings too if there are postcodes or countries. You can also type in the first row."
)
_ADDRESS_HEADINGS = (*ADDRESS, "towns", "city", "cities", "state", "zip", "address")


class RowPage(TablePage):
    grid: RowGrid
    place_requested = Signal(object)  # the key of a row whose place the planner wants to choose

    def __init__(self, document: Document, table: str, parent: QWidget) -> None:
        super().__init__(RowGrid(document, table, parent), _HINT.format(table))
        self._fitted: list[int] = []
        self.more_actions: list[QAction] = []  # the panel's, which head the More menu
        self.add_button("Add", f"Add a {self.grid.noun}.", self.add_row)
        self._delete = self.add_button("Delete", f"Delete the selected {table}.", self.delete_rows)
        if table == "sites":
            self._spread = self.add_button("Tolerance…", "Tolerance = x % of capacity", self.spread)
        else:
            self._spread = self.add_button("Low and high…", "Low and high = demand ± x %", self.spread)
        self.more = self.add_button("More", "Optional columns, and more to do.", lambda: None)
        self.more.setMenu(menu := QMenu(self.more))
        self.more.setMinimumWidth(self.more.minimumWidth() + 14)
        menu.aboutToShow.connect(self._list_more)
        self.view.selectionModel().selectionChanged.connect(self._enable_buttons)
        self.grid.modelReset.connect(self._enable_buttons)
        self.grid.rowsInserted.connect(self._enable_buttons)
        self.grid.noticed.connect(self.noticed)
        self.grid.is_being_typed_in = lambda: self.view.state() == self.view.State.EditingState
        self.view.opened.connect(self._choose_place)
        document.opened.connect(self._choose_hint)
        self._enable_buttons()

    def add_row(self) -> None:
        self.grid.add_row()
        self.view.setFocus()
        self.view.go_to(len(self.grid.order) - 1, 0)

    def add_size(self) -> None:
        if sites := self.grid.records_in(self.view.areas()):
            self.filter.clear()
            self.document.edit("Add another size", problem=edits.add_size(self.grid.problem, sites[0]))
            self.view.setFocus()
            self.view.go_to(
                self.grid.order.index(len(self.grid.order) - 1), self.grid.column_of("fixed_cost")
            )
            original, advice = self.grid.problem.sites[sites[0]], "At most one size will open."
            if original.status == "must":
                advice = "It cannot open while the other size must."
            elif original.closing_cost:
                advice += " The other size’s closing cost is paid if this one does."
            self.noticed.emit(f"Now give this size its own fixed cost and capacity. {advice}")

    def delete_rows(self) -> None:
        if areas := self.view.areas():
            self.grid.delete(areas)
            self.view.go_to(min(area.rows[0] for area in areas), areas[0].columns[0])

    def clear(self) -> None:
        """A row with nothing in it is of no use, so clearing whole rows deletes them."""
        areas = self.view.areas()
        if areas and all(len(area.columns) == self.grid.columnCount() for area in areas):
            self.delete_rows()
        else:
            super().clear()

    def spread(self) -> None:
        dialog = SpreadDialog(self, self.grid, self.view.areas())
        dialog.exec()
        dialog.deleteLater()
        self.view.setFocus()

    def reveal(self, names: frozenset[str]) -> None:
        """Lift a filter that hides all of these rows."""
        if self.filter.text() and not self.grid.rows_named(names):
            self.filter.clear()

    def headings(self) -> Collection[str]:
        own = [word for field in self.grid.fields for word in (field.short_label, field.name)]
        return [*own, *_ADDRESS_HEADINGS]

    def fit_columns(self) -> None:
        """Widen columns to their contents and share out spare room, but leave one that was dragged."""
        if not self.isVisible():
            return
        header, columns = self.view.horizontalHeader(), range(self.grid.columnCount())
        widths = [min(self._text_width(k), WIDEST_COLUMN) for k in columns]
        room = self.view.viewport().width()
        names = [k for k in columns if self.grid.fields[k].kind in (Kind.TEXT, Kind.SITE)]
        if sum(narrow := narrowed(widths, names, room, NARROWEST_NAME)) <= room:
            widths = narrow  # a name cut short is better than a column out of sight
        elif ends := [k + 1 for k in columns if self.grid.is_found_at(k)]:  # the coordinates matter less
            narrow = narrowed(widths[: ends[0]], [k for k in names if k < ends[0]], room, NARROWEST_NAME)
            if sum(narrow) <= room:
                widths[: ends[0]] = narrow
        spare = max(0, room - sum(widths))
        widths = [width + spare // len(widths) for width in widths]
        widths[0] += spare % len(widths)
        for k, width in enumerate(widths):
            if len(self._fitted) != len(widths) or header.sectionSize(k) == self._fitted[k]:
                header.resizeSection(k, width)
        self._fitted = widths

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit_columns()

    def _text_width(self, column: int) -> int:
        """Measured on a sample of the rows, with room for the marks of a bad cell and of a sort."""
        grid, measure = self.grid, self.fontMetrics().horizontalAdvance
        sample = grid.order[:: len(grid.order) // 40 + 1]
        widest = max((measure(grid.shown(record, column)) for record in sample), default=0)
        heading = max(map(measure, grid.headerData(column, Qt.Orientation.Horizontal).split("\n")))
        is_sorted = column == self.view.horizontalHeader().sortIndicatorSection()
        return 10 + max(widest + 22 * grid.has_faults_in(column), heading + 24 * is_sorted, measure("000"))

    def _list_more(self) -> None:
        grid, menu = self.grid, self.more.menu()
        self.view.commit()
        menu.clear()
        menu.setToolTipsVisible(True)
        menu.addActions(self.more_actions)
        menu.addSection("Columns")
        in_use = grid.problem.columns_in_use(grid.table)
        for name, field in columns_of(grid.table).items():
            if field.optional and not field.recorded:
                item = menu.addAction(field.label)
                item.setCheckable(True)
                item.setChecked(name in grid.shown_anyway)
                item.setEnabled(name not in in_use)
                item.setToolTip(tooltip(*help_lines(field)))
                item.toggled.connect(partial(grid.show_column, name))

    def _choose_place(self, index: QModelIndex) -> None:
        if self.grid.is_found_at(index.column()) and index.row() < len(self.grid.order):
            self.place_requested.emit(RowKey(self.grid.table, self.grid.order[index.row()]))

    def _choose_hint(self) -> None:
        for_towns = self.grid.table == "customers" and self.grid.problem.goes_by_towns
        if self.grid.problem.goes_by_towns and not self.grid.problem.rows:
            load_ahead()  # the planner is about to paste or type towns
        self.view.hint = self._hint = _TOWNS_HINT if for_towns else _HINT.format(self.grid.table)

    def _enable_buttons(self) -> None:
        self._delete.setEnabled(bool(self.view.areas()))
        self._spread.setEnabled(bool(self.grid.order))
