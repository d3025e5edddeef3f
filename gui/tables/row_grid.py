"""The table of sites or of customers."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from gui.document.document import Document, Selection
from gui.tables.grid import DISPLAY, TOOLTIP, Area, Block, Grid
from gui.widgets.basics import tooltip
from model.data import edits
from model.data.cells import says_unlimited
from model.data.problem import Problem
from model.data.rows import ROW_TYPES, Cell, Customer, Site, columns_of
from model.data.schema import Field, Kind
from model.data.validation import Fault
from model.text.figures import SINGULAR
from model.text.units import help_lines, read_typed, unit_of


class RowGrid(Grid):
    spare_rows = 1

    def __init__(self, document: Document, table: str, parent: QWidget) -> None:
        super().__init__(document, table, parent)
        self.noun = SINGULAR[table]
        self.shown_anyway: set[str] = set()  # optional columns that were asked for, or have held data
        self.fields = self._fields_for(self.problem)
        document.opened.connect(self._hide_empty_columns)

    def take(self, problem: Problem) -> None:
        self.fields = self._fields_for(problem)
        self.shown_anyway |= {field.name for field in self.fields if field.optional}
        super().take(problem)

    def show_column(self, name: str, shown: bool) -> None:
        """One that holds data is always shown."""
        (self.shown_anyway.add if shown else self.shown_anyway.discard)(name)
        self._rearrange()

    def column_of(self, name: str) -> int:
        return [field.name for field in self.fields].index(name)

    def records(self, problem: Problem) -> Sequence[Site | Customer]:
        return problem.sites if self.table == "sites" else problem.customers

    def columns_in(self, problem: Problem) -> int:
        return len(self.fields if problem is self.problem else self._fields_for(problem))

    def cell(self, record: int, column: int) -> Cell:
        field = self.fields[column]
        cell: Cell = getattr(self.records(self.problem)[record], field.name)
        return field.choices.get(cell, cell)

    def is_number(self, column: int) -> bool:
        return self.fields[column].is_number

    def choices(self, column: int) -> list[str] | None:
        if self.fields[column].kind is Kind.SITE:
            return ["", *self.problem.site_index]
        return list(self.fields[column].choices.values()) or None

    def remark(self, record: int, column: int) -> str:
        free = self.fields[column].name == "status" and self.problem.sites[record].status == "may"
        return "The solver decides. Double-click to change." if free else ""

    def place_of(self, fault: Fault) -> tuple[int, int]:
        return fault.row or 0, self.column_of(str(fault.column))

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
            return tooltip(*help_lines(field))
        unit = unit_of(field, self.document.project.labels)
        return f"{field.short_label}\n({unit})" if unit else field.short_label

    def written(self, entries: Sequence[tuple[Area, Block]]) -> Problem:
        count, visible = len(self.records(self.problem)), len(self.order)
        problem = self._with_new_rows(max(area.rows.stop for area, _ in entries) - visible)
        changes: dict[int, dict[str, Cell]] = defaultdict(dict)
        for area, block in entries:
            for row, line in zip(area.rows, cycle(block)):
                record = self.order[row] if row < visible else count + row - visible
                for column, text in zip(area.columns, cycle(line)):
                    field = self.fields[column]
                    changes[record][field.name] = _read(field, text)
        problem = edits.change_rows(problem, **{self.table: changes})
        return _with_percentages_worked_out(problem) if self.table == "sites" else problem

    def add_row(self) -> None:
        self.document.edit(f"Add {self.noun}", problem=self._with_new_rows(1))

    def delete(self, areas: Sequence[Area]) -> None:
        if records := self.records_in(areas):
            problem = edits.delete_rows(self.problem, **{self.table: records})
            self.document.edit(f"Delete {self.noun if len(records) == 1 else self.table}", problem=problem)

    def _fields_for(self, problem: Problem) -> list[Field]:
        wanted = self.shown_anyway | problem.columns_in_use(self.table).keys()
        return [field for key, field in columns_of(self.table, problem.geographic).items() if key in wanted]

    def _hide_empty_columns(self) -> None:
        self.shown_anyway.clear()
        self._rearrange()

    def _with_new_rows(self, count: int) -> Problem:
        taken = {record.name for record in self.records(self.problem)}
        names = []
        for _ in range(count):
            names.append(edits.unused_name(self.noun.capitalize(), taken))
            taken.add(names[-1])
        rows: list[Any] = [ROW_TYPES[self.table](name) for name in names]
        return edits.add_rows(self.problem, **{self.table: rows})


def _read(field: Field, text: str) -> Cell:
    text = " ".join(text.split())
    if field.is_number:
        return math.inf if field.unlimited and says_unlimited(text) else read_typed(text)
    if not text:
        return "" if field.required else field.default
    spellings = {word.casefold(): value for value, shown in field.choices.items() for word in (value, shown)}
    return str(spellings.get(text.casefold(), text))


def _with_percentages_worked_out(problem: Problem) -> Problem:
    for index, site in enumerate(problem.sites):
        if isinstance(site.tolerance, str) and site.tolerance.endswith("%"):
            percent = read_typed(site.tolerance[:-1])
            if isinstance(percent, float):
                problem = edits.with_tolerance(problem, [index], percent / 100)
    return problem
