from contextlib import nullcontext

import pytest

import cli
from cli import commands
from tests.model.files.sheets import CLEAN, write_csv


@pytest.fixture
def run(capsys, monkeypatch, worker):
    """Runs a command in this process, and gives its exit code, standard output and standard error."""
    monkeypatch.setattr(commands, "Worker", lambda **_: nullcontext(worker))
    return lambda *arguments: (cli.run(list(map(str, arguments))), *capsys.readouterr())


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    return write_csv(tmp_path / "in", CLEAN)
