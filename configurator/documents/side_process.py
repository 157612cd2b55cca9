"""A process for jobs that would hold the interpreter, and so every other request, for a second."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

T = TypeVar("T")

# Its memory only grows, so it is replaced after this many jobs.
JOBS_PER_PROCESS = 200


def _settle_in() -> None:
    os.nice(5)  # pages come first
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _pool() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _settle_in)


def run_once(job: Callable[..., T], *arguments: Any) -> T:
    """In a process that ends with the job, and leaves no thread behind in this one."""
    with _pool() as pool:
        return pool.submit(job, *arguments).result()


class SideProcess:
    """For one caller at a time."""

    def __init__(self, warm_up: Callable[[], object]) -> None:
        self._warm_up = warm_up
        self._start()

    def _start(self) -> None:
        self._pool = _pool()
        self._pool.submit(self._warm_up)
        self._jobs = 0

    def _replace(self) -> None:
        self._pool.shutdown(wait=False)
        self._start()

    def run(self, job: Callable[..., T], *arguments: Any) -> T:
        try:
            outcome = self._pool.submit(job, *arguments).result()
        except BrokenProcessPool:  # it was killed, perhaps for its memory
            self._replace()
            outcome = self._pool.submit(job, *arguments).result()
        self._jobs += 1
        if self._jobs >= JOBS_PER_PROCESS:
            self._replace()
        return outcome


class PassingProcess:
    """One that starts with its first job and ends when it has been idle for a while."""

    def __init__(self, idle_s: float) -> None:
        self.idle_s, self._lock = idle_s, threading.RLock()
        self._pool: ProcessPoolExecutor | None = None
        self._timer: threading.Timer | None = None
        self._jobs = 0

    def run(self, job: Callable[..., T], *arguments: Any) -> T:
        with self._lock:
            if self._timer:
                self._timer.cancel()
            try:
                return self._submit(job, *arguments)
            except BrokenProcessPool:  # it was killed, perhaps for its memory
                self.end()
                return self._submit(job, *arguments)
            finally:
                self._timer = threading.Timer(0 if self._jobs >= JOBS_PER_PROCESS else self.idle_s, self.end)
                self._timer.daemon = True
                self._timer.start()

    def _submit(self, job: Callable[..., T], *arguments: Any) -> T:
        self._pool, self._jobs = self._pool or _pool(), self._jobs + 1
        return self._pool.submit(job, *arguments).result()

    def end(self) -> None:
        with self._lock:
            if self._pool:
                self._pool.shutdown()
            self._pool, self._jobs = None, 0
