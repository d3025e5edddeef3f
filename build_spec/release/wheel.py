"""Proves that `pip install` gives a working `fuzzysite` outside the checkout."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from build_spec.machine import QT_PACKAGES, ROOT, compile_kernels, environment_with, install_system_packages
from build_spec.release.proof import PROOF_PACKAGES, prove_commands, prove_report, prove_window
from build_spec.release.screen import virtual_screen


def main() -> None:
    if not install_system_packages([*QT_PACKAGES, *PROOF_PACKAGES]):
        sys.exit(1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # From a copy, because setuptools builds in the source folder and reuses what it finds there.
        unwanted = shutil.ignore_patterns(".*", "build", "dist", "__pycache__")
        source = shutil.copytree(ROOT, folder / "source", ignore=unwanted)
        python = environment_with(folder / "venv", [str(source)])
        shutil.rmtree(source)
        os.environ.update(FUZZYSITE_DATA=str(folder / "data"))
        compile_kernels(python, cwd=folder)
        program = [python.with_name("fuzzysite")]
        optimum = prove_commands(program, folder)
        prove_report(folder, optimum)
        (ROOT / "dist").mkdir(exist_ok=True)
        with virtual_screen():
            prove_window(program, folder, optimum, ROOT / "dist/wheel-check.png")


if __name__ == "__main__":
    main()
