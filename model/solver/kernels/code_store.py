"""The folders that keep the kernels' machine code. Only one that is whole and unchanged is ever read.

Code is compiled into a draft folder, which is sealed with a checksum and then renamed.
"""

import hashlib
import os
import shutil
import sys
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import platformdirs

from model.solver.kernels.compiling import SHIPPED, target

SOURCES = Path(__file__).parent
SEAL = "checksum"
HEARTBEAT_SECONDS = 1.0
ABANDONED_SECONDS = 10.0  # a draft that has been silent this long has lost its process
FORGOTTEN_SECONDS = 86_400.0


@cache
def _name() -> str:
    sources = b"".join(path.read_bytes() for path in sorted(SOURCES.rglob("*.py"), key=Path.as_posix))
    return (
        "kernels-" + hashlib.sha256(sources + f"{target()} {sys.version_info[:2]}".encode()).hexdigest()[:16]
    )


def _homes() -> list[Path]:
    """In order of preference. The user's cache serves where the first cannot be written."""
    users = Path(platformdirs.user_cache_dir("FuzzySite", appauthor=False))
    if chosen := os.environ.get("FUZZYSITE_CACHE"):
        return [Path(chosen), users]
    return [users] if SHIPPED.is_dir() else [SOURCES / "__pycache__", users]


def _checksum(folder: Path) -> bytes:
    code = (path.name.encode() + path.read_bytes() for path in sorted(folder.glob("*.nb[ci]"), key=str))
    return hashlib.sha256(_name().encode() + b"".join(code)).hexdigest().encode()


def _is_sealed(folder: Path) -> bool:
    try:
        return (folder / SEAL).read_bytes() == _checksum(folder)
    except OSError:
        return False


def sealed_folder() -> Path | None:
    """A folder with sound code for these kernels and this processor."""
    chosen = _homes()[:1] if "FUZZYSITE_CACHE" in os.environ and _can_write(_homes()[0]) else _homes()
    return next(filter(_is_sealed, [SHIPPED, *(home / _name() for home in chosen)]), None)


def _can_write(home: Path) -> bool:
    """On Windows only a real write tells."""
    try:
        (trial := home / f"{uuid.uuid4().hex}.trial").mkdir(parents=True)
        trial.rmdir()
    except OSError:
        return False
    return True


def writable_home() -> Path | None:
    return next(filter(_can_write, _homes()), None)


def _silence(draft: Path) -> float:
    try:
        return abs(time.time() - draft.stat().st_mtime)
    except OSError:
        return ABANDONED_SECONDS


def is_being_compiled() -> bool:
    """By any process."""
    home = writable_home()
    return home is not None and any(
        _silence(draft) < ABANDONED_SECONDS for draft in home.glob(f"{_name()}.*.draft")
    )


@contextmanager
def drafting(home: Path, files: int) -> Iterator[Path]:
    """A folder to compile into. It is kept if it ends up with this many files of code."""
    for old in home.glob("kernels-*.draft"):
        if _silence(old) > FORGOTTEN_SECONDS:
            shutil.rmtree(old, ignore_errors=True)
    draft, finished = home / f"{_name()}.{uuid.uuid4().hex[:8]}.draft", threading.Event()

    def beat() -> None:
        while not finished.wait(HEARTBEAT_SECONDS):
            with suppress(OSError):
                os.utime(draft)

    with suppress(OSError):
        draft.mkdir()
    heart = threading.Thread(target=beat, daemon=True)
    heart.start()
    try:
        yield draft
        with suppress(OSError):  # the code is in memory, so only the next run loses by that
            if len(list(draft.glob("*.nb[ci]"))) == files and not _is_sealed(home / _name()):
                (draft / SEAL).write_bytes(_checksum(draft))
                shutil.rmtree(home / _name(), ignore_errors=True)
                draft.rename(home / _name())
    finally:
        finished.set()
        heart.join()
        shutil.rmtree(draft, ignore_errors=True)
