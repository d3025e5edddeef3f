"""What the planner tells the reader, and what the reader tells the planner."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from model.data.rows import FILE_COLUMNS
from model.files.tables.grid import Column, Spot, Table, place_of
from model.text.figures import listed

TABLE_FIELDS = {
    **{table: tuple(columns) for table, columns in FILE_COLUMNS.items()},
    "costs": ("site", "customer", "cost"),
    "distances": ("site", "customer", "distance"),
    "forbidden": ("site", "customer"),
    "settings": (),
}
PAIR_TABLES = ("costs", "distances")


def quoted(names: Sequence[str], most: int = 5) -> str:
    return listed([f"“{name[:60]}”" for name in names], most)


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Whatever is left out is worked out from the files. An empty name or heading means "none"."""

    sheets: Mapping[str, str] = field(default_factory=dict)  # table → its sheet, file or caption
    columns: tuple[tuple[str, str], ...] = ()  # ("demand" or "customers.demand", heading)
    spellings: Mapping[str, str] = field(default_factory=dict)  # a misspelt name → the one that is meant
    decimal: str | None = None
    encoding: str | None = None
    matrix_rows: str | None = None  # sites or customers, where the names fit both ways
    demand_spread: float | None = None  # in per cent, where there is no low or high column
    tolerance_percent: float | None = None  # of capacity, where there is no tolerance column

    def headings(self, kind: str, name: str) -> list[str]:
        return [heading for key, heading in self.columns if key in (name, f"{kind}.{name}")]


@dataclass(frozen=True)
class Remark:
    level: str  # error, doubt (another reading is possible) or note
    text: str
    flag: str = ""  # the command line's way to settle it
    spot: Spot | None = None
    spelling: tuple[str, str] | None = None  # a name as written, and the one that may be meant
    table: Table | None = None  # that an error with no spot is about

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", self.text.replace("\n", " "))  # a name may have several lines

    def __str__(self) -> str:
        return f"{self.text} To change this, use {self.flag}." if self.flag else self.text


@dataclass(frozen=True)
class Use:
    """How a table was read."""

    table: Table
    columns: Mapping[str, Column]  # by the label that tells each from the others
    fields: Mapping[str, str]  # field → label; a matrix has none


@dataclass
class Findings:
    remarks: list[Remark] = field(default_factory=list)
    marks: dict[Spot, str] = field(default_factory=dict)  # why each bad cell is bad
    uses: dict[str, Use] = field(default_factory=dict)
    left_out: dict[str, set[int]] = field(default_factory=dict)  # the rows of each use that are no records
    assumed: dict[str, str] = field(default_factory=dict)  # the fields of `Choices` that had to be guessed
    units: dict[str, str] = field(default_factory=dict)  # by field, as written

    def note(self, text: str, flag: str = "") -> None:
        self.remarks.append(Remark("note", text, flag))

    def doubt(self, text: str, flag: str = "") -> None:
        self.remarks.append(Remark("doubt", text, flag))

    def error(self, text: str, flag: str = "", table: Table | None = None) -> None:
        self.remarks.append(Remark("error", text, flag, table=table))

    def bad_cell(
        self, spot: Spot, cause: str, subject: str = "", spelling: tuple[str, str] | None = None
    ) -> None:
        if spot not in self.marks:
            cause += f" Did you mean “{spelling[1]}”?" if spelling else ""
            self.marks[spot] = cause
            place = f"{place_of(spot)} ({subject})" if subject else place_of(spot)
            self.remarks.append(Remark("error", f"{place}: {cause}", spot=spot, spelling=spelling))

    def of_level(self, *levels: str) -> list[Remark]:
        return [remark for level in levels for remark in dict.fromkeys(self.remarks) if remark.level == level]
