"""Tells the files that an export wrote from the planner's own, which no export may change unasked."""

import codecs
import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import Path

RECORD_NAME = ".fuzzysite-export"  # holds each file's checksum; the reader passes over names with a dot

# How each file began in the release that kept no record. These never change.
_UNRECORDED_HEADINGS = {
    "sites.csv": rb"name,fixed_cost,capacity,tolerance,(x,y|lat,lon),status\r\n",
    "customers.csv": rb"name,demand_low,demand,demand_high,(x,y|lat,lon),site\r\n",
    "costs.csv": rb"customer( \\ site|\r\n\Z)",
    "distances.csv": rb"customer( \\ site|\r\n\Z)",
    "forbidden.csv": rb"site,customer\r\n",
    "settings.csv": rb"Setting,Value,Meaning\r\n",
    "result_summary.csv": rb"Item,Value\r\n|None\r\n\Z",
    "result_sites.csv": rb"Site,Open,Customers,|None\r\n\Z",
    "result_customers.csv": rb"Customer,Site,\"?Likely demand|None\r\n\Z",
    "result_scenarios.csv": rb"Scenario,Stance,|None\r\n\Z",
    "result_curve.csv": rb"Stance,Level,|None\r\n\Z",
    "result_stress_test.csv": rb"Site,Over capacity|None\r\n\Z",
}


def exported_files(folder: Path) -> dict[str, str]:
    """The checksums, by name, of the files that are still as an export left them."""
    try:
        record = dict(json.loads((folder / RECORD_NAME).read_bytes()))
    except FileNotFoundError:
        return _unrecorded_export(folder)
    except (OSError, ValueError, TypeError):
        return {}
    names = [name for name in record if re.fullmatch(r"\w+\.csv", str(name))]
    return {name: record[name] for name in names if record[name] and record[name] == checksum(folder / name)}


def write_record(checksums: Mapping[str, str], path: Path) -> None:
    path.write_text(json.dumps(checksums, indent=1), "utf-8")


def checksum(path: Path) -> str:
    """Empty for what cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def _unrecorded_export(folder: Path) -> dict[str, str]:
    names = [name for name in _UNRECORDED_HEADINGS if _begins_as_exported(folder / name)]
    return {name: checksum(folder / name) for name in names} if "settings.csv" in names else {}


def _begins_as_exported(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            is_marked, start = file.read(3) == codecs.BOM_UTF8, file.read(100)
    except OSError:
        return False
    return is_marked and bool(re.match(_UNRECORDED_HEADINGS[path.name], start))
