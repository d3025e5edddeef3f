"""Names for rows that are known by their address."""

from collections import defaultdict
from dataclasses import replace

from model.data.rows import ADDRESS
from model.files.tables.assembly.rows.records import Records
from model.files.tables.detection.cell_kinds import has_repeats
from model.files.tables.detection.recognition import CHOSEN, ROW_NUMBER, Recognised, own_codes
from model.files.tables.findings import Findings, quoted
from model.files.tables.vocabulary.addresses import address_heading
from model.places.gazetteer.spelling import key_of


def named_by_town(use: Recognised, stands_alone: bool) -> Recognised:
    """Not by its state or its street. A postcode stays the name where another table may use it as a key."""
    if use.is_placed or use.scores.get("name") == CHOSEN or "name" not in use.fields:
        return use
    better = next((field for field in ("town", "postcode") if field in use.fields), None)
    is_address = address_heading(use.column("name").heading, use.kind) or use.fields["name"] == ROW_NUMBER
    is_vague = use.fields["name"] in (use.fields.get("region"), use.fields.get("country"))
    is_free = stands_alone or (is_vague and has_repeats(use.column("name")))
    is_loose = use.fields["name"] not in (ROW_NUMBER, *map(use.fields.get, ADDRESS)) and not _is_street(use)
    if better is None or not is_address or not is_free or is_loose:
        return use
    if len(use.column(better).sample) < len(use.column("name").sample):
        return use
    return replace(use, fields={**use.fields, "name": use.fields[better]})


def _is_street(use: Recognised) -> bool:
    heading = address_heading(use.column("name").heading, use.kind)
    return heading is not None and heading.rank > 0


def apart_by_address(records: Records, stands_alone: bool, findings: Findings) -> Records:
    """Springfield in Illinois and Springfield in Missouri are two rows, and so are two shops of a chain."""
    use, parts = records.use, [key for key in ADDRESS if key in records.cells]
    if not parts or len(set(records.names)) == len(records.names):
        return records
    if not stands_alone and own_codes(use):  # those tell the rows apart, also for the other tables
        return records
    seen: dict[str, dict[str, set[str]]] = {key: defaultdict(set) for key in parts}
    for key in parts:
        for name, cell in set(zip(records.names, records.cells[key], strict=True)):
            seen[key][name] |= {key_of(cell).lstrip("0")} if cell else set()
    differing = {
        name: [key for key in parts if len(seen[key][name]) > 1] for name in dict.fromkeys(records.names)
    }
    if not (names := [name for name, keys in differing.items() if keys and name]) or use.is_placed:
        return records
    if not (stands_alone or use.fields["name"] == use.fields.get("town")):
        findings.guess(f"{use.table.place} gives several addresses for {quoted(names)}. The first was taken.")
        return records
    findings.guess(
        f"{use.table.place}: rows of one name with different addresses were kept apart, for {quoted(names)}."
    )
    longer = [
        ", ".join(filter(None, [name, *(records.cells[key][k] for key in differing[name])]))
        for k, name in enumerate(records.names)
    ]
    return replace(records, names=longer)
