"""A lock for many readers or one writer, which the standard library lacks."""

import os
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager


class SharedLock:
    def __init__(self) -> None:
        self.reset()
        _locks.add(self)

    def reset(self) -> None:
        # A writer holds the gate while it waits, so a stream of readers cannot starve it.
        self._gate = threading.Lock()
        self._idle = threading.Condition()
        self._readers: set[object] = set()

    @contextmanager
    def reading(self) -> Iterator[None]:
        reader = object()
        try:
            with self._gate:
                self._readers.add(reader)
            yield
        finally:
            with self._idle:
                self._readers.discard(reader)
                self._idle.notify()

    @contextmanager
    def writing(self) -> Iterator[None]:
        with self._gate:
            with self._idle:
                self._idle.wait_for(lambda: not self._readers)
            yield


_locks: weakref.WeakSet[SharedLock] = weakref.WeakSet()


def _reset_all() -> None:
    """The threads that held locks at a fork do not exist in the child."""
    for lock in _locks:
        lock.reset()


os.register_at_fork(after_in_child=_reset_all)
