"""A table to write, whatever the kind of file."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from model.text.status import OUT_OF_DATE


class Name(str):
    """The planner's own text, which must read back as it is."""


def encodable(text: str) -> str:
    """Half of a surrogate pair is no character, and no file in UTF-8 can hold it."""
    return text if text.isascii() else re.sub("[\ud800-\udfff]", "\ufffd", text)


@dataclass(frozen=True)
class Sheet:
    name: str
    headings: Sequence[str]
    rows: Iterable[Sequence[Any]]  # of text, numbers and None; NaN is a blank too
    units: Mapping[str, str] = field(default_factory=dict)  # by heading; shown beside the figures
    is_result: bool = False
    choices: Mapping[str, list[str]] = field(default_factory=dict)  # by heading; offered in a list


def result_sheet(name: str, columns: Mapping[str, Sequence[Any]], fresh: bool) -> Sheet:
    if not fresh:
        count = len(next(iter(columns.values())))
        columns = {**columns, "Warning": [OUT_OF_DATE] * count}
    return Sheet(f"Result {name}", list(columns), zip(*columns.values(), strict=True), is_result=True)
