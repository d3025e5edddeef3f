"""One tab of the preview: which table is read for a purpose, and which column for each field."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from gui.importing.preview import Preview, field_title
from gui.importing.session import Outcome, Session
from gui.widgets.basics import Hint, tooltip
from model.files.tables.assembly.merging import lacks_range
from model.files.tables.findings import TABLE_FIELDS

_HINTS = {
    "sites": "No table of sites is being read. If one of the tables lists them, choose it above.",
    "customers": "No table of customers is being read. If one of the tables lists them, choose it above.",
    "costs": "No cost table is being read. Without one, a cost is the distance times the rate.",
    "distances": "No road distances are being read. Without them, distances are straight lines.",
    "forbidden": "No list of forbidden pairs is being read.",
    "settings": "No settings are being read.",
}
_OFFERS = {
    "sites": ("tolerance_percent", "&Tolerance =", " % of capacity"),
    "customers": ("demand_spread", "&Low and high = demand ±", " %"),
}


class Choice(QComboBox):
    """Calls `chosen` with the value of what the planner picks."""

    def __init__(self, chosen: Callable[[Any], None], letters: int = 14) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.activated.connect(lambda: chosen(self.currentData()))

    def offer(self, options: Mapping[Any, str], current: Any) -> None:
        if list(options) != [self.itemData(k) for k in range(self.count())]:
            self.clear()
            for value, text in options.items():
                self.addItem(text, value)
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 700))
        self.setCurrentIndex(max(0, self.findData(current)))
        self.setToolTip(tooltip(self.currentText()))


class Page(QWidget):
    def __init__(self, kind: str, session: Session) -> None:
        super().__init__()
        self._kind, self._session = kind, session
        self.source = Choice(self._choose_table, 30)
        self.fields = {field: Choice(partial(self._choose_column, field)) for field in TABLE_FIELDS[kind]}
        self.preview, self._hint = Preview(kind), Hint(_HINTS[kind])
        self.offer, self.percent = QCheckBox(), QDoubleSpinBox(decimals=1, maximum=100.0, value=10.0)
        self._form_area = QScrollArea(widgetResizable=True)
        self._lay_out()

    def show_outcome(self, outcome: Outcome) -> None:
        findings = outcome.reading.findings
        use = findings.uses.get(self._kind)
        can_turn = self._kind in _OFFERS
        places = {table.place: table.place for table in outcome.tables if can_turn or not table.across}
        self.source.offer({"": "Nothing"} | places, use.table.place if use else self._named())
        fields = use.fields if use else {}
        self._form_area.setVisible(bool(use and (fields or can_turn)))
        for field, choice in self.fields.items():
            choice.offer(
                {"": "–"} | {label: label for label in (use.columns if use else ())}, fields.get(field)
            )
        lacking = {"sites": "tolerance" not in fields, "customers": lacks_range(fields)}.get(self._kind)
        for widget in (self.offer, self.percent):
            widget.setVisible(bool(use and lacking))
        self.preview.setVisible(use is not None)
        self._hint.setVisible(use is None)
        self.preview.show_findings(findings)

    def _lay_out(self) -> None:
        label = QLabel("&Read from")
        label.setBuddy(self.source)
        top = QHBoxLayout()
        top.addWidget(label)
        top.addWidget(self.source, 1)
        for widget in (self.offer, self.percent):
            top.addWidget(widget)
            widget.hide()
        if self._kind in _OFFERS:
            _, text, suffix = _OFFERS[self._kind]
            self.offer.setText(text)
            self.percent.setSuffix(suffix)
            self.percent.setAccessibleName(text.replace("&", "") + suffix)
            self.percent.setEnabled(False)
            self.offer.toggled.connect(self._take_offer)
            self.percent.valueChanged.connect(self._take_offer)
        form = QFormLayout(holder := QWidget())
        form.setContentsMargins(0, 0, 4, 0)
        form.setVerticalSpacing(4)
        for field, choice in self.fields.items():
            form.addRow(field_title(self._kind, field), choice)
        self._form_area.setWidget(holder)
        for backdrop in (holder, self._form_area.viewport()):
            backdrop.setAutoFillBackground(False)
        self._form_area.setFrameShape(QFrame.Shape.NoFrame)
        self._form_area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._form_area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._form_area.setFixedWidth(holder.sizeHint().width() + 20)
        middle = QHBoxLayout()
        middle.addWidget(self._form_area)
        middle.addWidget(self.preview, 1)
        middle.addWidget(self._hint, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addLayout(middle, 1)

    def _named(self) -> str:
        return self._session.request.choices.sheets.get(self._kind, "")

    def _choose_table(self, place: str) -> None:
        choices = self._session.request.choices
        columns = tuple(pair for pair in choices.columns if not pair[0].startswith(f"{self._kind}."))
        self._session.choose(sheets={**choices.sheets, self._kind: place}, columns=columns)

    def _choose_column(self, field: str, label: str) -> None:
        choices, prefix = self._session.request.choices, f"{self._kind}."
        others = [
            (key, heading)
            for key, heading in choices.columns
            if key != prefix + field and not (key.startswith(prefix) and heading == label != "")
        ]
        self._session.choose(
            sheets={**choices.sheets, self._kind: self.source.currentData()},
            columns=(*others, (prefix + field, label)),
        )

    def _take_offer(self) -> None:
        self.percent.setEnabled(self.offer.isChecked())
        self._session.choose(
            **{_OFFERS[self._kind][0]: self.percent.value() if self.offer.isChecked() else None}
        )
