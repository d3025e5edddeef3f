"""Runs two pieces of work at once, and halts them when the solve should stop.

Each piece is a set amount of counted effort, never of time, and they meet only when both are done.
So a proven result is the same in every run, on any number of cores.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

import numpy as np


class Workers:
    def __init__(self, should_stop: Callable[[], bool]) -> None:
        self.halt = np.zeros(1, bool)  # an array, so that a running kernel sees it change
        self._should_stop = should_stop
        self._pool = ThreadPoolExecutor(2)

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *exception: object) -> None:
        self.halt[0] = True
        self._pool.shutdown()

    def halted(self) -> bool:
        self.halt[0] = self.halt[0] or self._should_stop()
        return bool(self.halt[0])

    def start(self, work: Callable[[], Any]) -> Future[Any]:
        return self._pool.submit(work)

    def finish(self, running: Sequence[Future[Any]]) -> list[Any]:
        while wait(running, timeout=0.02).not_done:
            self.halted()
        return [future.result() for future in running]

    def run(self, *work: Callable[[], Any]) -> list[Any]:
        return self.finish([self.start(piece) for piece in work])
