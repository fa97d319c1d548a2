"""What all results share: the command's JSON and messages, and the page that a notebook shows."""

import html
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from ._errors import Json, Message, Stopped
from ._job import Job
from ._task import Command

# The frame cannot know its page's height, since the page is kept from the notebook. The reader can drag it instead.
_FRAME = (
    '<div style="height:32em;resize:vertical;overflow:hidden">'
    '<iframe title="crprolog report" sandbox="allow-scripts" style="width:100%;height:100%;border:0" srcdoc="{}">'
    '</iframe></div>')
_MESSAGES = '<pre style="border-left:4px solid #d90;padding-left:.6em;white-space:pre-wrap">{}</pre>'


def page_of(job: Job, *, warns: bool = False) -> tuple[str, Sequence[Message]]:
    """The report of a task as a whole page, and the messages of the run that wrote it."""
    task = Command(job, "html")
    page = task.whole_output()
    if warns:
        task.warn()
    if not page or not isinstance(page, str):
        raise task.failure or task.unexpected_end()
    return page, task.messages


def framed(page: str, messages: Sequence[Message]) -> str:
    """A page for a notebook. Its messages stand above it, since Python shows a warning only the first time."""
    said = _MESSAGES.format(html.escape("\n".join(map(str, messages)))) if messages else ""
    return said + _FRAME.format(html.escape(page))


@dataclass(frozen=True)
class Result:
    json: Json = field(repr=False, compare=False)
    """The command's whole JSON document."""

    _job: Job | None = field(repr=False, compare=False)
    """What to run for the page. A reasoner's results have none."""

    messages: tuple[Message, ...] = field(default=(), repr=False, compare=False, kw_only=True)
    """The warnings and notes."""

    def html(self) -> str:
        """The report of `--format html`, as a whole page. This runs the task again."""
        return page_of(require_job(self._job))[0]

    def _repr_html_(self) -> str:
        return html.escape(str(self)) if self._job is None else framed(*page_of(self._job))


AnyResult = TypeVar("AnyResult", bound=Result)


def require_job(job: Job | None) -> Job:
    if job is None:
        raise TypeError("the results of a Reasoner have no report")
    return job


def result_of(job: Job, read: Callable[[Json, Job], AnyResult]) -> AnyResult:
    task = Command(job, "json")
    document = task.whole_output()
    task.warn()
    # A stop may leave the document unfinished, and it then comes as text.
    if isinstance(document, str) or not isinstance(task.failure, Stopped | None):
        raise task.failure or task.unexpected_end()
    result = replace(read(document, job), messages=tuple(task.messages))
    if isinstance(task.failure, Stopped):
        task.failure.partial = result
        raise task.failure
    return result


def table(rows: Iterable[tuple[str, Iterable[object]]]) -> str:
    """A notebook's view of a result that has no page. Empty rows are left out."""
    lines = []
    for title, items in rows:
        cell = " ".join(f"<code>{html.escape(str(item))}</code>" for item in items)
        if cell:
            lines.append(f'<tr><th>{html.escape(title)}</th><td style="text-align:left">{cell}</td></tr>')
    return f"<table>{''.join(lines)}</table>"
