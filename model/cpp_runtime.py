"""On Windows, numba needs Microsoft's C++ runtime, which neither its wheel nor a plain PC has."""

import ctypes
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from model.errors import FuzzySiteError

LIBRARY = "msvcp140.dll"


def require_cpp_runtime() -> None:
    """Call this before numba is imported."""
    if sys.platform == "win32":
        load_cpp_runtime(ctypes.WinDLL)


def load_cpp_runtime(load: Callable[[str], object]) -> None:
    """The PC's own copy, or else the one that comes with Qt for Python, which is not imported for it."""
    package = find_spec("shiboken6")
    folders = (package and package.submodule_search_locations) or []
    for path in (LIBRARY, *(str(Path(folder, LIBRARY)) for folder in folders)):
        with suppress(OSError):
            load(path)
            return
    raise FuzzySiteError(
        "The solver needs MSVCP140.dll, which this computer lacks. Install the Microsoft Visual C++ "
        "Redistributable (x64), then start FuzzySite again."
    )
