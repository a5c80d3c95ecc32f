"""Runs batches on threads, in order and in bounded memory.

Threads suffice because the inner loops release the GIL, and they share one copy of the index.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from queue import Queue, SimpleQueue
from threading import Lock, Thread
from typing import Any, Generic, Protocol, TypeVar

T = TypeVar("T")
R = TypeVar("R")

_RESULTS_AHEAD = 4


class Runner(Protocol):
    """Runs work as `in_order` does, either on threads or on a Dask cluster."""

    def __call__(self, work: Callable[[T], Iterable[R]], items: Iterable[T], /) -> Iterator[R]: ...


def threads(jobs: int) -> Runner:
    return partial(in_order, jobs=jobs)


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Turns:
    """A lock for work that alternates between Python and compiled code.

    Without it, threads contend for the GIL and fall into step: all run their Python slowly at the
    same time, and then all enter compiled code. With it, one thread runs Python at full speed while
    the others run compiled code.
    """

    def __init__(self) -> None:
        self._lock = Lock()

    def taken(self) -> AbstractContextManager[object]:
        """Holds the lock. Wrap all of a thread's Python work in it."""
        return self._lock

    @contextmanager
    def passed(self) -> Iterator[None]:
        """Release the lock for the length of a long compiled call. Use it inside `taken`."""
        self._lock.release()
        try:
            yield
        finally:
            self._lock.acquire()


class _Task(Generic[R]):
    """One item's results on their way from a worker to the consumer."""

    def __init__(self, produce: Callable[[], Iterable[R]]) -> None:
        self._produce = produce
        self._queue: Queue[tuple[R] | BaseException | None] = Queue(_RESULTS_AHEAD)
        self._cancelled = False

    def run(self) -> None:
        try:
            for result in () if self._cancelled else self._produce():
                self._queue.put((result,))
                if self._cancelled:
                    break
        except BaseException as error:
            self._queue.put(error)
        else:
            self._queue.put(None)

    def __iter__(self) -> Iterator[R]:
        while (message := self._queue.get()) is not None:
            if isinstance(message, BaseException):
                raise message
            yield message[0]

    def cancel(self) -> None:
        """Make room for the few results still to come, so that the worker never blocks."""
        self._cancelled = True
        while not self._queue.empty():
            self._queue.get()


def _until_failure(items: Iterable[T], failures: list[Exception]) -> Iterator[T]:
    """Defer an input error, so that the output before it is the same for any number of jobs."""
    try:
        yield from items
    except Exception as error:
        failures.append(error)


def in_order(work: Callable[[T], Iterable[R]], items: Iterable[T], jobs: int) -> Iterator[R]:
    """Yield what `work` yields for each item, exactly as a plain nested loop would."""
    if jobs == 1:
        for item in items:
            yield from work(item)
        return

    waiting: SimpleQueue[_Task[R] | None] = SimpleQueue()
    in_flight: deque[_Task[R]] = deque()
    failures: list[Exception] = []
    workers = 0

    def serve() -> None:
        while (task := waiting.get()) is not None:
            task.run()

    try:
        for item in _until_failure(items, failures):
            if workers < jobs:
                try:
                    Thread(target=serve, daemon=True).start()
                    workers += 1
                except RuntimeError:  # the system allows no more threads
                    jobs = workers
            if not workers:
                yield from work(item)
                continue
            in_flight.append(_Task(partial(work, item)))
            waiting.put(in_flight[-1])
            if len(in_flight) > 2 * jobs:
                yield from in_flight[0]
                in_flight.popleft()
        while in_flight:
            yield from in_flight[0]
            in_flight.popleft()
        if failures:
            raise failures[0]
    finally:
        for task in in_flight:
            task.cancel()
        for _ in range(workers):
            waiting.put(None)


def read_ahead(items: Iterable[T]) -> Iterator[T]:
    """Yield the items, while a background thread produces the next few."""
    task = _Task(lambda: items)
    try:
        Thread(target=task.run, daemon=True).start()
    except RuntimeError:  # the system allows no more threads
        yield from items
        return
    try:
        yield from task
    finally:
        task.cancel()


def both(first: Callable[[], T], second: Callable[[], R], jobs: int) -> tuple[T, R]:
    """The results of two independent steps, which run side by side if there are threads for it."""
    steps: list[Callable[[], Any]] = [first, second]
    one, other = in_order(lambda step: [step()], steps, min(jobs, 2))
    return one, other
