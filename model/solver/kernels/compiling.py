"""Compiles the kernels, and keeps the machine code so that this happens once."""

import hashlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import platformdirs

from model.cpp_runtime import require_cpp_runtime

F = TypeVar("F", bound=Callable[..., Any])

SOURCES = Path(__file__).parent
# An installer ships its machine code here, compiled for any x86-64 processor.
SHIPPED = SOURCES / "compiled"
if SHIPPED.is_dir():
    os.environ["NUMBA_CPU_NAME"] = "generic"
require_cpp_runtime()

import numba  # noqa: E402  (it reads the variable above on import)


@cache
def fingerprint() -> str:
    """Of all kernels together: numba itself would miss a change in a kernel that another one calls."""
    sources = b"".join(path.read_bytes() for path in sorted(SOURCES.glob("*.py")))
    versions = f"{numba.__version__} {sys.version_info[:2]}".encode()
    return hashlib.sha256(sources + versions).hexdigest()[:16]


@cache
def code_folder() -> Path:
    """Beside Python's own bytecode where that can be written, else in the user's cache."""
    if SHIPPED.is_dir():
        return SHIPPED
    name = f"kernels-{fingerprint()}"
    if chosen := os.environ.get("FUZZYSITE_CACHE"):
        return Path(chosen, name)
    beside = SOURCES / "__pycache__" / name
    with suppress(OSError):
        if not is_filled(beside):
            beside.mkdir(parents=True, exist_ok=True)
            (beside / "writable").touch()  # on Windows only a real write tells
        return beside
    return Path(platformdirs.user_cache_dir("FuzzySite", appauthor=False), name)


def is_filled(folder: Path) -> bool:
    return any(folder.glob("node.visit*.nbc"))  # the last kernel to be compiled


class Locator:
    """Tells numba where machine code is kept (its interface for NUMBA_CACHE_LOCATOR_CLASSES)."""

    @classmethod
    def from_function(cls, function: object, file: str) -> "Locator | None":
        try:
            cls().ensure_cache_path()
        except OSError:
            return None
        return cls()

    def ensure_cache_path(self) -> None:
        code_folder().mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(code_folder())

    def get_source_stamp(self) -> str:
        return fingerprint()

    def get_disambiguator(self) -> str:
        return "0"


def entry(function: F) -> F:
    """A kernel that Python calls. It frees the interpreter, so two can run at once."""
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    others, numba.config.CACHE_LOCATOR_CLASSES = numba.config.CACHE_LOCATOR_CLASSES, f"{__name__}.Locator"
    try:
        compiled.enable_caching()
    except RuntimeError:
        pass  # nowhere to keep the code, so each run compiles it again
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = others
    return cast(F, compiled)


def step(function: F) -> F:
    """A kernel that only other kernels call."""
    return cast(F, numba.njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True)(function))


def inner(function: F) -> F:
    """A `step` that makes no array, and so can skip numba's reference counting."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(F, numba.njit(error_model="numpy", **options)(function))
