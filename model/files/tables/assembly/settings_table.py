"""The table of settings and labels that an export writes, and that the reader takes back."""

from dataclasses import asdict, replace
from typing import Any

from model.data.cells import parse_cell
from model.data.settings import Settings
from model.errors import InputError
from model.files.tables.detection.columns import end_columns, labelled
from model.files.tables.findings import Findings, Use
from model.files.tables.grid import Table, text_of
from model.files.tables.names import name_of
from model.files.tables.vocabulary import SETTINGS_HEADINGS, words
from model.project import Labels, Project
from model.text.figures import listed

MEANINGS = {
    "title": "The name of the study, shown on the report",
    "notes": "Any notes",
    "currency": "Shown beside money, such as € or USD",
    "quantity": "Shown beside demand and capacity, such as pallets",
    "alpha_demand": "The least acceptable membership of a demand, from 0 to 1",
    "alpha_capacity": "The least acceptable membership of a capacity, from 0 to 1",
    "stance": "optimistic or cautious",
    "rate": "Cost per unit of distance, used when there is no cost table",
    "per_unit": "yes: each service cost is multiplied by the customer's likely demand",
    "distance_unit": "km or mi",
    "shortfall_price": "Cost of each unit of likely demand that is not served",
    "overload_price": "Cost of each unit of load above capacity",
    "max_distance": "The farthest that a customer may be from its site; blank for no limit",
    "min_sites": "The least number of open sites; blank for no limit",
    "max_sites": "The greatest number of open sites; blank for no limit",
    "formulation": "compact, paper or paper-as-printed",
    "method": "search or plain",
    "time_limit": "Seconds",
    "gap": "A plan within this share of the best possible counts as proven",
}
_YES_OR_NO = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def setting_rows(project: Project) -> list[tuple[str, Any, str]]:
    values = asdict(project.labels) | asdict(project.settings)
    values["per_unit"] = "yes" if values["per_unit"] else "no"
    return [(key.replace("_", " ").capitalize(), values[key], meaning) for key, meaning in MEANINGS.items()]


def is_settings(table: Table) -> bool:
    if table.across or tuple(table.headings[:2]) != SETTINGS_HEADINGS[:2]:
        return False
    return any(_key(cell) in MEANINGS for cell in table.column(0).sample)


def read_settings(table: Table, project: Project, findings: Findings) -> Project:
    settings, labels, unknown = project.settings, project.labels, []
    decimal = "," if table.grid.separator == ";" else "."
    for row in table.rows.tolist():
        name, cell = table.cells[row, table.columns[:2]]
        if (key := _key(name)) not in MEANINGS:
            unknown.append(f"“{text_of(name)}”")
        elif hasattr(Labels(), key):
            labels = replace(labels, **{key: name_of(cell)})
        else:
            try:
                settings = replace(settings, **{key: _value(key, text_of(cell), decimal)})
            except InputError as error:
                findings.bad_cell(table.spot(row, table.columns[1]), str(error))
    findings.uses["settings"] = Use(table, labelled(end_columns(table)), {})
    findings.note(f"Settings: {table.place}.")
    if unknown:
        findings.doubt(f"{table.place}: left out, as not among the settings: {listed(unknown)}.")
    return replace(project, settings=settings, labels=labels)


def _key(cell: object) -> str:
    return words(text_of(cell)).replace(" ", "_")


def _value(key: str, text: str, decimal: str) -> Any:
    default = getattr(Settings(), key)
    if not text:
        return default
    if isinstance(default, bool):
        return _YES_OR_NO.get(text.lower(), text)
    if isinstance(default, str):
        return text.lower()
    if text.endswith("%") and isinstance(percent := parse_cell(text[:-1], decimal), float):
        return percent / 100
    number = parse_cell(text, decimal)
    return (
        int(number)
        if key.endswith("_sites") and isinstance(number, float) and number.is_integer()
        else number
    )
