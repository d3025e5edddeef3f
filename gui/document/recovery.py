"""Keeps a copy of unsaved work, for when the program is killed or the power fails."""

import math
import multiprocessing
import os
import shutil
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from gui.document.document import Document
from gui.widgets.preferences import data_folder
from model.files.project_file import open_project, save_project
from model.project import Project

DELAY_MILLISECONDS = 700
LARGE_PAIRS = 50_000


@dataclass(frozen=True)
class Copy:
    """One window's folder for its unsaved work. Whoever holds its lock owns it."""

    folder: Path
    lock: QLockFile
    unwanted: Event = field(default_factory=Event)  # cuts a long write short

    @classmethod
    def at(cls, folder: Path) -> "Copy":
        lock = QLockFile(str(folder.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # only the death of its process frees it
        return cls(folder, lock)

    @property
    def file(self) -> Path:
        return self.folder / "work.fuzzysite"

    @property
    def origin(self) -> Path | None:
        """The project's own file, if it had one."""
        with suppress(OSError, ValueError):
            if text := (self.folder / "origin").read_bytes():
                return Path(os.fsdecode(text))
        return None

    @property
    def written(self) -> int:
        return int(self.file.stat().st_mtime)

    def write(self, project: Project, origin: Path | None) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "origin").write_bytes(os.fsencode(origin or ""))
        if math.prod(project.problem.shape) < LARGE_PAIRS or not self._write_apart(project):
            save_project(project, self.file)

    def _write_apart(self, project: Project) -> bool:
        """A thread that is busy for long takes Python's lock from every repaint. A process does not."""
        context = multiprocessing.get_context("spawn")
        process = context.Process(target=save_project, args=(project, self.file), daemon=True)
        process.start()
        while process.is_alive():
            process.join(0.05)
            if self.unwanted.is_set():
                process.kill()
        return process.exitcode == 0 or self.unwanted.is_set()

    def empty(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def discard(self) -> None:
        self.empty()
        self.lock.unlock()


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._folder = document, data_folder() / "recovery"
        self._copy = Copy.at(self._folder / uuid.uuid4().hex)
        self._writer = ThreadPoolExecutor(1)  # one thread, so that writes and removals keep their order
        self._pending: Future[None] | None = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MILLISECONDS)
        self._timer.timeout.connect(self.save_now)
        document.changed.connect(self._save_soon)
        document.undo_stack.cleanChanged.connect(self._save_soon)

    def abandoned(self) -> list[Copy]:
        """The copies of windows that have died, newest first. The caller now holds their locks."""
        copies = [Copy.at(path) for path in self._folder.glob("*/") if path.is_dir()]
        unowned = [copy for copy in copies if copy.lock.tryLock(0)]
        for copy in unowned:
            if not copy.file.exists():
                copy.discard()
        return sorted((c for c in unowned if c.file.exists()), key=lambda copy: copy.written, reverse=True)

    def restore(self, copy: Copy) -> None:
        """Open the work as unsaved. Its copy becomes this window's, so it is never without one."""
        self._document.open(open_project(copy.file), copy.origin)
        self._document.undo_stack.resetClean()
        self._writer.submit(self._copy.discard)
        self._copy = copy

    def save_now(self) -> None:
        if self._copy.unwanted.is_set():
            return
        self._timer.stop()
        if self._pending is not None:
            self._pending.cancel()  # if it is still waiting, this one makes it needless
        document = self._document
        if document.modified:
            self._pending = self._writer.submit(self._write, self._copy, document.project, document.path)
        else:
            self._pending = self._writer.submit(self._copy.empty)

    def close(self) -> None:
        """The work is saved, or the planner chose to drop it."""
        self._copy.unwanted.set()
        self._writer.shutdown(cancel_futures=True)
        self._copy.discard()

    def _save_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _write(self, copy: Copy, project: Project, origin: Path | None) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            if not copy.lock.isLocked():
                copy.lock.tryLock(0)
            copy.write(project, origin)
        except Exception as error:  # on this thread it would otherwise pass in silence
            self.failed.emit(f"Autosave is not working, so save often. {error}")
