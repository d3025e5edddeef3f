"""What `run` and `run.cmd` do: set up, then start the program or run the checks."""

import os
import signal
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from build_spec.machine import (
    QT_PACKAGES,
    ROOT,
    compile_kernels,
    environment_with,
    install_system_packages,
    run,
    say,
)

STOPPED = 4  # the program's own exit code for "stopped with no plan"
CHECKS = [
    ["-m", "ruff", "check", "."],
    ["-m", "ruff", "format", "--check", "."],
    ["-m", "mypy"],
    ["-c", "from importlinter.cli import lint_imports_command as check; check(['--no-logo'])"],
]


def main(arguments: list[str]) -> int:
    try:
        import tomllib
    except ImportError:
        sys.exit("FuzzySite needs Python 3.11 or later. Set PYTHON to one, or install one.")
    testing = arguments[:1] == ["test"]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = project["dependencies"] + (project["optional-dependencies"]["dev"] if testing else [])
    install_system_packages(QT_PACKAGES)
    folder = ROOT / f".venv-{sys.version_info.major}.{sys.version_info.minor}"
    is_new = not folder.exists()
    python = environment_with(folder, wanted)
    if is_new:
        compile_kernels(python, cwd=ROOT)
    if testing:
        for check in CHECKS:
            run(python, *check, cwd=ROOT)
        return wait_for([str(python), "-m", "pytest", *arguments[1:]], ROOT)
    command = [str(python), str(ROOT / "main.py"), *arguments]
    if sys.platform != "win32":
        os.execv(python, command)  # so that signals reach the program itself
    return wait_for(command)


def wait_for(command: list[str], folder: Path | None = None) -> int:
    """Ctrl+C reaches the child too, which may take its time to save. `subprocess` would kill it."""
    signal.signal(signal.SIGINT, lambda *_: None)  # the child would inherit SIG_IGN
    return subprocess.call(command, cwd=folder)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        say("Stopped. The set-up goes on at the next start.")
        sys.exit(STOPPED)
