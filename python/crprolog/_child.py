"""A child that speaks the protocol of docs/protocol.md, and the children that are kept for the next call."""

import json
import os
import threading
import time
from typing import Any

from ._command import command_path
from ._errors import Error, Json
from ._process import Overdue, Process

PROTOCOL = 1

_MOST_IDLE = os.cpu_count() or 1


class Child:
    """It does one request at a time. Each has a number, so that a late stop cannot hit a later request."""

    def __init__(self) -> None:
        self.process = Process(command_path())
        self.latest = 0
        self._last_stopped = 0
        self._is_working = False
        self._writing = threading.Lock()
        self._end_of_stopped: bytes | None = None

    def begin(self, request: Json) -> int:
        """Stops the request before, if it is unfinished, and sends this one. Returns its number."""
        line = _line_of(request)
        self.process.require_usable()
        with self._writing:
            self._stop()
            self.latest += 1
            self._is_working = True
            self.process.write(line)
            return self.latest

    def send(self, message: Json) -> None:
        """Sends a line that belongs to the latest request."""
        with self._writing:
            self.process.write(_line_of(message))

    def stop(self, number: int) -> None:
        """Stops a request and discards the rest of its events. It never waits, so a finalizer may call it."""
        # Whoever is writing is about to replace the request anyway.
        if self.process.is_usable and self._writing.acquire(blocking=False):
            try:
                if number == self.latest:
                    self._stop()
            finally:
                self._writing.release()

    def settle(self, seconds: float) -> bool:
        """Waits until a stopped request has ended, and says whether it did in time."""
        try:
            return self._skip_stopped(time.monotonic() + seconds)
        except Overdue:
            return False

    def receive(self, deadline: float | None) -> Json | None:
        """The next event of the latest request, or None if the process has ended."""
        is_alive = self._skip_stopped(deadline)
        if self._last_stopped == self.latest:
            raise Error("this search was closed by another thread")
        line = self.process.read_line(deadline) if is_alive else None
        if line is None:
            return None
        event = _event_of(line)
        if "Exit" in event:
            self._is_working = False
        elif event.get("Protocol", PROTOCOL) != PROTOCOL:
            self.process.close()
            raise Error(f"{self.process.command} speaks protocol {event['Protocol']}, and this package {PROTOCOL}")
        return event

    def _stop(self) -> None:
        if self._is_working:
            self._last_stopped = self.latest
            self._end_of_stopped = b'{"Stopped":%d}' % self.latest
            # The first line break ends a line that an interrupt may have left half written.
            self.process.write(b'\n{"stop":%d}\n' % self.latest)
            self._is_working = False

    def _skip_stopped(self, deadline: float | None) -> bool:
        while self._end_of_stopped is not None:
            line = self.process.read_line(deadline)
            if line is None:
                return False
            if line.endswith(self._end_of_stopped):
                self._end_of_stopped = None
        return True


def _line_of(message: Json) -> bytes:
    return json.dumps(message).encode() + b"\n"


def _event_of(line: bytes) -> Json:
    text = line.decode(errors="replace")
    if text.startswith('{"'):
        try:
            event: dict[str, Any] = json.loads(text)
            return event
        except json.JSONDecodeError:
            pass
    # Standard error shares the pipe. Only a command that cannot start, or that crashes, writes to it.
    return {"Stray": text.rstrip()}


# A list's append and pop are atomic. A lock could be held at a fork, or by the code that a finalizer interrupts.
_idle: list[Child] = []


def take_child() -> Child:
    """An idle child, or else a new one. It belongs to the caller until it is kept again."""
    command = command_path()
    while True:
        try:
            child = _idle.pop()
        except IndexError:
            return Child()
        if child.process.command == command and not child.process.has_ended:
            return child
        child.process.close()


def keep_child(child: Child) -> None:
    if child.process.is_usable and len(_idle) < _MOST_IDLE:
        _idle.append(child)
    else:
        child.process.close()


def end_idle_children() -> None:
    while _idle:
        try:
            _idle.pop().process.close()
        except IndexError:
            return


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=end_idle_children)
