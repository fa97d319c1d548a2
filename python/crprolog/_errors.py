"""What the command says beside its output, as messages, warnings and exceptions."""

import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from types import FrameType
from typing import Any

Json = dict[str, Any]

BAD_INPUT, STOPPED = 2, 3


@dataclass(frozen=True)
class Message:
    """An error, a warning or a note. Its `str` is what the command would show, with the line that it is about."""

    severity: str
    message: str
    text: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    code: str | None = None

    def __str__(self) -> str:
        return self.text


class Error(Exception):
    """The base of this package's exceptions. `file`, `line`, `column` and `message` are those of the first error."""

    def __init__(self, text: str, messages: Sequence[Message] = ()) -> None:
        super().__init__(text)
        errors = [message for message in messages if message.severity == "error"]
        first = errors[0] if errors else Message("error", text, text)
        self.messages = tuple(messages)
        self.message, self.file, self.line, self.column = first.message, first.file, first.line, first.column


class ProgramError(Error):
    """The program, a query or an option is wrong."""


class Refused(Error):
    """An agent or a diagnoser did not accept what it was told, and is as it was."""


class Stopped(Error):
    """A limit ended the work. `partial` is the incomplete result, or the best answer that was not yet proven."""

    partial: Any = None


class Timeout(Stopped, TimeoutError):
    """The time given as `timeout` ran out."""


class ProgramWarning(UserWarning):
    """Something in the program looks like a mistake."""


def read_message(fields: Json) -> Message:
    place = fields.get("File"), fields.get("Line"), fields.get("Column")
    return Message(fields["Severity"], fields["Message"], fields["Text"], *place, fields.get("Code"))


def stray_message(line: str) -> Message:
    """A line that is not of the protocol, from a command that could not start or go on."""
    cause = line.removeprefix("crprolog: error: ")
    code = "stopped-at-limit" if "refused more memory" in line else None
    return Message("note" if cause == line else "error", cause, line, code=code)


def warn_of(message: Message) -> None:
    """Passes on a warning, as coming from the user's own call."""
    if message.severity != "warning":
        return
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message.text, ProgramWarning, stacklevel=level)


def failure_of(code: int, messages: Sequence[Message]) -> Error | None:
    """What to raise for a finished run. Finding nothing within a bound also exits with 3, but that is a result."""
    text = "\n".join(message.text for message in messages if message.severity != "warning")
    codes = {message.code for message in messages}
    if code == BAD_INPUT:
        return ProgramError(text, messages)
    if code == STOPPED and "stopped-at-time-limit" in codes:
        return Timeout(text, messages)
    if code == STOPPED and codes & {"stopped-at-limit", "stopped-by-interrupt"}:
        return Stopped(text, messages)
    if not 0 <= code <= STOPPED:
        return Error(f"crprolog ended unexpectedly, with code {code}\n{text}".rstrip(), messages)
    return None
