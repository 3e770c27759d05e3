"""Spreads work over processes that end with their parent. Their modules are imported only where that pays."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from bomlife.errors import BomlifeError

if TYPE_CHECKING:
    from concurrent.futures import Executor

Task = TypeVar("Task")
Done = TypeVar("Done")

# Windows can wait on 63 handles at once, of which the pool needs two for itself.
_MOST_ON_WINDOWS = 61
# Work that a forked process finds in its memory, so that what it needs is not pickled.
_inherited: list[Callable[[], bytes]] = []


class Workers(NamedTuple):
    """Without a pool, this process does the work, when a result is asked for."""

    pool: "Executor | None" = None
    number: int = 1

    def map(self, work: Callable[[Task], Done], tasks: Sequence[Task], at_once: int) -> Iterator[Done]:
        """The results in order. A worker takes up to `at_once` tasks at a time."""
        if self.pool is None:
            return map(work, tasks)
        return self.pool.map(work, tasks, chunksize=max(1, min(at_once, len(tasks) // (4 * self.number))))

    def start(self, work: Callable[[], Done]) -> Callable[[], Done]:
        """Returns a function that gives the result. If no worker has begun by then, it does the work itself."""
        if self.pool is None:
            return work
        future = self.pool.submit(work)
        return lambda: work() if future.cancel() else future.result()

    def prepare(self, work: Callable[[], object]) -> None:
        """Starts them, on work that they would otherwise do later. What goes wrong in it will do so again then."""
        if self.pool is not None:
            for _ in range(self.number):
                self.pool.submit(work)


ALONE = Workers()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def workers(number: int) -> Iterator[Workers]:
    if sys.platform == "win32":
        number = min(number, _MOST_ON_WINDOWS)
    with _pool(number) as pool:
        yield Workers(pool, number)


@contextmanager
def aside(work: Callable[[], bytes]) -> Iterator[Callable[[], bytes]]:
    """Starts work in a copy of this process, and gives a function that waits for it. Only where processes fork."""
    _inherited.append(work)
    try:
        with _pool(1) as pool:
            yield pool.submit(_do_inherited).result
    finally:
        _inherited.pop()


def _do_inherited() -> bytes:
    return _inherited[-1]()


def can_fork() -> bool:
    return sys.platform == "linux"


@contextmanager
def _pool(number: int) -> Iterator["Executor"]:
    import multiprocessing
    from concurrent.futures import process

    context = multiprocessing.get_context("fork" if can_fork() else "spawn")
    pool = process.ProcessPoolExecutor(number, context, initializer=_start_worker)
    try:
        yield pool
    except process.BrokenProcessPool:
        raise BomlifeError("a worker process died, perhaps for lack of memory; run again with --jobs 1") from None
    except BaseException:
        for worker in list(pool._processes.values()):  # the pool has no public way to stop them before Python 3.14
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """Ctrl-C is the parent's to handle, and a worker must not outlive a parent that was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    import multiprocessing

    # Watching os.getppid() would not do: on Windows it still names the parent after its death.
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
