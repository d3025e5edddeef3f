"""The commands' flags, and the settings and choices that they stand for."""

import argparse
import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from model.data.schema import Field, Kind
from model.data.settings import SETTING_FIELDS, Settings
from model.files.benchmarks import BENCHMARK_FORMATS
from model.files.tables.findings import TABLE_FIELDS, Choices
from model.version import VERSION

_EXIT_CODES = (
    "Exit codes: 0 a plan; 1 a fault in FuzzySite; 2 bad input, or a file not written; "
    "3 proven infeasible; 4 stopped with no plan."
)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "fuzzysite",
        usage="fuzzysite [PROJECT]\n       fuzzysite {solve,sweep,generate} ...",
        description="Choose which sites to open and who serves whom. With no command, the window opens.",
        epilog=_EXIT_CODES,
    )
    parser.add_argument("--version", action="version", version=f"FuzzySite {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, prog="fuzzysite", title="commands")
    for name, purpose in (
        ("solve", "Find the cheapest plan."),
        ("sweep", "Solve at each of several levels."),
    ):
        command = commands.add_parser(
            name,
            help=purpose,
            description=f"{purpose} A flag overrides the setting saved in a project or workbook.",
            usage=f"fuzzysite {name} INPUT... [flags]",
            epilog=_EXIT_CODES,
        )
        _add_input_flags(command)
        _add_setting_flags(command, sweeps=name == "sweep")
        _add_output_flags(command)
    generate = commands.add_parser("generate", help="Write a random problem by the paper's recipe.")
    generate.add_argument("folder", type=Path, metavar="DIR", help="gets sites.csv and customers.csv")
    generate.add_argument(
        "--seed", type=_count, required=True, metavar="N", help="the same seed gives the same data"
    )
    generate.add_argument("--sites", type=_count, default=30, metavar="N", help="default 30")
    generate.add_argument("--customers", type=_count, default=200, metavar="N", help="default 200")
    generate.add_argument("--depot", action="store_true", help="put every site at (0, 0)")
    return parser


def settings_from(flags: argparse.Namespace, saved: Settings) -> Settings:
    given = {name: getattr(flags, name) for name in SETTING_FIELDS if name in flags}
    if given.get("stance") == "both":
        del given["stance"]
    if "alpha" in flags:
        given = {"alpha_demand": flags.alpha, "alpha_capacity": flags.alpha} | given
    return replace(saved, **given)


def choices_from(flags: argparse.Namespace) -> Choices:
    return Choices(
        sheets=dict(flags.sheet),
        columns=tuple(flags.column),
        decimal={"point": ".", "comma": ","}.get(flags.decimal, flags.decimal),
        encoding=flags.encoding,
        matrix_rows=flags.matrix_rows,
        demand_spread=flags.demand_spread,
        tolerance_percent=flags.tolerance_percent,
    )


def _add_input_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("input").add_argument
    add(
        "inputs",
        nargs="+",
        type=Path,
        metavar="INPUT",
        help="a project, workbook, folder of tables or table files",
    )
    add(
        "--format",
        choices=list(BENCHMARK_FORMATS),
        help="the layout of a benchmark file (default: by content)",
    )
    add(
        "--sheet",
        type=_sheet,
        action="append",
        default=[],
        metavar="TABLE=NAME",
        help=f"which sheet or file holds {', '.join(TABLE_FIELDS)}; an empty NAME leaves that table out",
    )
    add(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="which column holds a "
        "field, such as demand=Pallets or sites.name=Depot; an empty HEADER leaves it out",
    )
    add(
        "--decimal",
        choices=["point", "comma", ".", ","],
        metavar="{point,comma}",
        help="settles what 1,200 means",
    )
    add("--encoding", metavar="NAME", help="of text files that are not Unicode, such as cp1250")
    add("--matrix-rows", choices=["sites", "customers"], help="for a matrix with the same names on both axes")
    add(
        "--demand-spread",
        type=_percent,
        metavar="X",
        help="without such columns, low and high = demand ± X %%",
    )
    add(
        "--tolerance-percent",
        type=_percent,
        metavar="X",
        help="without such a column, tolerance = X %% of capacity",
    )


def _add_setting_flags(command: argparse.ArgumentParser, sweeps: bool) -> None:
    add = command.add_argument_group("settings", argument_default=argparse.SUPPRESS).add_argument
    if sweeps:
        add(
            "--alphas",
            type=_levels,
            default=[0.75, 0.85, 0.95],
            metavar="A,B,...",
            help="default 0.75,0.85,0.95",
        )
    add("--alpha", type=_number, metavar="X", help=argparse.SUPPRESS if sweeps else "both levels below")
    for name, field in SETTING_FIELDS.items():
        options = _options_for(field)
        if sweeps and name == "stance":
            options["choices"].append("both")
        elif sweeps and name in ("alpha_demand", "alpha_capacity"):
            options["help"] = argparse.SUPPRESS
        add(f"--{name.replace('_', '-')}", **options)


def _options_for(field: Field) -> dict[str, Any]:
    meaning = field.help.splitlines()[0].replace("%", "%%")
    if field.kind is Kind.FLAG:
        return {"action": argparse.BooleanOptionalAction, "help": meaning}
    options: dict[str, Any] = {"help": f"{meaning} Default: {str(field.default).lower()}."}
    if field.kind is Kind.CHOICE:
        return options | {"choices": list(field.choices)}
    read, metavar = (_count, "N") if field.kind is Kind.COUNT else (_number, "X")
    return options | {"type": _or_none(read) if field.default is None else read, "metavar": metavar}


def _add_output_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON value, and nothing else, on standard output")
    add("--report", type=Path, metavar="F.pdf", help="write the report")
    add(
        "--paper",
        type=str.capitalize,
        choices=["A4", "Letter"],
        default="A4",
        help="of the report (default A4)",
    )
    add("--export", type=Path, metavar="F.xlsx", help="write results and inputs as a workbook")
    add("--export-csv", type=Path, metavar="DIR", help="write them as CSV files")
    add("--export-model", type=Path, metavar="F.lp|F.mps", help="write the model for another solver")
    add("--save", type=Path, metavar="F.fuzzysite", help="write the project")


def _number(text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"“{text}” is not a number such as 0.85 or 1200")


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number, 0 or more")
    return int(text)


def _or_none(read: Callable[[str], float]) -> Callable[[str], float | None]:
    """The word "none" lifts a rule that the project has."""
    return lambda text: None if text.lower() == "none" else read(text)


def _percent(text: str) -> float:
    if not 0 <= (percent := _number(text.removesuffix("%"))) <= 100:
        raise argparse.ArgumentTypeError(f"“{text}” is not a percentage from 0 to 100")
    return percent


def _levels(text: str) -> list[float]:
    levels = [_number(part) for part in text.split(",")]
    if not all(0 <= level <= 1 for level in levels):
        raise argparse.ArgumentTypeError(
            f"each level must be from 0 to 1, as in 0.75,0.85,0.95; it is “{text}”"
        )
    return levels


def _sheet(text: str) -> tuple[str, str]:
    return _assignment(text, list(TABLE_FIELDS), "TABLE=NAME")


def _column(text: str) -> tuple[str, str]:
    names = list(dict.fromkeys(name for names in TABLE_FIELDS.values() for name in names))
    qualified = [f"{table}.{name}" for table, names in TABLE_FIELDS.items() for name in names]
    return _assignment(text, qualified if "." in text.partition("=")[0] else names, "FIELD=HEADER")


def _assignment(text: str, keys: list[str], form: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or key.strip().lower() not in keys:
        raise argparse.ArgumentTypeError(
            f"“{text}” is not {form}, with one of {', '.join(keys)} before the ="
        )
    return key.strip().lower(), value.strip()
