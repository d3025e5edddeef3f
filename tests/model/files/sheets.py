"""Writes small invented workbooks and text files, and reads them as the command line does."""

from dataclasses import replace

import numpy as np
import pytest
import xlsxwriter

from model import InputError, Problem
from model.files.inputs import read_input
from model.files.tables.choices import Choices
from tests.problems import tiny

SITES = "name|fixed_cost|capacity|tolerance\nNorth|100|50|20\nSouth|120|40|10"
CUSTOMERS = "name|demand_low|demand|demand_high\nAsh|10|20|30\nBirch|10|20|25\nCedar|5|15|20"
COSTS = "site|Ash|Birch|Cedar\nNorth|10|12|14\nSouth|20|15|9"
# The same sort of problem, priced by distance.
PLACED = {
    "sites": "id|name|x|y|fixed_cost|capacity\n1|North|0|9|100|50\n2|South|0|0|120|40",
    "customers": "id|name|x|y|demand\n1|Ash|3|4|20\n2|Birch|6|8|25\n3|Cedar|5|1|15",
}
CLEAN = {"sites": SITES, "customers": CUSTOMERS, "costs": COSTS}


def rows_of(text):
    return [line.strip(" ").split("|") for line in text.strip("\n").split("\n")]


def write_csv(folder, tables, separator=",", encoding="utf-8"):
    for name, text in tables.items():
        rows = ([f'"{cell}"' if separator in cell else cell for cell in row] for row in rows_of(text))
        (folder / f"{name}.csv").write_bytes("\r\n".join(map(separator.join, rows)).encode(encoding))
    return folder


def write_xlsx(folder, tables, touch=lambda book: None):
    """A cell that reads as a plain number is stored as one."""
    with xlsxwriter.Workbook(folder / "book.xlsx") as book:
        for name, text in tables.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows_of(text)):
                for c, cell in enumerate(row):
                    if cell.replace(".", "", 1).isdigit() and not cell.startswith("00"):
                        sheet.write_number(r, c, float(cell))
                    elif cell:
                        sheet.write_string(r, c, cell)
        touch(book)
    return folder / "book.xlsx"


def read(*paths, **choices):
    """The project, and all that the reader said about it."""
    said = []
    return read_input(paths, Choices(**choices), None, said.append), "\n".join(said)


def refusal(*paths, **choices):
    with pytest.raises(InputError) as raised:
        read(*paths, **choices)
    return str(raised.value)


def figures(problem: Problem):
    columns = problem.columns
    parts = (
        columns.fixed_cost,
        columns.capacity,
        columns.tolerance,
        columns.low,
        columns.likely,
        columns.high,
    )
    return np.concatenate([*parts, problem.costs.values.ravel()]).tolist()


def unplaced():
    """The worked example as `CLEAN` gives it."""
    problem = tiny()
    sites, customers = (
        [replace(row, x=None, y=None) for row in rows] for rows in (problem.sites, problem.customers)
    )
    return replace(problem, sites=sites, customers=customers)
