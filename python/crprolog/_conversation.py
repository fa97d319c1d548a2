"""A command that stays running, and answers each line of JSON with one."""

from collections.abc import Iterable

from ._child import take_child
from ._errors import Json, Refused
from ._job import Job
from ._task import Task
from ._terms import Term
from ._turn import Turn


class Conversation:
    def __init__(self, job: Job) -> None:
        self._child = take_child()
        self._turn = Turn()
        request = job.with_options(format="json").request()
        self._task = Task(self._child, request, job.functions, job.timeout, grace=0)

    def exchange(self, message: Json | None) -> Json:
        """Sends a message, if there is one, and waits for the next reply."""
        self._child.process.require_usable()
        with self._turn:
            try:
                self._task.restart_clock()
                if message is not None:
                    self._task.send({"input": message})
                output = self._task.next_output()
                if output is None or "Result" not in output:
                    self._task.warn()
                    raise self._task.failure or self._task.unexpected_end()
            except BaseException:
                # The reply that nobody read would be taken for the next message's.
                self.close()
                raise
            self._task.warn()
        reply: Json = output["Result"]
        if "Error" in reply:
            raise Refused(reply["Error"])
        return reply

    def close(self) -> None:
        self._child.process.close()


def texts_of(literals: Iterable[Term]) -> list[str]:
    return [str(literal) for literal in literals]
