"""Figures and users' text as the window and the report show them."""

import html
import unicodedata

from PySide6.QtCore import QLocale

from model.data.cells import parse_cell
from model.data.problem import Cell
from model.project import Labels
from model.text.figures import figure, number_marks, use_number_marks

WHOLE = 1 - 1e-9  # a share or membership above this is 1, but for rounding


def follow_locale() -> None:
    """Write every figure, the model's sentences too, with the user's own marks."""
    locale = QLocale()
    use_number_marks(locale.groupSeparator(), locale.decimalPoint())


def money(value: float, labels: Labels) -> str:
    return with_currency(figure(value, decimals=0 if abs(value) >= 10_000 else 2), labels)


def with_currency(amount: str, labels: Labels) -> str:
    """£1,200.50, but 1.200,50 € and 1,200.50 USD."""
    sign = labels.currency
    leads = sign and unicodedata.category(sign[-1]) == "Sc" and len(sign) <= 3 and number_marks()[1] == "."
    return sign + amount if leads else f"{amount} {sign}".rstrip()


def quantity(value: float, labels: Labels) -> str:
    return figure(value, labels.quantity, decimals=1)


def percent(share: float) -> str:
    """Never rounds up to a whole that was not reached."""
    return figure(min(100 * share, 99.9) if share < 1 else 100 * share, "%", decimals=1)


def typed(cell: Cell) -> str:
    """A cell as the planner would type it, with all of its digits."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    return f"{cell:.15g}".replace(".", number_marks()[1])


def read_typed(text: str) -> Cell:
    return parse_cell(text, number_marks()[1])


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def tooltip(*lines: str) -> str:
    """Qt guesses whether a tooltip is markup, so escape it and say that it is."""
    return "<qt>" + "<br>".join(html.escape(line) for line in lines) + "</qt>"


def membership(value: float) -> str:
    return figure(rounded_membership(value), decimals=3)


def rounded_membership(value: float) -> float:
    """Never rounds up to a 1 that was not reached."""
    return 1.0 if value > WHOLE else min(round(value, 3), 0.999)


def shortened(name: str, longest: int = 40) -> str:
    line = " ".join(name.split())
    return line if len(line) <= longest else line[: longest - 1] + "…"
