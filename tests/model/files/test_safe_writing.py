import errno
import os
import shutil
from pathlib import Path

import pytest

from model import Project, Settings, WriteError, generate, load, save_project
from model.files import atomic
from model.files.export import export_csv, files_in_the_way
from model.files.export.ownership import RECORD_NAME
from tests.problems import tiny

RELEASED_TABLES = Path(__file__).parents[2] / "released" / "tables"
PLAIN = Project(generate(1, 2, 3), Settings(rate=4))


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def hold(monkeypatch):
    """Makes the system refuse to replace a file so many times, as Windows does while it is open."""
    monkeypatch.setattr(atomic.time, "sleep", lambda seconds: None)
    refusals, real = {}, os.replace

    def replace_unless_held(source, target):
        for name in (Path(target).name, Path(source).suffixes[0]):
            if refusals.get(name):
                raise refusals[name].pop()
        real(source, target)

    monkeypatch.setattr(os, "replace", replace_unless_held)
    denial = PermissionError(errno.EACCES, "Access is denied")
    return lambda name, times=99, error=denial: refusals.update({name: [error] * times})


def test_a_file_held_for_a_moment_is_tried_again(tmp_path, hold):
    hold("plan.fuzzysite", 5)
    save_project(PLAIN, tmp_path / "plan.fuzzysite")
    assert [load(path) for path in tmp_path.iterdir()] == [PLAIN]


@pytest.mark.parametrize("name", ["sites.csv", "customers.csv", "costs.csv", "settings.csv", RECORD_NAME])
@pytest.mark.parametrize(
    ("error", "raised"), [(PermissionError(), WriteError), (KeyboardInterrupt(), KeyboardInterrupt)]
)
def test_tables_are_written_all_or_none(tmp_path, hold, name, error, raised):
    export_csv(PLAIN, tmp_path)
    before = contents(tmp_path)
    hold(name, error=error)
    with pytest.raises(raised):
        export_csv(Project(tiny()), tmp_path)
    assert contents(tmp_path) == before


def test_a_table_that_cannot_be_put_back_is_kept_and_named(tmp_path, hold):
    export_csv(PLAIN, tmp_path)
    sites = (tmp_path / "sites.csv").read_bytes()
    hold("customers.csv")
    hold(".old")
    with pytest.raises(WriteError, match=r"earlier sites\.csv could not be put back") as refusal:
        export_csv(Project(tiny()), tmp_path)
    (spare,) = tmp_path.glob(".*.old.csv")
    assert spare.read_bytes() == sites and spare.name in str(refusal.value)


def test_a_folder_with_a_tables_name_changes_nothing(tmp_path):
    export_csv(PLAIN, tmp_path)
    (tmp_path / "costs.csv").mkdir()
    before = contents(tmp_path)
    with pytest.raises(WriteError, match="A folder has that name"):
        export_csv(Project(tiny()), tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["costs.csv", "distances.csv", "forbidden.csv", "result_curve.csv"])
def test_the_planners_table_is_never_emptied(tmp_path, name):
    (tmp_path / name).write_text("mine")
    for _ in range(2):
        export_csv(PLAIN, tmp_path)
        assert (tmp_path / name).read_text() == "mine"


def test_an_exported_table_is_the_planners_once_edited(tmp_path):
    export_csv(Project(tiny()), tmp_path)
    edited = [tmp_path / "sites.csv", tmp_path / "costs.csv"]
    for path in edited:
        path.write_bytes(path.read_bytes().replace(b"North", b"Nord"))
    before = contents(tmp_path)
    with pytest.raises(WriteError, match=r"sites\.csv and costs\.csv would be replaced"):
        export_csv(Project(tiny()), tmp_path)
    assert contents(tmp_path) == before and files_in_the_way(Project(tiny()), tmp_path) == edited
    export_csv(Project(tiny()), tmp_path, may_replace=edited)
    assert load(tmp_path).problem == tiny() and not files_in_the_way(Project(tiny()), tmp_path)


@pytest.mark.parametrize("record", [b"", b"\xff", b"3", b"[1]", b'{"sites.csv": null}'])
def test_a_damaged_record_claims_no_file(tmp_path, record):
    export_csv(PLAIN, tmp_path)
    (tmp_path / RECORD_NAME).write_bytes(record)
    assert len(files_in_the_way(PLAIN, tmp_path)) == 3


def test_a_folder_that_the_release_exported_takes_a_new_export(tmp_path):
    folder = shutil.copytree(RELEASED_TABLES, tmp_path / "tables")
    (folder / "distances.csv").write_text("\ufeffcustomer,North\n", "utf-8")
    export_csv(PLAIN, folder)
    assert (folder / "distances.csv").read_text("utf-8-sig") == "customer,North\n"
    (folder / "distances.csv").unlink()
    assert load(folder) == PLAIN and (folder / "result_sites.csv").read_text("utf-8-sig") == "None\n"
