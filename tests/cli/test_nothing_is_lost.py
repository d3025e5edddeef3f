import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import cli
from cli import outputs
from model import Project, Result, load, save_project
from tests.problems import tiny

MAIN = Path(cli.__file__).parent.parent / "main.py"

# Presses Ctrl+C as the module named first is imported, then runs the rest as a command.
INTERRUPTED_IMPORT = """
import runpy, signal, sys
_, module, *sys.argv = sys.argv
sys.addaudithook(lambda kind, of: kind == "import" and of[0] == module and signal.raise_signal(signal.SIGINT))
runpy.run_path(sys.argv[0], run_name="__main__")
"""


@pytest.mark.parametrize("command", ["solve", "sweep"])
@pytest.mark.parametrize("has_plan", [False, True])
def test_an_early_ctrl_c_displaces_no_proof(run, folder, tmp_path, worker, monkeypatch, command, has_plan):
    run("sweep", folder, "--save", path := tmp_path / "plan.fuzzysite")
    before, plan = path.read_bytes(), load(path).result.plan

    def interrupted(*_, **__):
        signal.raise_signal(signal.SIGINT)
        return Result.judged(plan if has_plan else None, None, 0.1)

    monkeypatch.setattr(worker, "solve", interrupted)
    code, _, err = run(command, path, "--save", path)
    assert code == (0 if has_plan else 4) and "keep the project's earlier" in err
    assert path.read_bytes() == before


def test_ctrl_c_does_not_cut_a_save_short(run, folder, tmp_path, monkeypatch):
    def interrupted(project, path):
        signal.raise_signal(signal.SIGINT)
        save_project(project, path)

    monkeypatch.setattr(outputs, "save_project", interrupted)
    assert run("solve", folder, "--save", path := tmp_path / "plan.fuzzysite")[0] == 0
    assert load(path).result.objective == 141


@pytest.mark.parametrize("module", ["multiprocessing", "cli", "numpy", "model.files.inputs"])
def test_ctrl_c_during_the_start_prints_no_traceback(folder, module):
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED_IMPORT, module, MAIN, "solve", folder],
        cwd=MAIN.parent,
        capture_output=True,
        text=True,
        preexec_fn=None if sys.platform == "win32" else lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stderr) == (4, "Stopped.\n")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_standard_output_skips_no_file(folder, tmp_path):
    flags = ["--save", tmp_path / "a.fuzzysite", "--export", tmp_path / "a.xlsx"]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [sys.executable, MAIN, "solve", folder, *flags], stdout=full, stderr=subprocess.PIPE
        )
    assert done.returncode == 2 and b"could not be printed" in done.stderr
    assert load(tmp_path / "a.fuzzysite").result.objective == 141 and (tmp_path / "a.xlsx").exists()


def test_the_planners_table_stops_an_export_before_the_solve(run, folder, tmp_path):
    (mine := tmp_path / "costs.csv").write_text("mine")
    code, out, err = run("solve", folder, "--export-csv", tmp_path)
    assert (code, out, mine.read_text()) == (2, "", "mine") and "costs.csv would be replaced" in err


def test_a_table_that_the_export_does_not_need_is_left_alone(run, folder, tmp_path):
    (mine := tmp_path / "distances.csv").write_text("mine")
    code, _, err = run("solve", folder, "--export-csv", tmp_path)
    assert (code, mine.read_text()) == (0, "mine") and "distances.csv is no part of this export" in err


def test_generate_replaces_only_its_own_tables(run, folder, tmp_path):
    before = (folder / "sites.csv").read_bytes()
    assert run("generate", folder, "--seed", 1)[0] == 2 and (folder / "sites.csv").read_bytes() == before
    assert [run("generate", tmp_path / "new", "--seed", seed)[0] for seed in (1, 2)] == [0, 0]


def test_half_a_surrogate_pair_stops_no_output(run, tmp_path):
    sites = [replace(tiny().sites[0], name="No\ud83drth"), tiny().sites[1]]
    save_project(Project(replace(tiny(), sites=sites)), path := tmp_path / "a.fuzzysite")
    files = {"export": "a.xlsx", "export-csv": "a", "export-model": "a.lp", "report": "a.pdf"}
    flags = [f"--{flag}={tmp_path / name}" for flag, name in files.items()]
    code, _, err = run("solve", path, "--json", "--save", path, *flags)
    assert (code, err.count("Wrote")) == (0, 5)
