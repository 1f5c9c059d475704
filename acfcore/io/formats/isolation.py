"""Run a format's parser in a process apart, with an allowance of memory and time.

A native parser that meets a damaged file may abort, hang or take all the memory. Then only its own process
ends, and the caller gets a SeriesError. The process serves one file after another, and ends when it has been
idle for a while. Only JSON and raw arrays come back from it.
"""

import atexit
import json
import os
import struct
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO

import numpy as np
import pyarrow as pa

from acfcore.errors import SeriesError
from acfcore.io import limits
from acfcore.io.formats.assumptions import with_assumptions
from acfcore.io.formats.registry import FORMATS, Format
from acfcore.io.grid import Grid, Sheet, buffers

IDLE_SECONDS = 30
# The allowances for an empty file, and what each megabyte adds. The libraries take half of that memory.
SECONDS, SECONDS_A_MB = 30, 3
MEMORY, MEMORY_A_BYTE, MOST_MEMORY = 2**30, 60, 3 * 2**30
# An empty stand-in for the package keeps its analyses, and so half of the start-up time, out of the process.
_START = """import sys, types
sys.path[:] = sys.argv[2:]
sys.modules["acfcore"] = package = types.ModuleType("acfcore")
package.__path__ = [sys.argv[1]]
from acfcore.io.formats.isolation import serve
serve()"""
# Threads and Arrow's own allocator set aside address space that they never use.
_FRUGAL = {"ARROW_DEFAULT_MEMORY_POOL": "system", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

_turns = threading.BoundedSemaphore(2)
_idle: list["_Worker"] = []


class _Worker:
    def __init__(self) -> None:
        command = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2]), *map(str, sys.path)]
        pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
        self.process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=quiet, env=os.environ | _FRUGAL
        )
        self.owner, self.timer = os.getpid(), threading.Timer(0, self.retire)

    def ask(self, form: Format, data: bytes) -> list[bytes]:
        assert self.process.stdin
        assert self.process.stdout
        self.timer.cancel()
        seconds = SECONDS + SECONDS_A_MB * len(data) / 2**20
        start, self.timer = time.monotonic(), _later(seconds, self.process.kill)
        try:
            _send(self.process.stdin, [form.name.encode(), data])
            answer = _receive(self.process.stdout)
        except BaseException as error:
            is_late = time.monotonic() - start >= seconds
            self.close()
            if not isinstance(error, OSError | EOFError):
                raise
            cost = f"took more than {seconds:.0f} seconds" if is_late else "made its parser fail"
            raise limits.too_costly(form.name, cost) from None
        self.timer.cancel()
        self.timer = _later(IDLE_SECONDS, self.retire)
        _idle.append(self)
        return answer

    def retire(self) -> None:
        with suppress(ValueError):  # It has just been taken for another file.
            _idle.remove(self)
            self.close()

    def close(self) -> None:
        self.timer.cancel()
        if self.owner == os.getpid():
            self.process.kill()
            with suppress(OSError), self.process:
                pass


def sheets_in(data: bytes, form: Format) -> list[Sheet]:
    """The tables in a file of this format."""
    with _turns:
        head, *arrays = _worker().ask(form, data)
    answer = json.loads(head)
    if isinstance(answer, str):
        raise SeriesError(answer)
    sheets = []
    for number, (name, has_names, *rest) in enumerate(answer):
        offsets, text, widths = arrays[3 * number : 3 * number + 3]
        cells = pa.StringArray.from_buffers(len(offsets) // 4 - 1, pa.py_buffer(offsets), pa.py_buffer(text))
        sheets.append(Sheet(name, Grid(cells, np.frombuffer(widths, np.int64), None, has_names), *rest))
    return sheets


def serve() -> None:
    """The worker's side: answer until the caller hangs up."""
    # A library's chatter must not get into the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    warnings.simplefilter("ignore")
    with suppress(EOFError):
        while True:
            _send(answers, _answer(*_receive(sys.stdin.buffer)))


def _answer(name: bytes, data: bytes) -> list[bytes]:
    form = next(each for each in FORMATS if each.name == name.decode())
    _allow(min(MOST_MEMORY, MEMORY + MEMORY_A_BYTE * len(data)))
    try:
        sheets = with_assumptions(form.parse, data)
        limits.check_cells(sum(len(sheet.grid.cells) - 1 for sheet in sheets))
        limits.check_unpacked(sum(len(buffers(sheet.grid.cells)[1]) for sheet in sheets))
        head, arrays = [], []
        for title, grid, *rest in sheets:
            grid.cells.validate(full=True)
            head.append([title, grid.has_names, *rest])
            arrays += [array.tobytes() for array in (*buffers(grid.cells), grid.widths)]
        return [json.dumps(head).encode(), *arrays]
    except SeriesError as error:
        refusal = error
    except MemoryError:
        refusal = limits.too_costly(form.name, "needs too much memory")
    except ImportError as error:
        refusal = SeriesError(
            f"A {form.name} needs a library that could not be loaded ({error}). Install it."
        )
    except BaseException:  # Damage raises errors of every type, and a Rust panic is no Exception.
        refusal = limits.unreadable(form.name)
    return [json.dumps(str(refusal)).encode()]


def _allow(memory: int) -> None:
    """Cap this process's memory where the system can, and never leave a visitor's file in a core dump."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # A lower cap is in force already.
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory, resource.getrlimit(resource.RLIMIT_AS)[1]))


def _worker() -> _Worker:
    with suppress(IndexError):
        while worker := _idle.pop():
            if worker.owner == os.getpid() and worker.process.poll() is None:
                return worker
            worker.close()
    return _Worker()


def _later(seconds: float, action: Callable[[], None]) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
    return timer


def _send(pipe: IO[bytes], parts: list[bytes]) -> None:
    pipe.writelines([struct.pack(f"<{len(parts) + 1}Q", len(parts), *map(len, parts)), *parts])
    pipe.flush()


def _receive(pipe: IO[bytes]) -> list[bytes]:
    def exactly(size: int) -> bytes:
        if len(piece := pipe.read(size)) < size:
            raise EOFError
        return piece

    (count,) = struct.unpack("<Q", exactly(8))
    return [exactly(size) for size in struct.unpack(f"<{count}Q", exactly(8 * count))]


@atexit.register
def _close_all() -> None:
    for worker in _idle.copy():
        worker.retire()
