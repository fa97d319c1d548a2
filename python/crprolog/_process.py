"""`crprolog serve` as a child process that reads and writes lines. However Python ends, the process ends with it."""

import _thread
import os
import shutil
import subprocess
import sys
import time
import weakref
from collections import deque
from contextlib import suppress
from typing import IO

from ._errors import Error

_PIECE_BYTES = 1 << 16

# On Windows, Ctrl-C interrupts neither a read from a pipe nor the wait for a lock. It is seen between two waits.
_READS_ARE_INTERRUPTIBLE = os.name != "nt"
_LONGEST_WAIT_SECONDS = 0.05


class Overdue(Exception):
    """No line came before the deadline."""


class Process:
    def __init__(self, command: str) -> None:
        self.command = command
        self._owner = os.getpid()
        self._popen = _start(command)
        assert self._popen.stdin is not None and self._popen.stdout is not None
        self._input, self._output = self._popen.stdin, self._popen.stdout
        self._lines: deque[bytes] = deque()
        self._open_line: list[bytes] = []
        self._read_under_way: _BackgroundRead | None = None
        self.close = weakref.finalize(self, _end, self._popen, self._owner)

    @property
    def id(self) -> int:
        return self._popen.pid

    @property
    def is_usable(self) -> bool:
        return os.getpid() == self._owner and self.close.alive

    @property
    def has_ended(self) -> bool:
        return not self.is_usable or self._popen.poll() is not None

    def require_usable(self) -> None:
        if os.getpid() != self._owner:
            raise Error("this was started before a fork and belongs to the parent; start another in this process")
        if not self.close.alive:
            raise Error("this has been closed, or was ended by an interrupt, a timeout or a limit")

    def write(self, line: bytes) -> None:
        self.require_usable()
        unsent = memoryview(line)
        # If the process is gone, the next read finds the end of its output and reports the cause.
        with suppress(BrokenPipeError if os.name != "nt" else OSError, ValueError):
            while unsent:
                unsent = unsent[self._input.write(unsent):]

    def read_line(self, deadline: float | None) -> bytes | None:
        """The next line, or None at the end of the output. The deadline is a value of `time.monotonic`."""
        while not self._lines:
            piece = self._read_piece(deadline)
            if not piece:
                return None
            self._open_line.append(piece)
            if b"\n" in piece:
                *whole, rest = b"".join(self._open_line).split(b"\n")
                self._open_line = [rest]
                self._lines.extend(whole)
        return self._lines.popleft()

    def exit_code(self) -> int:
        return self._popen.wait()

    def _read_piece(self, deadline: float | None) -> bytes:
        self.require_usable()
        if self._read_under_way is None:
            if deadline is None and _READS_ARE_INTERRUPTIBLE:
                return _read(self._output)
            self._read_under_way = _BackgroundRead(self._output)
        piece = self._read_under_way.wait(deadline)
        self._read_under_way = None
        return piece


class _BackgroundRead:
    """One read on a thread of its own, which is the only way to bound the wait for a pipe on every system.

    The thread ends with the read, so an idle child leaves Python with no thread that would make a fork unsafe. It is a
    bare thread, since `threading` takes locks and this may run within a garbage collection.
    """

    def __init__(self, pipe: IO[bytes]) -> None:
        self._piece: bytes | None = None
        self._done = _thread.allocate_lock()
        self._done.acquire()
        try:
            _thread.start_new_thread(self._run, (pipe,))
        except RuntimeError:
            # Python starts no thread while it shuts down.
            self._run(pipe)

    def wait(self, deadline: float | None) -> bytes:
        while self._piece is None:
            has_come = self._done.acquire(timeout=_LONGEST_WAIT_SECONDS)
            if not has_come and deadline is not None and time.monotonic() > deadline:
                raise Overdue
        return self._piece

    def _run(self, pipe: IO[bytes]) -> None:
        self._piece = _read(pipe)
        self._done.release()


def _read(pipe: IO[bytes]) -> bytes:
    try:
        return pipe.read(_PIECE_BYTES)
    except ValueError:
        if not pipe.closed:
            raise
        return b""


def _start(command: str) -> "subprocess.Popen[bytes]":
    # The child has a group of its own, so that Ctrl-C at the prompt does not kill an agent that is only waiting.
    creation_flags = 0
    if sys.platform == "win32":
        creation_flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW

    # It waits in its own folder, since on Windows nobody can delete a folder that a process is in.
    executable = os.path.abspath(command if os.path.dirname(command) else shutil.which(command) or command)
    return subprocess.Popen(
        [executable, "serve"], cwd=os.path.dirname(executable), bufsize=0,
        env={**os.environ, "CRPROLOG_PARENT": str(os.getpid())},
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        start_new_session=os.name != "nt", creationflags=creation_flags)


def _end(popen: "subprocess.Popen[bytes]", owner: int) -> None:
    if os.getpid() == owner:
        popen.kill()
        popen.wait()
    else:
        # A forked copy of the owner must leave its parent's process alone, and not warn that it still runs.
        popen.returncode = 0
    for pipe in (popen.stdin, popen.stdout):
        if pipe is not None:
            pipe.close()
