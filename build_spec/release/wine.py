"""Builds the Windows installer under wine and, with --check, installs and proves it in a clean prefix."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath

from build_spec.machine import ROOT, environment_with, install_system_packages, run, say
from build_spec.release.installer import make_installer
from build_spec.release.layout import CONSOLE, INSTALLER, PINNED, bundle_folder, work_folder
from build_spec.release.proof import PROOF_PACKAGES, check, prove_commands, prove_report, prove_window
from build_spec.release.screen import virtual_screen, wait_for

WORK = work_folder("win32")
TOOLS = ("binutils-mingw-w64-x86-64", "fonts-dejavu-core", "nsis", "wine", "wine64")
WINE_SETTINGS = {
    "WINEARCH": "win64",
    "WINEDEBUG": "-all",
    # No prompts for Mono or Gecko, and no WMI, in which `import pulp` aborts.
    "WINEDLLOVERRIDES": "mscoree,mshtml=;winemenubuilder.exe,winedbg.exe,wbemprox=d",
    "LC_ALL": "C.UTF-8",
}
PLACE = "Mes données/Fuzzy Sité"
EXIT_OPEN, EXIT_NOT_WRITTEN = 2, 5  # of the installer


def main() -> None:
    parser = argparse.ArgumentParser(prog="build_spec/windows", description=__doc__)
    parser.add_argument("--check", action="store_true")
    checking = parser.parse_args().check
    if not install_system_packages([*TOOLS, *PROOF_PACKAGES]):
        sys.exit(1)
    os.environ.update(WINE_SETTINGS, PATH=f"/usr/lib/wine:{os.environ['PATH']}")
    with virtual_screen():
        python = _windows_python()
        with _new_prefix():
            say("Freezing under wine")
            _wine(python, "-m", "build_spec.release.freeze")
        make_installer()
        if checking:
            with _new_prefix() as drive:
                _prove_launcher(drive, python)
                _prove(drive, python)


def _wine(*command: str | Path, expected: int = 0) -> None:
    """Through pipes: a Windows Python cannot use a stream that wine passes on from a file."""
    done = subprocess.run(["wine64", *command], cwd=ROOT, input=b"", capture_output=True)
    sys.stderr.write((done.stdout + done.stderr).decode("utf-8", "replace"))
    if done.returncode != expected:
        sys.exit(f"Under wine, exit code {done.returncode}, not {expected}: {' '.join(map(str, command))}")


@contextmanager
def _new_prefix() -> Iterator[Path]:
    """A Windows with nothing on it. Yields its drive C."""
    with tempfile.TemporaryDirectory() as prefix:
        os.environ["WINEPREFIX"] = prefix
        try:
            for command in (["wineboot", "-i"], ["winecfg", "-v", "win10"]):
                subprocess.run(["wine64", *command], stderr=subprocess.DEVNULL, check=True)
            drive = Path(prefix, "drive_c")
            if not (library := drive / "windows/system32/bcryptprimitives.dll").exists():
                exports = ROOT / "build_spec/bcryptprimitives.def"
                run("x86_64-w64-mingw32-ld", "--shared", "--entry=0", "-o", library, exports)
            yield drive
        finally:
            subprocess.call(["wineserver", "-k"])
            subprocess.call(["wineserver", "-w"])


def _windows_python() -> Path:
    folder, interpreter = WORK / "python", ROOT / "build_spec/wine-python.txt"
    wanted, record = interpreter.read_text() + PINNED.read_text(), folder / "installed.txt"
    if not (record.exists() and record.read_text() == wanted):
        say("Fetching a Windows Python and the pinned libraries")
        shutil.rmtree(folder, ignore_errors=True)
        pip: list[str | Path] = [environment_with(WORK / "venv", []), "-m", "pip", "install", "--quiet"]
        pip += ["--no-deps", "--no-compile", "--disable-pip-version-check"]
        run(*pip, "--require-hashes", "--target", folder, "-r", interpreter)
        home = next(folder.rglob("python313.dll")).parent
        for unwanted in ("Lib/site-packages", "Scripts"):
            shutil.rmtree(home / unwanted, ignore_errors=True)
        for_windows = ["--platform", "win_amd64", "--python-version", "3.13", "--only-binary=:all:"]
        run(*pip, *for_windows, "--target", home / "Lib/site-packages", "-r", PINNED)
        record.write_text(wanted)
    return next(folder.rglob("python313.dll")).with_name("python.exe")


def _prove_launcher(drive: Path, python: Path) -> None:
    """`run.cmd`, beside a stand-in for `launch.py` that notes its arguments."""
    (folder := drive / "Tools (x86)").mkdir()
    shutil.copy(ROOT / "build_spec/run.cmd", folder)
    (folder / "launch.py").write_text(
        "import sys; open('C:/heard', 'w').write(repr(sys.argv[1:])); sys.exit(3)"
    )
    (drive / "launch.cmd").write_text(
        f'set PYTHON=Z:{PureWindowsPath(python)}\n"C:\\{folder.name}\\run.cmd" plan(1).fuzzysite "a & b"\n'
    )
    _wine("cmd", "/q", "/c", "C:\\launch.cmd", expected=3)
    heard = (drive / "heard").read_text()
    check(heard == repr(["plan(1).fuzzysite", "a & b"]), "run.cmd uses PYTHON, and passes brackets on")


def _install(drive: Path, place: str, expected: int = 0) -> None:
    script = drive / "install.cmd"  # wine would quote the path, which /D does not allow
    script.write_text(f"C:\\Setup.exe /S /D=C:\\{PureWindowsPath(place)}\nexit /b %errorlevel%\n", "cp437")
    _wine("cmd", "/q", "/c", "C:\\install.cmd", expected=expected)


def _prove_refusals(drive: Path, python: Path) -> None:
    installed = drive / PLACE
    before = sorted(installed.rglob("*"))
    (drive / "Blocked").mkdir()
    (drive / "Blocked/Setup.part").touch()  # where it would unpack; permissions would not stop root
    _install(drive, "Blocked", EXIT_NOT_WRITTEN)
    check(sorted(installed.rglob("*")) == before, "a folder that cannot be written leaves the old version")
    (drive / f"Denied/{CONSOLE}.exe").mkdir(parents=True)  # Windows denies a write to a folder
    _install(drive, "Denied", EXIT_NOT_WRITTEN)
    check(sorted(installed.rglob("*")) == before, "a denied write is not taken for an open program")
    # As Windows does with a program that runs, this shares the file for reading only.
    holding = (
        "import ctypes, subprocess, sys;"
        "ctypes.windll.kernel32.CreateFileW(sys.argv[1], 1 << 31, 1, None, 3, 0, None);"
        "sys.exit(subprocess.call('C:/Setup.exe /S'))"
    )
    _wine(python, "-c", holding, f"C:/{PLACE}/{CONSOLE}.exe", expected=EXIT_OPEN)
    check(sorted(installed.rglob("*")) == before, "an open program stops an upgrade")


def _prove(drive: Path, python: Path) -> None:
    installed, documents = drive / PLACE, drive / "Mes données"
    shutil.copy(INSTALLER, drive / "Setup.exe")
    _install(drive, PLACE)
    check((installed / f"{CONSOLE}.exe").is_file(), f"it installs silently to {PLACE}")
    check(any(drive.rglob("FuzzySite.lnk")), "it adds a Start menu entry")

    own_files = [installed / "mine.fuzzysite", installed / "_internal/mine.txt"]
    for path in own_files:
        path.write_text("a planner's own")
    (lost := installed / "THIRD-PARTY-NOTICES.txt").unlink()
    _wine(drive / "Setup.exe", "/S")
    check(lost.is_file() and all(map(Path.is_file, own_files)), "a second run upgrades in place")
    bundle = bundle_folder("win32")
    expected = {installed / path.relative_to(bundle) for path in bundle.rglob("*")}
    extras = {*own_files, installed / "Uninstall.exe"}
    check(set(installed.rglob("*")) == expected | extras, "it leaves the whole bundle, and nothing else")
    _prove_refusals(drive, python)

    os.environ["WINEDLLOVERRIDES"] += ";msvcp140=n"  # a plain PC lacks it, so wine must not lend its own
    _wine(python, "-m", "build_spec.release.native_proof", f"C:/{PLACE}")

    optimum = prove_commands(["wine64", installed / f"{CONSOLE}.exe"], documents)
    prove_report(documents, optimum)
    # `start` looks up the file type, as a double click does. Windows includes the user's own; wine does not.
    for key in (".fuzzysite", "FuzzySite.Project"):
        _wine("reg", "copy", f"HKCU\\Software\\Classes\\{key}", f"HKCR\\{key}", "/s", "/f")
    prove_window(["wine64", "start", "/wait"], documents, optimum, ROOT / "dist/windows-check.png")

    _wine(installed / "Uninstall.exe", "/S")
    wait_for("the uninstaller", lambda: not (installed / "Uninstall.exe").exists())
    subprocess.run(["wineserver", "-w"], timeout=120, check=True)  # it writes the registry as it ends
    left = sorted(path for path in installed.rglob("*") if path.is_file())
    check(left == sorted(own_files), "the uninstaller removes all its files, and none of the planner's")
    registry = (drive.parent / "user.reg").read_text("utf-8", "replace")
    traces = [
        key
        for key in ("Classes\\\\.fuzzysite", "FuzzySite.Project", "Uninstall\\\\FuzzySite")
        if key in registry
    ]
    check(not traces and not any(drive.rglob("FuzzySite.lnk")), "it leaves no menu entry and no file type")


if __name__ == "__main__":
    main()
