"""Builds the Linux bundle and, with --check, proves it outside the checkout."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from build_spec.machine import QT_PACKAGES, ROOT, environment_with, install_system_packages, run, say
from build_spec.release.layout import CONSOLE, WINDOWED, bundle_folder, pinned_requirements, work_folder
from build_spec.release.proof import PROOF_PACKAGES, prove_commands, prove_report, prove_window
from build_spec.release.screen import virtual_screen


def main() -> None:
    parser = argparse.ArgumentParser(prog="build_spec/linux", description=__doc__)
    parser.add_argument("--check", action="store_true")
    checking = parser.parse_args().check
    if not install_system_packages([*QT_PACKAGES, "binutils", *(PROOF_PACKAGES if checking else ())]):
        sys.exit(1)
    python = environment_with(work_folder("linux") / "venv", pinned_requirements())
    run(python, "-m", "build_spec.release.freeze", cwd=ROOT)
    say(f"The bundle is {bundle_folder('linux').relative_to(ROOT)}")
    if checking:
        _prove()


def _prove() -> None:
    with tempfile.TemporaryDirectory(prefix="Fuzzy Sité ") as name:
        folder = Path(name)
        bundle = shutil.copytree(bundle_folder("linux"), folder / "program", symlinks=True)
        os.environ.update(FUZZYSITE_DATA=str(folder / "data"), FUZZYSITE_CACHE=str(folder / "cache"))
        os.environ.pop("DISPLAY", None)
        optimum = prove_commands([bundle / CONSOLE], folder)
        prove_report(folder, optimum)
        with virtual_screen():
            prove_window([bundle / WINDOWED], folder, optimum, ROOT / "dist/linux-check.png")


if __name__ == "__main__":
    main()
