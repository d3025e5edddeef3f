"""Colours for light and dark windows and for paper. None of them carries a meaning alone."""

from dataclasses import dataclass

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget


@dataclass(frozen=True)
class Theme:
    background: str
    window: str  # behind panels and bars
    button: str
    selection: str  # a fill on which `text` stays readable
    disabled: str
    text: str
    muted: str
    grid: str
    land: str
    accent: str
    good: str
    warning: str
    bad: str
    warning_fill: str
    bad_fill: str
    series: tuple[str, ...]  # after Okabe and Ito, and Paul Tol: told apart by colour-blind readers

    def series_colour(self, index: int) -> str:
        return self.series[index % len(self.series)]


LIGHT = Theme(
    background="#ffffff",
    window="#f3f5f8",
    button="#fbfcfd",
    selection="#b7d7f3",
    disabled="#98a1ad",
    text="#1c2430",
    muted="#5b6675",
    grid="#d9dee5",
    land="#f1f0ea",
    accent="#0b63a8",
    good="#00735a",
    warning="#8a5700",
    bad="#b3301c",
    warning_fill="#fff3d6",
    bad_fill="#fde2dd",
    series=(
        "#0072b2",
        "#e69f00",
        "#009e73",
        "#cc79a7",
        "#56b4e9",
        "#d55e00",
        "#332288",
        "#999933",
        "#882255",
    ),
)
DARK = Theme(
    background="#1e2228",
    window="#292e36",
    button="#272c33",
    selection="#2c5c88",
    disabled="#6f7986",
    text="#e7eaee",
    muted="#a1abb8",
    grid="#3b424c",
    land="#2a2f36",
    accent="#62b0f0",
    good="#4fcfa8",
    warning="#f0bd55",
    bad="#ff9482",
    warning_fill="#43381a",
    bad_fill="#532a25",
    series=(
        "#3d9be0",
        "#e69f00",
        "#1fbf91",
        "#d98ab6",
        "#9bdcff",
        "#f07430",
        "#a396f5",
        "#d4cd55",
        "#ee6677",
    ),
)


def theme_of(widget: QWidget) -> Theme:
    """Ask again on `QEvent.PaletteChange`: the system can switch while the window is open."""
    return DARK if widget.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT
