"""The guesses that a project keeps: those of this import, and the earlier ones that it leaves standing."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath

from model.files.tables.assembly.rows.merging import Merged
from model.files.tables.choices import PAIR_TABLES
from model.files.tables.detection.recognition import REQUIRED
from model.files.tables.findings import Findings
from model.project import Guess, Project


def standing_guesses(
    base: Project, merged: Merged, files: Sequence[str], findings: Findings
) -> tuple[str, ...]:
    read_again = set(_read_again(merged, findings))
    earlier = base.guesses if any(base.problem.shape) else ()
    kept = [guess for guess in earlier if getattr(guess, "about", "") not in read_again]
    folders = sorted({file for file in files if PurePath(file).name != file}, key=len, reverse=True)
    for remark in findings.of_level("doubt"):
        if remark.about is not None:
            text = remark.text
            for file in folders:  # a project is passed on, and must not tell where its files were
                text = text.replace(file, PurePath(file).name)
            kept.append(Guess(text, remark.about))
    return tuple(dict.fromkeys(kept))


def _read_again(merged: Merged, findings: Findings) -> Iterator[str]:
    """The tables and fields of which this import leaves nothing as it was. "" is the whole problem."""
    whole = []
    for kind, origins in merged.origins.items():
        if origins and len(origins) == len(getattr(merged.problem, kind)):
            blocks = {id(records): records for records, _ in origins.values()}.values()
            fields = set.intersection(*({*records.cells, *records.use.fields} for records in blocks))
            yield from (f"{kind}.{field}" for field in fields)
            whole += [kind] * (fields >= set(REQUIRED[kind]))
    yield from whole
    yield from (kind for kind in (*PAIR_TABLES, "forbidden") if kind in findings.complete)
    if len(whole) == len(REQUIRED):
        yield ""
