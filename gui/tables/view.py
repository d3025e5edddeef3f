"""A table view that moves, selects and edits as a spreadsheet does."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QHeaderView, QTableView

from gui.tables.editor import ENTER, CellDelegate
from gui.tables.grid import Area, Grid, Index

Select = QItemSelectionModel.SelectionFlag
Key = Qt.Key

_EDGES = {Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0), Key.Key_Left: (0, -1), Key.Key_Right: (0, 1)}


class GridView(QTableView):
    opened = Signal(QModelIndex)  # by a double click or F2, whether or not the cell can be typed in

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.grid = grid
        self.hint = ""  # shown while there are no rows
        self._home_column: int | None = None  # where a run of Tabs began, and Enter returns
        self._cursor = (0, 0)  # where the cursor was before the rows were last rearranged
        self._was_editing = False
        self._delegate = CellDelegate(grid, self)
        self._delegate.left_with.connect(self.keyPressEvent)
        self._delegate.fill_requested.connect(self.fill)
        self.setModel(grid)
        self.setItemDelegate(self._delegate)
        self.setAccessibleName(grid.table.capitalize())
        self.setWordWrap(False)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # A header that follows the selection visits every selected cell on each repaint.
            header.setSelectionModel(QItemSelectionModel(grid, header))
            header.setResizeContentsPrecision(40)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.horizontalHeader().sortIndicatorChanged.connect(self.scrollToTop)
        grid.modelAboutToBeReset.connect(self._remember_cursor)
        grid.modelReset.connect(self._take_back_focus)
        self.doubleClicked.connect(self.opened)

    def areas(self) -> list[Area]:
        """The selected cells, without the spare row."""
        selection = self.selectionModel().selection()
        parts = (
            Area(
                range(part.top(), min(part.bottom() + 1, len(self.grid.order))),
                range(part.left(), part.right() + 1),
            )
            for part in map(selection.at, range(selection.count()))
        )
        return [area for area in parts if area.rows]

    def select(self, areas: Sequence[Area]) -> None:
        """Select the areas, and bring the first into view."""
        cell, selection = self.grid.index, QItemSelection()
        for area in areas:
            selection.select(cell(area.rows[0], area.columns[0]), cell(area.rows[-1], area.columns[-1]))
        if areas:
            corner = cell(areas[0].rows[0], areas[0].columns[0])
            self.selectionModel().setCurrentIndex(corner, Select.NoUpdate)
            self.scrollTo(corner)
        elif not self.currentIndex().isValid():
            self.selectionModel().setCurrentIndex(self._nearest(*self._cursor), Select.NoUpdate)
        self.selectionModel().select(selection, Select.ClearAndSelect)

    def go_to(self, row: int, column: int) -> None:
        index = self._nearest(row, column)
        self.selectionModel().setCurrentIndex(index, Select.ClearAndSelect)
        self.scrollTo(index)

    def fill(self, text: str, step: str = "Fill") -> None:
        if self.grid.editable and (areas := self.areas()):
            self.grid.write(step, [(area, [[text]]) for area in areas])

    def fill_down(self) -> None:
        """Repeat the top row of the selection; a single row takes after the one above it."""
        entries = []
        for area in self.areas():
            source = max(0, area.rows[0] - (len(area.rows) == 1))
            line = [self.grid.typed(source, column) for column in area.columns]
            entries.append((Area(range(source + 1, area.rows.stop), area.columns), [line]))
        if self.grid.editable and entries:
            self.grid.write("Fill down", entries)

    def sort_here(self, order: Qt.SortOrder) -> None:
        self.sortByColumn(column := self.currentIndex().column(), order)
        self.go_to(0, column)

    def commit(self) -> None:
        """Keep what is being typed."""
        if editor := self.indexWidget(self.currentIndex()):
            self._delegate.finish(editor)

    def edit(self, index: Index, *cause: Any) -> Any:
        if self.state() != QTableView.State.EditingState:
            self._delegate.begun_by_typing = cause[:1] == (QTableView.EditTrigger.AnyKeyPressed,)
        return super().edit(index, *cause)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Qt would move the cursor itself, and `keyPressEvent` would never see the Tab."""
        keeps_focus = self.currentIndex().isValid() or self._was_editing
        return False if keeps_focus else super().focusNextPrevChild(forward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, here = Key(event.key()), self.currentIndex()
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if key in ENTER:
            column = here.column() if self._home_column is None else self._home_column
            self.go_to(here.row() + (-1 if shift else 1), column)
        elif key in (Key.Key_Tab, Key.Key_Backtab) and not control:
            self._home_column = here.column() if self._home_column is None else self._home_column
            cells = here.row() * self.grid.columnCount() + here.column() + (1 if key == Key.Key_Tab else -1)
            self.go_to(*divmod(max(cells, 0), max(self.grid.columnCount(), 1)))
            return
        elif key in _EDGES and control:
            self._jump(here, *_EDGES[key], extend=shift)
        elif key == Key.Key_Space and shift:
            self.selectRow(here.row())
        elif key == Key.Key_Space and control:
            self.selectColumn(here.column())
        else:
            super().keyPressEvent(event)
            if key == Key.Key_F2:
                self.opened.emit(here)
        if key in ENTER or self.currentIndex() != here:
            self._home_column = None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._home_column = None
        super().mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            if self.hasFocus():  # the style's own mark on the current cell is faint
                painter.setPen(QPen(self.palette().color(QPalette.ColorRole.Accent), 2))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(1, 1, -1, -1))
            if not (self.grid.order and self.grid.columnCount()):
                painter.setPen(self.palette().color(QPalette.ColorRole.PlaceholderText))
                box = self.viewport().rect().adjusted(24, 24, -24, -24)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.hint)

    def _nearest(self, row: int, column: int) -> QModelIndex:
        rows, columns = self.grid.rowCount(), self.grid.columnCount()
        return self.grid.index(max(0, min(row, rows - 1)), max(0, min(column, columns - 1)))

    def _remember_cursor(self) -> None:
        self._cursor = self.currentIndex().row(), self.currentIndex().column()
        self._was_editing = self.state() == QTableView.State.EditingState

    def _take_back_focus(self) -> None:
        """An edit that brings in a column closes its own editor, and would lose the keyboard and cursor."""
        if self._was_editing:
            self._was_editing = False
            self.setFocus()
            self.go_to(*self._cursor)

    def _jump(self, here: QModelIndex, down: int, across: int, extend: bool) -> None:
        row = {-1: 0, 0: here.row(), 1: max(len(self.grid.order) - 1, 0)}[down]
        column = {-1: 0, 0: here.column(), 1: self.grid.columnCount() - 1}[across]
        held = self.areas() if extend else []
        self.go_to(row, column)
        for area in held[:1]:
            first = self.grid.index(min(row, area.rows[0]), min(column, area.columns[0]))
            last = self.grid.index(max(row, area.rows[-1]), max(column, area.columns[-1]))
            self.selectionModel().select(QItemSelection(first, last), Select.ClearAndSelect)


def narrowed(widths: Sequence[int], flexible: Sequence[int], room: int, least: int) -> list[int]:
    """Columns that fit the room, if the `flexible` ones can do it. The widest gives way first."""
    fitted = list(widths)
    left = room - sum(widths) + sum(widths[k] for k in flexible)
    for done, k in enumerate(sorted(flexible, key=widths.__getitem__)):
        fitted[k] = min(widths[k], max(left // (len(flexible) - done), least))
        left -= fitted[k]
    return fitted
