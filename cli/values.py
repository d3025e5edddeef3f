"""Reads the figures that flags take."""

import argparse
import math
from collections.abc import Callable


def number(text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"“{text}” is not a number such as 0.85 or 1200")


def count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number, 0 or more")
    return int(text)


def or_none(read: Callable[[str], float]) -> Callable[[str], float | None]:
    """The word "none" lifts a rule that the project has."""
    return lambda text: None if text.lower() == "none" else read(text)
