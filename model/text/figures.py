"""Figures and lists as they appear inside the model's sentences."""

import math
from collections.abc import Sequence

# Digit grouping and decimal marks. The window sets the user's own; the command line keeps these.
_marks = {",": ",", ".": "."}


def use_number_marks(group: str, decimal: str) -> None:
    _marks.update({",": group, ".": decimal})


def number_marks() -> tuple[str, str]:
    return _marks[","], _marks["."]


def figure(value: float, unit: str = "", decimals: int = 2) -> str:
    """A number without needless zeros. A small one keeps three significant digits."""
    if 0 < abs(value) < 1:
        decimals = max(decimals, min(12, 2 - math.floor(math.log10(abs(value)))))
    text = f"{value + 0.0:,.{decimals}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return f"{text.translate(str.maketrans(_marks))} {unit}".rstrip()


def counted(count: int, noun: str) -> str:
    return f"{figure(count)} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 5) -> str:
    """'A, B and C', cut short with a count where the list is long."""
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
