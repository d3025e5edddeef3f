"""Writes a file, or a set of files, whole or not at all."""

import errno
import os
import shutil
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Self, TypeVar

from model.errors import WriteError

T = TypeVar("T")

RETRY_SECONDS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6, 1.0)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield an empty file beside `path`; once the block has filled it, it takes the place of `path`."""
    with Drafts() as drafts, drafts.of(path) as draft:
        yield draft


class Drafts:
    """Files that take their places together when the `with` block ends. If one cannot, none does."""

    def __init__(self) -> None:
        self._drafts: dict[Path, Path] = {}  # by the path that each is for
        self._litter: set[Path] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        try:
            if failure is None:
                self._commit()
        finally:
            for file in filter(os.path.lexists, self._litter):
                with suppress(OSError):
                    _patiently(file.unlink)

    @contextmanager
    def of(self, path: Path) -> Iterator[Path]:
        """Yield an empty file to fill with what `path` is to hold."""
        with _explained(path):
            target = _target(path)
            if target.is_dir():
                raise IsADirectoryError
            if target.exists() and not os.access(target, os.W_OK):
                raise PermissionError
            yield (draft := self._new_file(target, "part"))
            with _patiently(partial(draft.open, "rb+")) as written:
                os.fsync(written.fileno())
            with suppress(OSError):  # the file may be new, and some network drives have no modes
                shutil.copymode(target, draft)
        self._drafts[path] = draft

    def _new_file(self, target: Path, purpose: str) -> Path:
        file = target.parent / f".{uuid.uuid4().hex[:8]}.{purpose}{target.suffix}"
        file.touch(exist_ok=False)
        self._litter.add(file)
        return file

    def _commit(self) -> None:
        # The last file needs no way back: nothing can fail after it.
        spares = {path: self._spare_copy(path) for path in list(self._drafts)[:-1]}
        try:
            for path, draft in self._drafts.items():
                with _explained(path):
                    _patiently(partial(draft.replace, _target(path)))
        except BaseException as error:  # Ctrl+C too
            placed = [path for path, draft in self._drafts.items() if not os.path.lexists(draft)]
            if len(placed) < len(self._drafts):
                mishaps = [mishap for path in placed if (mishap := self._put_back(path, spares[path]))]
                if mishaps:
                    raise WriteError(" ".join([str(error), *mishaps]).strip()) from error
            raise

    def _spare_copy(self, path: Path) -> Path | None:
        with _explained(path):
            if not (target := _target(path)).exists():
                return None
            _patiently(partial(shutil.copyfile, target, spare := self._new_file(target, "old")))
            with suppress(OSError):
                shutil.copystat(target, spare)
            return spare

    def _put_back(self, path: Path, spare: Path | None) -> str | None:
        """Undo one replacement, or say what is left undone."""
        try:
            _patiently(_target(path).unlink if spare is None else partial(spare.replace, _target(path)))
        except OSError:
            if spare is None:
                return f"The new {path.name} could not be taken away again."
            self._litter.remove(spare)
            return f"The earlier {path.name} could not be put back, and is kept as {spare.name}."
        return None


def _target(path: Path) -> Path:
    return Path(os.path.realpath(path))  # write through a link, not over it


def _patiently(step: Callable[[], T]) -> T:
    """Virus scanners and OneDrive hold a new file for a moment, and Windows calls that a denial."""
    for seconds in RETRY_SECONDS:
        with suppress(PermissionError):
            return step()
        time.sleep(seconds)
    return step()


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise WriteError(f"{path} could not be written. {_advice(error)}") from error


def _advice(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "The disk is full. Free some space, or save to another drive."
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return (
            "The file or its folder is read-only, or another program such as Excel has the file open. "
            "Close it there, or save under another name or in another folder."
        )
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "Its folder does not exist. Choose another folder."
    if isinstance(error, IsADirectoryError):
        return "A folder has that name. Choose another name."
    return f"The system says: {error.strerror or error}. Try another name or folder."
