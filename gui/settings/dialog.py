"""The settings that most planners seldom touch. Each change takes effect at once, and can be undone."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QHBoxLayout, QVBoxLayout, QWidget

from gui.document.document import Document
from gui.settings.inputs import Binding, ChoiceInput, NumberInput, TextInput, commit_inputs
from gui.widgets import formats
from gui.widgets.basics import Label, explain
from model.plans.pairs import distance_unit


class SettingsDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("More settings")
        columns = QHBoxLayout()
        columns.setSpacing(28)
        for sections in (
            {
                "Project": _labels_form(document),
                "Places": _places_form(document),
                "Rules": LimitsForm(document),
            },
            {"Costs": _costs_form(document), "Solver": _solver_form(document)},
        ):
            column = QVBoxLayout()
            column.setSpacing(6)
            for title, form in sections.items():
                column.addWidget(Label(title, bold=True, wrap=False))
                column.addLayout(form)
                column.addSpacing(8)
            column.addStretch()
            columns.addLayout(column, 1)
        buttons = QDialogButtonBox()
        buttons.addButton("Done", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 14, 16, 12)
        layout.addLayout(columns)
        layout.addWidget(buttons)

    def done(self, result: int) -> None:
        if commit_inputs(self):
            super().done(result)


class LimitsForm(QFormLayout):
    """The rules that are settings. The Rules tab shows them too."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        labels = []
        for name, words, help_text in (
            ("max_distance", "maximum distance", "No customer may be further than this from its site."),
            ("min_sites", "least number of sites", "Open at least this many."),
            ("max_sites", "greatest number of sites", "Open at most this many."),
        ):
            field = NumberInput(Binding(document, "settings", name, words), "no limit", whole="sites" in name)
            labels.append(_add_row(self, words.capitalize(), field, help_text))
        self._distance_label = labels[0]
        document.changed.connect(self._name_unit)
        self._name_unit()

    def _name_unit(self) -> None:
        project = self._document.project
        unit = distance_unit(project.problem, project.settings)
        self._distance_label.setText(formats.with_unit("Maximum distance", unit))


def _labels_form(document: Document) -> QFormLayout:
    def label(name: str, placeholder: str) -> TextInput:
        return TextInput(Binding(document, "labels", name, name), placeholder)

    return _form(
        ("Title", label("title", "for the report"), "The report’s heading."),
        ("Notes", label("notes", "for the report"), "Where the data comes from, or what it assumes."),
        ("Currency", label("currency", "such as € or USD"), "Shown beside every cost. Nothing is converted."),
        ("Quantity", label("quantity", "such as pallets"), "Shown beside every demand and capacity."),
    )


def _places_form(document: Document) -> QFormLayout:
    kinds = {False: "x and y on a flat map", True: "Latitude and longitude"}
    coordinates = ChoiceInput(Binding(document, "problem", "geographic", "coordinates"), kinds)
    unit = ChoiceInput(Binding(document, "settings", "distance_unit", "unit"), {"km": "km", "mi": "miles"})
    unit.setEnabled(document.project.problem.geographic)
    coordinates.currentIndexChanged.connect(unit.setEnabled)
    return _form(
        ("Coordinates", coordinates, "When you switch, x becomes the longitude and y the latitude."),
        ("Distances in", unit, "For latitude and longitude. The rate and maximum distance use it too."),
    )


def _costs_form(document: Document) -> QFormLayout:
    basis = {False: "Per trip", True: "Per unit of demand"}
    return _form(
        (
            "Service costs are",
            ChoiceInput(Binding(document, "settings", "per_unit", "cost basis"), basis),
            "Per unit, each service cost is multiplied by the customer’s likely demand.",
        ),
        (
            "Shortfall price",
            NumberInput(Binding(document, "settings", "shortfall_price", "shortfall price")),
            "The cost of each unit of likely demand that is not served.",
        ),
        (
            "Overload price",
            NumberInput(Binding(document, "settings", "overload_price", "overload price")),
            "The cost of each unit that a site handles above its capacity.",
        ),
    )


def _solver_form(document: Document) -> QFormLayout:
    methods = {"search": "Tuned search (fastest)", "plain": "Plain model (reference)"}
    formulations = {
        "compact": "Compact",
        "paper": "The paper’s equations",
        "paper-as-printed": "The paper as printed",
    }
    return _form(
        (
            "Time limit (seconds)",
            NumberInput(Binding(document, "settings", "time_limit", "time limit")),
            "The solver then stops and keeps its best plan.",
        ),
        (
            "Gap (%)",
            NumberInput(Binding(document, "settings", "gap", "gap"), scale=100),
            "A plan counts as proven when no other can be cheaper by more than this.",
        ),
        (
            "Method",
            ChoiceInput(Binding(document, "settings", "method", "method"), methods),
            "Both find the same least cost. The plain model goes to HiGHS whole.",
        ),
        (
            "Formulation",
            ChoiceInput(Binding(document, "settings", "formulation", "formulation"), formulations),
            "Compact is exact and fast. The others are equations (28)–(42) of the paper, for study.",
        ),
    )


def _form(*rows: tuple[str, QWidget, str]) -> QFormLayout:
    form = QFormLayout()
    for row in rows:
        _add_row(form, *row)
    return form


def _add_row(form: QFormLayout, heading: str, field: QWidget, help_text: str) -> Label:
    label = Label(heading, wrap=False)
    label.setMinimumWidth(label.fontMetrics().horizontalAdvance("0" * 20))  # so that sections line up
    form.addRow(label, field)
    field.setAccessibleName(heading)
    explain(label, help_text)
    explain(field, help_text)
    return label
