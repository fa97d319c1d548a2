"""One request under way: its output, its messages, the calls of its functions, and its time limit."""

import json
import time
from collections.abc import Mapping

from ._child import Child, keep_child, take_child
from ._errors import STOPPED, Error, Json, Message, Timeout, failure_of, read_message, stray_message, warn_of
from ._functions import Function, call
from ._job import Job
from ._process import Overdue

# The command stops by itself at its time limit and reports what it has. This is how long it may take over that.
GRACE_SECONDS = 2.0

# A search that is dropped gets this long to stop. After that it is quicker to start another process.
_SECONDS_TO_STOP = 0.2


class Task:
    """A request to a child that its caller owns. Closing it, or dropping it, stops the work and leaves the child."""

    # Until the request is sent, there is nothing to close.
    _is_closed = True

    def __init__(self, child: Child, request: Json, functions: Mapping[str, Function], timeout: float | None,
                 grace: float = GRACE_SECONDS) -> None:
        self.messages: list[Message] = []
        self.failure: Error | None = None
        """Once the output has ended: what went wrong."""

        self._child = child
        self._functions = functions
        self._timeout = timeout
        self._grace = grace
        self._deadline: float | None = None
        self._warned = 0
        self._cause: Exception | None = None
        self._is_reading = False
        self._has_exited = False

        # The child gives this many answers, and then waits to be asked for more.
        self._answers_due: int | None = request.get("answers")
        self.restart_clock()
        self._number = child.begin(request)
        self._is_closed = False

    def restart_clock(self) -> None:
        if self._timeout is not None:
            self._deadline = time.monotonic() + self._timeout + self._grace

    def send(self, message: Json) -> None:
        self._child.send(message)

    def next_output(self) -> Json | None:
        """The next `Witness`, `Result` or `Text` event, or None once the task has ended."""
        self._child.process.require_usable()
        if self._number != self._child.latest:
            raise Error("the reasoner has been used since this search began")
        self._is_reading = True
        try:
            # Another thread may have closed this, and the child may serve someone else by now.
            if self._is_closed:
                raise Error("this search has been closed")
            if self._answers_due == 0:
                self._answers_due = None
                self.send({"more": 0})
            output = self._read_to_output()
        except Overdue:
            self._child.process.close()
            raise Timeout(f"crprolog: stopped at the time limit of {self._timeout:g} s") from None
        except BaseException:
            self.close()
            raise
        finally:
            self._is_reading = False
        if output is None:
            self.close()
        return output

    def whole_output(self) -> str | Json:
        """The one JSON document, or else the text."""
        events = list(iter(self.next_output, None))
        if len(events) == 1 and "Result" in events[0]:
            document: Json = events[0]["Result"]
            return document
        return "".join((event["Text"] if "Text" in event else json.dumps(event)) + "\n" for event in events)

    def warn(self) -> None:
        """Passes on the warnings that are new."""
        while self._warned < len(self.messages):
            self._warned += 1
            warn_of(self.messages[self._warned - 1])

    def unexpected_end(self) -> Error:
        return Error("\n".join(map(str, self.messages)) or "crprolog ended without a result", self.messages)

    def close(self) -> None:
        if not self._is_closed:
            self._is_closed = True
            self._let_go()

    def __del__(self) -> None:
        self.close()

    def _let_go(self) -> None:
        self._child.stop(self._number)

    def _end(self, code: int) -> None:
        self._has_exited = True
        self.failure = failure_of(code, self.messages)
        if self.failure is not None:
            self.failure.__cause__ = self._cause

    def _read_to_output(self) -> Json | None:
        while (event := self._receive()) is not None:
            if "Witness" in event or "Result" in event or "Text" in event:
                if "Witness" in event and self._answers_due is not None:
                    self._answers_due -= 1
                return event
            if "Exit" in event:
                self._end(event["Exit"])
                return None
            if "Message" in event:
                self.messages.append(read_message(event["Message"]))
            elif "Stray" in event:
                self.messages.append(stray_message(event["Stray"]))
            elif "Call" in event:
                self._answer_call(event["Call"], event["Arguments"])
        self._report_death()
        return None

    def _receive(self) -> Json | None:
        # A slow reader or a slow function keeps the command waiting, which is no reason to kill it.
        if self._deadline is None:
            return self._child.receive(None)
        return self._child.receive(max(self._deadline, time.monotonic() + self._grace))

    def _answer_call(self, name: str, arguments: list[str]) -> None:
        reply: Json
        try:
            reply = {"return": call(self._functions[name], arguments)}
        except Exception as failure:
            self._cause = self._cause or failure
            reply = {"error": f"{type(failure).__name__}: {failure}".encode(errors="replace").decode()}
        self.send(reply)

    def _report_death(self) -> None:
        process = self._child.process
        code = process.exit_code()
        process.close()
        self.failure = failure_of(code, self.messages) if code == STOPPED else None
        if self.failure is None:
            said = "".join(f"\n{message}" for message in self.messages if message.severity != "warning")
            self.failure = Error(f"{process.command} serve ended unexpectedly, with code {code}{said}", self.messages)


class Command(Task):
    """A command line, run by a child that is borrowed for it and kept for the next one."""

    def __init__(self, job: Job, output_format: str, *, pauses: bool = False) -> None:
        request = job.with_time_limit().with_options(format=output_format).request()
        if pauses:
            request["answers"] = 1
        super().__init__(take_child(), request, job.functions, job.timeout)

    def _let_go(self) -> None:
        if self._can_serve_again():
            keep_child(self._child)
        else:
            self._child.process.close()

    def _can_serve_again(self) -> bool:
        # Reading was interrupted, or goes on in another thread.
        if self._is_reading or not self._child.process.is_usable:
            return False
        if self._has_exited:
            return True
        self._child.stop(self._number)
        is_paused = self._answers_due == 0
        return is_paused or self._child.settle(_SECONDS_TO_STOP)
