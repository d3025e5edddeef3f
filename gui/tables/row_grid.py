"""The table of sites or of customers."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from gui.document.document import Document, Selection
from gui.tables.fields import STATUS_WORDS, fields_of
from gui.tables.grid import DISPLAY, TOOLTIP, Area, Block, Grid
from gui.widgets import formats
from model.data import edits
from model.data.problem import Cell, Customer, Problem, Site
from model.data.validation import Fault

_STATUS_OF = {"": "may"} | {words.casefold(): status for status, words in STATUS_WORDS.items()}


class RowGrid(Grid):
    spare_rows = 1

    def __init__(self, document: Document, table: str, parent: QWidget) -> None:
        super().__init__(document, table, parent)
        self.noun = table[:-1]
        self.fields = fields_of(table, geographic=False)

    def take(self, problem: Problem) -> None:
        self.fields = fields_of(self.table, problem.geographic)
        super().take(problem)

    def records(self, problem: Problem) -> Sequence[Site | Customer]:
        return problem.sites if self.table == "sites" else problem.customers

    def columns_in(self, problem: Problem) -> int:
        return len(self.fields)

    def cell(self, record: int, column: int) -> Cell:
        name = self.fields[column].name
        cell: Cell = getattr(self.records(self.problem)[record], name)
        return STATUS_WORDS.get(str(cell), cell) if name == "status" else cell

    def is_number(self, column: int) -> bool:
        return self.fields[column].is_number

    def choices(self, column: int) -> list[str] | None:
        if self.fields[column].name == "site":
            return ["", *self.problem.site_index]
        return list(STATUS_WORDS.values()) if self.fields[column].name == "status" else None

    def remark(self, record: int, column: int) -> str:
        free = self.fields[column].name == "status" and self.problem.sites[record].status == "may"
        return "The solver decides. Double-click to change." if free else ""

    def place_of(self, fault: Fault) -> tuple[int, int]:
        return fault.row or 0, [field.name for field in self.fields].index(str(fault.column))

    def selection_of(self, areas: Sequence[Area]) -> Selection:
        return Selection(**{self.table: self.names_in(areas)})

    def areas_of(self, selection: Selection) -> list[Area]:
        named = self.rows_named(getattr(selection, self.table))
        return [Area(rows, range(len(self.fields))) for rows in named]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, TOOLTIP):
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self.order[section] + 1) if section < len(self.order) else "+"
        field = self.fields[section]
        if role == TOOLTIP:
            return formats.tooltip(field.help)
        unit = getattr(self.document.project.labels, field.unit, "")
        return f"{field.heading}\n({unit})" if unit else field.heading

    def written(self, entries: Sequence[tuple[Area, Block]]) -> Problem:
        count, visible = len(self.records(self.problem)), len(self.order)
        problem = self._with_new_rows(max(area.rows.stop for area, _ in entries) - visible)
        changes: dict[int, dict[str, Cell]] = defaultdict(dict)
        for area, block in entries:
            for row, line in zip(area.rows, cycle(block)):
                record = self.order[row] if row < visible else count + row - visible
                for column, text in zip(area.columns, cycle(line)):
                    name = self.fields[column].name
                    changes[record][name] = _read(name, text)
        problem = edits.change_rows(problem, **{self.table: changes})
        return _with_percentages_worked_out(problem) if self.table == "sites" else problem

    def add_row(self) -> None:
        self.document.edit(f"Add {self.noun}", problem=self._with_new_rows(1))

    def delete(self, areas: Sequence[Area]) -> None:
        if records := self.records_in(areas):
            problem = edits.delete_rows(self.problem, **{self.table: records})
            self.document.edit(f"Delete {self.noun if len(records) == 1 else self.table}", problem=problem)

    def _with_new_rows(self, count: int) -> Problem:
        taken = {record.name for record in self.records(self.problem)}
        names = []
        for _ in range(count):
            names.append(edits.unused_name(self.noun.capitalize(), taken))
            taken.add(names[-1])
        if self.table == "sites":
            return edits.add_rows(self.problem, sites=[Site(name) for name in names])
        return edits.add_rows(self.problem, customers=[Customer(name) for name in names])


def _read(field: str, text: str) -> Cell:
    text = " ".join(text.split())
    if field == "name":
        return text
    if field == "site":
        return text or None
    if field == "status":
        return text.casefold() if text.casefold() in STATUS_WORDS else _STATUS_OF.get(text.casefold(), text)
    return formats.read_typed(text)


def _with_percentages_worked_out(problem: Problem) -> Problem:
    for index, site in enumerate(problem.sites):
        if isinstance(site.tolerance, str) and site.tolerance.endswith("%"):
            percent = formats.read_typed(site.tolerance[:-1])
            if isinstance(percent, float):
                problem = edits.with_tolerance(problem, [index], percent / 100)
    return problem
