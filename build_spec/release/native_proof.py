"""Proves an installed program on Windows itself: python -m build_spec.release.native_proof FOLDER"""

import ctypes
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from build_spec.release.layout import CONSOLE, WINDOWED
from build_spec.release.proof import PROJECT, check, prove_commands
from build_spec.release.screen import wait_for

assert sys.platform == "win32"

USER32 = ctypes.WinDLL("user32")
WM_CLOSE = 0x10
SETTLING_SECONDS = 5  # for an error at the start to show its message


def prove(installed: Path) -> None:
    USER32.GetDesktopWindow()  # or wine starts its desktop from a command, whose pipes then never close
    with tempfile.TemporaryDirectory(prefix="Fuzzy Sité ", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        os.environ["FUZZYSITE_DATA"] = str(folder / "data")
        prove_commands([installed / f"{CONSOLE}.exe"], folder)
        check((folder / "plan.pdf").read_bytes().startswith(b"%PDF"), "it writes a PDF")
        _prove_window(installed / f"{WINDOWED}.exe", folder / PROJECT)


def _prove_window(path: Path, project: Path) -> None:
    with subprocess.Popen([path, project]) as program:

        def has_opened() -> bool:
            if program.poll() is not None:
                raise SystemExit(f"FAILED: the window ended with exit code {program.returncode}")
            return any(project.stem in title for title in _windows_of(program.pid).values())

        try:
            wait_for("the window to open the project", has_opened)
            time.sleep(SETTLING_SECONDS)
            windows = _windows_of(program.pid)
            check(len(windows) == 1, f"the window opens a project, with no message: {[*windows.values()]}")
            USER32.PostMessageW(*windows, WM_CLOSE, 0, 0)
            check(program.wait(30) == 0, "the window closes cleanly")
        finally:
            program.kill()


def _windows_of(pid: int) -> dict[int, str]:
    """The titles of a process's visible windows, by handle."""
    titles, window = {}, 0
    while window := USER32.FindWindowExW(0, window, None, None):
        owner, title = ctypes.c_ulong(), ctypes.create_unicode_buffer(500)
        USER32.GetWindowThreadProcessId(window, ctypes.byref(owner))
        if (
            owner.value == pid
            and USER32.IsWindowVisible(window)
            and USER32.GetWindowTextW(window, title, 500)
        ):
            titles[window] = title.value
    return titles


if __name__ == "__main__":
    prove(Path(sys.argv[1]).resolve())
