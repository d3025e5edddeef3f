"""Every declared field can be seen and changed in the window."""

import pytest
from PySide6.QtWidgets import QWidget

from gui.settings.dialog import SettingsDialog
from model import Project
from model.data.labels import LABEL_FIELDS
from model.data.rows import ROW_FIELDS
from model.data.settings import SETTING_FIELDS
from model.text.units import typed
from tests.model.test_schema import COLUMNS, with_cell
from tests.problems import tiny


def test_every_setting_and_label_has_an_input(window):
    SettingsDialog(window.document, window)
    bound = {w.binding.field.name for w in window.findChildren(QWidget) if hasattr(w, "binding")}
    assert bound >= {*SETTING_FIELDS, *LABEL_FIELDS}


@pytest.mark.parametrize("table", ROW_FIELDS)
def test_every_column_shows_its_value_and_takes_a_typed_one(window, table):
    grid = getattr(window.tables, table).grid
    for name in (name for owner, name in COLUMNS if owner == table and name != "place_note"):  # a tooltip
        changed = with_cell(table, name)
        window.document.open(Project(changed))
        column = [field.name for field in grid.fields].index(name)
        text = typed(grid.cell(1, column))
        grid.setData(grid.index(0, column), text if name != "name" else "Other")
        first, second = getattr(window.document.project.problem, table)[:2]
        assert getattr(first, name) == ("Other" if name == "name" else getattr(second, name))
        assert getattr(second, name) != getattr(getattr(tiny(), table)[1], name)
