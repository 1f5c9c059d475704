"""Let visitors' runs go one after another, in order of arrival.

Python runs one thread at a time, so thirty runs side by side all end when the last does. In a queue,
the typical visitor waits half as long, and the last no longer.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Event, Lock


@dataclass
class _Turn:
    begun: Event = field(default_factory=Event)
    ended: Event = field(default_factory=Event)
    deadline: float = 0.0


class Queue:
    """A turn that passes `longest_seconds` goes on beside the next, so that slow work holds nobody up."""

    def __init__(self, longest_seconds: float) -> None:
        self._longest_seconds = longest_seconds
        self._last: _Turn | None = None
        self._lock = Lock()

    @contextmanager
    def turn(self) -> Iterator[None]:
        mine = _Turn()
        with self._lock:
            ahead, self._last = self._last, mine
        if ahead:
            ahead.begun.wait()
            ahead.ended.wait(max(0, ahead.deadline - time.monotonic()))
        mine.deadline = time.monotonic() + self._longest_seconds
        mine.begun.set()
        try:
            yield
        finally:
            mine.ended.set()


RUNS = Queue(longest_seconds=0.1)  # about three ordinary runs
