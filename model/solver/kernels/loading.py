"""Gets the kernels' machine code into this process, so that no solve is timed while it compiles."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from model.solver.kernels import code_store
from model.solver.kernels.clustering import merge_nearest
from model.solver.kernels.compiling import keep_code_in
from model.solver.kernels.data import COUNT_RULE, CUSTOMER, SITE, Data, Pairs
from model.solver.kernels.node import NO_SPLIT, Node, Task, visit
from model.solver.kernels.plans.interchange import interchange
from model.solver.kernels.plans.local_search import search_locally
from model.solver.kernels.pricing import price_plan

ENTRIES = (merge_nearest, price_plan, search_locally, interchange, visit)
WAIT_SECONDS = 0.2

_loaded = threading.Event()
_loading = threading.Lock()
_compiling_ahead = threading.Event()


def is_compiled() -> bool:
    """Whether `load` will take a moment, not a minute."""
    return _loaded.is_set() or code_store.sealed_folder() is not None


def load() -> None:
    with _loading:
        if not _loaded.is_set():
            load_or_compile(ENTRIES, _call_each_entry)
            _loaded.set()


def load_or_compile(entries: tuple[object, ...], call_each: Callable[[], object]) -> None:
    """Code that is missing or damaged is compiled again, and kept if there is anywhere to keep it."""

    def call_with(folder: Path) -> None:
        keep_code_in(folder, entries)
        for _ in entries:  # a kernel that could not be saved is compiled all the same, so go on to the next
            with suppress(OSError):
                call_each()
                return

    while (sealed := code_store.sealed_folder()) is None and code_store.is_being_compiled():
        time.sleep(WAIT_SECONDS)
    if sealed is not None:
        call_with(sealed)
    elif home := code_store.writable_home():
        with code_store.drafting(home, files=2 * len(entries)) as draft:
            call_with(draft)
    call_each()


def _call_each_entry() -> None:
    sites, rules = np.zeros(1, SITE), np.array([(0, 1, 0, 1, False, 0.0)], COUNT_RULE)
    data = Data(sites, np.zeros(1, CUSTOMER), rules, (0.0, 0.0, 0.0), 0.0, 1.0)
    one, first, halt = np.ones(1), np.zeros(1, np.int64), np.zeros(1, bool)
    pairs = Pairs(np.arange(2), np.zeros(1, np.int32), one)
    merge_nearest(np.ones((1, 1)))
    price_plan(data, pairs, first)
    search_locally(data, pairs, first, 1, 1, halt)
    interchange(data, np.ones((1, 1)), first, 0, np.ones(1, bool), one, first, 9.0, 1, halt)
    visit(data, Node(pairs, first, rules, one, NO_SPLIT), Task(9.0, 9.0, 1, 1.0, False, 1, False), halt)


def compile_ahead() -> None:
    """Load in the background. Until that is done, a solve makes do with the plain model."""
    compiler = None if _compiling_ahead.is_set() else _start_compiler()

    def load_when_ready() -> None:
        try:
            if compiler is not None:
                compiler.wait()
            load()
        finally:
            _compiling_ahead.clear()

    _compiling_ahead.set()
    threading.Thread(target=load_when_ready, daemon=True).start()


def is_compiling_ahead() -> bool:
    return _compiling_ahead.is_set()


def _start_compiler() -> subprocess.Popen[bytes] | None:
    """A process of its own, which finishes even if this one ends first, as a short command does."""
    if getattr(sys, "frozen", False) or code_store.writable_home() is None or code_store.is_being_compiled():
        return None
    root = str(Path(__file__).parents[3])
    script = (
        f"import sys; sys.path.insert(0, {root!r}); from {__name__} import compile_gently; compile_gently()"
    )
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
    nowhere = subprocess.DEVNULL
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-c", script],
            stdin=nowhere,
            stdout=nowhere,
            stderr=nowhere,
            start_new_session=True,
            creationflags=flags,
        )
    except OSError:
        return None


def compile_gently() -> None:
    if sys.platform != "win32":
        os.nice(5)
    load()
