"""Wraps the Windows bundle with NSIS: python -m build_spec.release.installer"""

import shutil
import sys
from pathlib import Path

from build_spec.machine import ROOT, run, say
from build_spec.release.layout import INSTALLER, VERSION, WINDOWED, bundle_folder, work_folder

LARGEST_INSTALLER = 100_000_000


def make_installer() -> None:
    bundle, contents = bundle_folder("win32"), work_folder("win32") / "contents.nsh"
    contents.write_text(_contents_script(bundle), "utf-8-sig")
    values = {
        "VERSION": VERSION,
        "PROGRAM": f"{WINDOWED}.exe",
        "BUNDLE": bundle,
        "CONTENTS": contents,
        "ICON": ROOT / "resources/icon.ico",
        "OUTPUT": INSTALLER,
        # NSIS for Windows ships only the 32-bit stub, which crashes under a 64-bit wine.
        "TARGET": "x86-unicode" if sys.platform == "win32" else "amd64-unicode",
    }
    makensis = shutil.which("makensis") or r"C:\Program Files (x86)\NSIS\makensis.exe"
    run(
        makensis,
        "-V2",
        *(f"-D{name}={value}" for name, value in values.items()),
        ROOT / "build_spec/installer.nsi",
    )
    size = INSTALLER.stat().st_size
    say(f"{INSTALLER.relative_to(ROOT)}: {size / 1e6:.1f} MB")
    if size > LARGEST_INSTALLER:
        sys.exit(f"The installer is larger than {LARGEST_INSTALLER // 10**6} MB.")


def _contents_script(bundle: Path) -> str:
    """Two macros that name each file and each folder, the innermost first."""
    lines = []
    for macro, is_wanted in (("EachFile", Path.is_file), ("EachFolder", Path.is_dir)):
        lines.append(f"!macro {macro} ACTION")
        for path in sorted(filter(is_wanted, bundle.rglob("*")), reverse=True):
            inside = "\\".join(path.relative_to(bundle).parts).replace("$", "$$")
            lines.append(f'!insertmacro ${{ACTION}} "{inside}"')
        lines.append("!macroend")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    make_installer()
